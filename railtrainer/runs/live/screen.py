"""What a browser has been told of a run, and so what it must be told next.

Everything about a run that reaches a browser passes through here. Without `coached`, as in an
exam, that leaves out the reasons for refusals and every mark.
"""

from typing import Any

from railtrainer.runs.summary import SummaryTracker
from simulators.grading.events import EVENTS
from simulators.grading.play import Play
from simulators.grading.replays import panel_changes
from simulators.kernel.events import Event, Panel

LOG_LINES_ON_CONNECTING = 200


class Screen:
    def __init__(self, play: Play, *, coached: bool) -> None:
        self._play = play
        self.coached = coached
        self._panel: Panel = {}
        self._events = 0
        self._marks = 0
        self._questions: list[str] = []
        self._progress: dict[str, int] | None = None
        self.tracker = SummaryTracker(play)

    @property
    def has_new_events(self) -> bool:
        return len(self._play.events) > self._events

    def whole(self) -> dict[str, Any]:
        """Everything, for a browser that has just connected."""
        play = self._play
        empty: dict[str, Any] = {"panel": {}, "log": [], "questions": []}
        first = empty | self.changes()
        # An instructor's message is shown until it is read, however old it is.
        older = first["log"][:-LOG_LINES_ON_CONNECTING]
        messages = [line for line in older if line["kind"] == "instructor_message"]
        return first | {
            "simulator": play.simulator.name,
            "drawing": play.core.drawing(),
            "log": messages + first["log"][-LOG_LINES_ON_CONNECTING:],
        }

    def changes(self) -> dict[str, Any]:
        play = self._play
        before, self._panel = self._panel, play.core.panel()
        changed, removed = panel_changes(before, self._panel)
        seen = [event for event in play.events[self._events :] if not event.secret]
        has_new_events = self.has_new_events
        update: dict[str, Any] = {
            "panel": changed,
            "removed": removed,
            "log": [self._line(event) for event in seen],
        }
        self._events = len(play.events)
        if self.coached:
            update["marks"] = play.marker.marks[self._marks :]
            self._marks = len(play.marker.marks)
        update = {name: value for name, value in update.items() if value}
        if list(play.open_questions) != self._questions:
            self._questions = list(play.open_questions)
            update["questions"] = play.questions_shown()
        if self.coached and play.exercise.rubric and (has_new_events or changed):
            self.tracker.refresh()
            summary = self.tracker.summary
            progress = {"done": summary.done, "of": summary.of, "complete": play.is_complete()}
            if progress != self._progress:
                update["progress"] = self._progress = progress
        return update

    def _line(self, event: Event) -> dict[str, Any]:
        simulator = self._play.simulator
        line = log_line(simulator.worded(event), coached=self.coached)
        # An exam has one speed, and this would be a hint there.
        needs_attention = simulator.needs_attention(event) or EVENTS.needs_attention(event)
        return line | {"needs_attention": True} if self.coached and needs_attention else line


def log_line(event: Event, *, coached: bool) -> dict[str, Any]:
    line = {"at_ms": event.at_ms, "kind": event.kind, "text": event.text, "tone": event.tone}
    return line | {"why": event.why} if coached and event.why else line
