"""What a browser has been told of a run, and so what it must be told next.

Everything about a run that reaches a browser passes through here. Without `coached`, as in an
exam, that leaves out the reasons for refusals and every mark.
"""

from typing import Any

from railtrainer.runs.glance import Glancer
from simulators.grading.play import Play
from simulators.grading.rubric import Question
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
        self._done: int | None = None
        self.glancer = Glancer(play)

    @property
    def has_news(self) -> bool:
        return len(self._play.events) > self._events

    def whole(self) -> dict[str, Any]:
        """Everything, for a browser that has just connected."""
        play = self._play
        empty: dict[str, Any] = {"panel": {}, "log": [], "questions": []}
        first = empty | self.changes()
        return first | {
            "simulator": play.simulator.name,
            "drawing": play.core.drawing(),
            "log": first["log"][-LOG_LINES_ON_CONNECTING:],
        }

    def changes(self) -> dict[str, Any]:
        play = self._play
        before, self._panel = self._panel, play.core.panel()
        panel = self._panel
        # Python does this one set operation on two dictionaries without hashing what they share.
        differing = {name for name, _ in panel.items() ^ before.items()}
        news: dict[str, Any] = {
            "panel": {name: panel[name] for name in differing if name in panel},
            "removed": [name for name in differing if name not in panel],
            "log": [self._line(e) for e in play.events[self._events :] if not e.secret],
        }
        self._events = len(play.events)
        if self.coached:
            news["marks"] = play.marker.marks[self._marks :]
            self._marks = len(play.marker.marks)
        news = {name: value for name, value in news.items() if value}
        if list(play.open_questions) != self._questions:
            self._questions = list(play.open_questions)
            news["questions"] = [self._question(each) for each in play.open_questions.values()]
        if self.coached and play.exercise.rubric:
            self.glancer.refresh()
            glance = self.glancer.glance
            if glance.done != self._done:
                self._done = glance.done
                news["progress"] = {"done": glance.done, "of": glance.of}
        return news

    def _line(self, event: Event) -> dict[str, Any]:
        line = {"at_ms": event.at_ms, "kind": event.kind, "text": event.text, "tone": event.tone}
        return line | {"why": event.why} if self.coached and event.why else line

    def _question(self, question: Question) -> dict[str, Any]:
        choices = self._play.choices(question)
        return {"id": question.id, "text": question.text, "choices": choices, "unit": question.unit}
