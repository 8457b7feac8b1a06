"""Which trains have used each signal since its lever was pulled, told as events for rubrics."""

from simulators.kernel.timeline import Timeline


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
            text = f"Signal {signal} was not put back between {earlier[-1]} and {train}."
            self._timeline.emit("signal_reused", text, secret=True, signal=signal, train=train)
        trains[train] = None

    def note_tail(self, train: str, signal: int) -> None:
        if train in self._trains.get(signal, {}):
            self._trains[signal][train] = self._timeline.now_ms

    def note_put_back(self, signal: int) -> None:
        trains = self._trains.pop(signal, {})
        train, passed_ms = trains.popitem() if trains else ("", None)
        after_s = 0
        if passed_ms is not None:
            after_s = (self._timeline.now_ms - passed_ms) // 1000
            moment, when = "behind", f"{after_s} s after {train} had passed it"
        elif train:
            moment, when = "under", f"before the whole of {train} had passed it"
        else:
            moment, when = "unused", "before any train had used it"
        self._timeline.emit(
            "signal_put_back",
            f"Signal {signal} was put back {when}.",
            secret=True,
            signal=signal,
            train=train,
            moment=moment,
            after_s=after_s,
        )
