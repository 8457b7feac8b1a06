"""Which trains have used each signal since its lever was pulled, told as events for rubrics."""

from simulators.kernel.timeline import Timeline
from simulators.lever_frame import events


class SignalUse:
    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        # For each signal: its trains in turn, each with when its tail passed, if it has.
        self._trains: dict[int, dict[str, int | None]] = {}

    def has_passed(self, train: str, signal: int) -> bool:
        return self._trains.get(signal, {}).get(train) is not None

    def note_head(self, train: str, signal: int) -> None:
        trains = self._trains.setdefault(signal, {})
        if earlier := [name for name in trains if name != train]:
            self._timeline.record(
                events.SIGNAL_REUSED, signal=signal, train=train, earlier=earlier[-1]
            )
        trains[train] = None

    def note_tail(self, train: str, signal: int) -> None:
        if train in self._trains.get(signal, {}):
            self._trains[signal][train] = self._timeline.now_ms

    def note_put_back(self, signal: int) -> None:
        trains = self._trains.pop(signal, {})
        train, passed_ms = trains.popitem() if trains else ("", None)
        after_s, moment = 0, "under" if train else "unused"
        if passed_ms is not None:
            after_s, moment = (self._timeline.now_ms - passed_ms) // 1000, "behind"
        self._timeline.record(
            events.SIGNAL_PUT_BACK, signal=signal, train=train, moment=moment, after_s=after_s
        )
