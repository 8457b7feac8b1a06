"""A run's summary, for the instructor's wall. It is stored with each write, and never sent."""

import msgspec

from simulators.grading.play import Play

STUCK_AFTER_MS = 120_000
STUCK_AFTER_REFUSALS = 3


class RunSummary(msgspec.Struct, omit_defaults=True):
    done: int = 0
    of: int = 0
    score: int = 0
    errors: int = 0
    last: str = ""
    # When a step, a cue or a question last moved it on, and the refusals since.
    moved_ms: int = 0
    refusals: int = 0

    def why_stuck(self, clock_ms: int) -> str:
        if self.refusals >= STUCK_AFTER_REFUSALS:
            return f"{self.refusals} refusals with no step done"
        idle_ms = clock_ms - self.moved_ms
        return f"No step for {idle_ms // 60_000} min" if idle_ms >= STUCK_AFTER_MS else ""


def read_summary(stored: str) -> RunSummary:
    return msgspec.json.decode(stored or "{}", type=RunSummary)


class SummaryTracker:
    """Keeps a RunSummary up to date from what is new, so its cost does not grow with the run."""

    def __init__(self, play: Play) -> None:
        self._play = play
        rubric = play.rubric
        self.summary = RunSummary(
            of=sum(bool(s.points) for s in rubric.steps) + len(rubric.questions)
        )
        self._events = self._marks = 0
        self._points = 0.0
        self._encoded = msgspec.json.encode(self.summary).decode()

    def encoded(self) -> str:
        self.refresh()
        return self._encoded

    def refresh(self) -> None:
        play, summary = self._play, self.summary
        if len(play.events) == self._events:
            return
        for mark in play.marker.marks[self._marks :]:
            self._points += mark.points
            summary.errors += mark.kind == "critical"
            if mark.kind in ("step", "question"):
                summary.done += 1
                summary.moved_ms, summary.refusals = mark.at_ms, 0
            summary.score = round(max(self._points, 0) / (play.rubric.possible_points or 1) * 100)
        latest_ms = next(reversed(play.marker.sequence.done_ms.values()), 0)
        summary.moved_ms = max(summary.moved_ms, latest_ms)
        for event in play.events[self._events :]:
            summary.refusals += event.kind == "refused" and event.at_ms >= summary.moved_ms
            if not event.secret:
                summary.last = event.text[:120]
        self._events, self._marks = len(play.events), len(play.marker.marks)
        self._encoded = msgspec.json.encode(summary).decode()
