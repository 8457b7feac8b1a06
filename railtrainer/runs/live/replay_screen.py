"""What a browser has been told of a replay, and so what it must be told next."""

from bisect import bisect_right
from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from railtrainer.runs.live.screen import LOG_LINES_ON_CONNECTING, log_line
from simulators.grading.replays import Replay
from simulators.grading.result import Mark
from simulators.kernel.events import Panel

_AT = attrgetter("at_ms")


class ReplayScreen:
    """It sends the same messages as a live run's `Screen` does in practice."""

    def __init__(self, replay: Replay, marks: Sequence[Mark]) -> None:
        self.replay = replay
        self.now_ms = 0
        self._marks = sorted(marks, key=_AT)
        counted = [mark for mark in self._marks if mark.kind in ("step", "question")]
        self._to_do = len(counted)
        # What was never done is marked as the run ends.
        self._done_ms = [m.at_ms for m in counted if m.good or m.at_ms < replay.until_ms]

    def next_change_ms(self) -> int:
        """When something is next shown, or the end."""
        lists: list[Sequence[Any]] = [self.replay.frames, self.replay.log, self._marks]
        coming = (_between(each, self.now_ms, self.replay.until_ms, most=1) for each in lists)
        return min((each[0].at_ms for each in coming if each), default=self.replay.until_ms)

    def whole(self, at_ms: int) -> dict[str, Any]:
        """Go to any moment, and give everything that is on the screen then."""
        self.now_ms = -1
        empty: dict[str, Any] = {"panel": {}, "log": [], "questions": []}
        first = empty | self.changes(at_ms)
        first.pop("removed", None)
        return first | {
            "simulator": self.replay.simulator,
            "drawing": self.replay.drawing,
            "log": first["log"][-LOG_LINES_ON_CONNECTING:],
        }

    def changes(self, to_ms: int) -> dict[str, Any]:
        """Go on to a later moment, and give what has changed."""
        from_ms, self.now_ms = self.now_ms, to_ms
        panel: Panel = {}
        removed: set[str] = set()
        questions = None
        for frame in _between(self.replay.frames, from_ms, to_ms):
            panel |= frame.panel
            removed = removed.difference(frame.panel).union(frame.removed)
            questions = questions if frame.questions is None else frame.questions
        events = _between(self.replay.log, from_ms, to_ms)
        update: dict[str, Any] = {
            "panel": {name: value for name, value in panel.items() if name not in removed},
            "removed": sorted(removed),
            "log": [log_line(event, coached=True) for event in events],
            "marks": _between(self._marks, from_ms, to_ms),
        }
        update = {name: value for name, value in update.items() if value}
        if questions is not None:
            update["questions"] = questions
        if self._to_do and (from_ms < 0 or "marks" in update):
            done = bisect_right(self._done_ms, to_ms)
            update["progress"] = {"done": done, "of": self._to_do}
        return update


def _between(items: Sequence[Any], from_ms: int, to_ms: int, most: int | None = None) -> Any:
    """The items after one moment, up to and including another."""
    start, end = bisect_right(items, from_ms, key=_AT), bisect_right(items, to_ms, key=_AT)
    return items[start : end if most is None else min(end, start + most)]
