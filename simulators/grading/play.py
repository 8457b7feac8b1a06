"""An exercise being worked: a core, its questions and its marks, from timed actions alone."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cached_property, partial
from typing import Annotated, Any, Literal

import msgspec

from simulators.grading import events
from simulators.grading.built_ins import scenario_of
from simulators.grading.consistency import check_goals
from simulators.grading.exercise import Exercise
from simulators.grading.marking import RECOVERY_MS, Marker
from simulators.grading.moves import SolutionError, follow, model_moves
from simulators.grading.patterns import LazyState, unmet
from simulators.grading.result import Result
from simulators.grading.rubric import Question, Rubric
from simulators.kernel.chance import Chance
from simulators.kernel.core import Core
from simulators.kernel.dangers import DANGER_EVENT, danger_name
from simulators.kernel.errors import InputError, OutOfRangeError, convert
from simulators.kernel.events import LONGEST_RUN_S, Action, Event, Name, Refusal, to_ms
from simulators.registry import simulator_named

TimedAction = tuple[int, Mapping[str, Any]]
Ending = Literal["time_limit", "completed"]


class Answer(Action, frozen=True, tag="answer"):
    question: Name
    value: str | float


class LiveFault(Action, frozen=True, tag="instructor_fault"):
    """A fault that the exercise did not plan for. It is repaired after `lasts_s`."""

    action: dict[str, Any]
    lasts_s: Annotated[int, msgspec.Meta(ge=1, le=3600)]


class Note(Action, frozen=True, tag="instructor_message"):
    text: Annotated[str, msgspec.Meta(min_length=1, max_length=500)]


INTERVENTIONS = {kind.__struct_config__.tag: kind for kind in (LiveFault, Note)}


class Play:
    """With `timed` off, the exercise's own time limit is ignored: an exam sets its own."""

    _marker_class = Marker

    def __init__(self, exercise: Exercise, seed: int, *, timed: bool = True) -> None:
        self.exercise = exercise
        self.seed = seed
        self.simulator = simulator_named(exercise.simulator)
        self.core = self._start(seed if exercise.seed is None else exercise.seed)
        for number, item in enumerate(exercise.script):
            self._arrange(to_ms(item.at_s), f"script {number}", item.action)
        self.core.advance(0)
        self.rubric = exercise.rubric or Rubric()
        self.marker = self._marker_class(
            self.rubric, self.simulator.dangers, self._allows, self.simulator.state_words
        )
        self.limit_ms = to_ms((timed and exercise.time_limit_s) or LONGEST_RUN_S)
        self.ending: Ending | None = None
        self.open_questions: dict[str, Question] = {}
        self._unasked = list(self.rubric.questions)
        self._marked = 0
        check_goals(self.rubric, self.core.state())
        self._mark_new_events()

    @property
    def now_ms(self) -> int:
        return self.core.timeline.now_ms

    @property
    def events(self) -> list[Event]:
        return self.core.timeline.events

    def next_due_ms(self) -> int:
        due_ms = self.core.next_due_ms()
        return self.limit_ms if due_ms is None else min(due_ms, self.limit_ms)

    def advance(self, to_ms: int) -> None:
        """Move time on, but not past the end of the run."""
        while not self.ending and self.now_ms < to_ms:
            self.core.advance(min(self.next_due_ms(), to_ms))
            if len(self.events) > self._marked or self.now_ms >= self.limit_ms:
                self._mark_new_events()

    def read_action(self, raw: Mapping[str, Any], *, instructor: bool = True) -> Action:
        if raw.get("do") == "answer":
            return convert(raw, Answer, "The answer")
        if instructor and isinstance(do := raw.get("do"), str) and do in INTERVENTIONS:
            return convert(raw, INTERVENTIONS[do], f"The action `{do}`")
        return self.simulator.read_action(raw, instructor=instructor)

    def apply(self, action: Action) -> Refusal | None:
        """Take an action now. Raises InputError, having changed nothing, if it is unusable."""
        if self.ending:
            raise InputError("The run is over.")
        refusal = None
        if isinstance(action, Answer):
            self._answer(action)
        elif isinstance(action, LiveFault):
            self._disturb(action)
        elif isinstance(action, Note):
            self.core.timeline.record(events.INSTRUCTOR_MESSAGE, message=action.text)
        else:
            refusal = self.core.apply(action)
        self._mark_new_events()
        return refusal

    def replay(
        self, journal: Iterable[TimedAction], until_ms: int, *, was_asked: bool = False
    ) -> None:
        """Work through a journal. An action that no longer applies is passed over.

        That happens only where the core or the rubric has been corrected since. With `was_asked`,
        the journal is a real student's, so each question that it answers had been asked by then.
        """
        for at_ms, raw in journal:
            self.advance(at_ms)
            try:
                action = self.read_action(raw)
                if was_asked:
                    self._ask_before(action)
                self.apply(action)
            except InputError:
                continue
        self.advance(until_ms)

    def pack_history(self) -> None:
        """Save memory in a run that lasts long. It changes no event and no mark."""
        self.core.pack_history()
        self.marker.pack_history()

    def choices(self, question: Question) -> list[str]:
        """A question's choices in this run's own order, so that position gives nothing away."""
        return Chance(self.seed, f"choices {question.id}").shuffled(question.choices)

    def questions_shown(self) -> list[dict[str, Any]]:
        """The open questions, with no more than a student may see of them."""
        return [
            {"id": each.id, "text": each.text, "choices": self.choices(each), "unit": each.unit}
            for each in self.open_questions.values()
        ]

    def result(self) -> Result | None:
        """The result if the run ended now. Free play has none."""
        return self.marked() if self.exercise.rubric else None

    def marked(self, *, following_through: bool = True) -> Result:
        """The result of a graded run, if it ended now."""
        state, left = self.core.state(), self._dangers_left()
        return self.marker.result(self.now_ms, state, left, following_through=following_through)

    def dangers(self) -> list[Event]:
        """Every danger that the trainee has raised or is leaving behind, allowed or not."""
        return [each for each in self.events if each.kind == DANGER_EVENT] + self._dangers_left()

    @property
    def has_questions_to_come(self) -> bool:
        return bool(self._unasked) or self._awaits_question()

    def is_complete(self) -> bool:
        """Whether there is nothing left to earn, so that the student may as well hand in."""
        if self.open_questions or self.has_questions_to_come:
            return False
        if any(step.points for step in self.marker.sequence.waiting()):
            return False
        state = self.core.state()
        if any(unmet(goal.state, state) for goal in self.rubric.goals):
            return False
        return not self._unsafe_to_leave()

    def why_not_hand_in(self, *, coached: bool) -> list[str]:
        """Warnings before handing in. Unless `coached`, they say nothing about the marks."""
        if coached and self.is_complete():
            return []
        warnings = [
            coached and "You have not finished. There are still marks to earn or goals to meet.",
            self.open_questions and "A question is still waiting for your answer.",
            self.has_questions_to_come and "There is a question that you have not been asked yet.",
            self.core.under_way(),
        ]
        return [each for each in warnings if each and isinstance(each, str)]

    def hint(self) -> str:
        """What to do next, from where the run now stands."""
        if not self.open_questions and (from_the_core := self.core.hint()):
            return from_the_core
        sequence = self.marker.sequence
        for step in sequence.waiting():
            if sequence.all_done(step.waits_for) and (step.hint or step.points):
                return step.hint or f"Next: {step.text}."
        if self.open_questions:
            return "There is a question waiting for your answer."
        state = self.core.state()
        for goal in self.rubric.goals:
            if unmet(goal.state, state):
                return f"Still to do: {goal.text}."
        if unsafe := self._unsafe_to_leave():
            return f"It is not yet safe to leave. {unsafe[0].text}"
        if self._awaits_question():
            return "Wait for the next question."
        return "All done. Hand in." if self.is_complete() else "There is more to come. Keep watch."

    def _start(self, seed: int) -> Core:
        return self.simulator.start(scenario_of(self.exercise), seed)

    def _dangers_left(self) -> list[Event]:
        return [danger.event(self.now_ms, account) for danger, account in self.core.dangers_left()]

    def _unsafe_to_leave(self) -> list[Event]:
        return [each for each in self._dangers_left() if not self._allows(danger_name(each))]

    def _allows(self, danger: str) -> bool:
        return danger in self.rubric.allow_dangers or danger in self._dangers_of_the_model

    @cached_property
    def _dangers_of_the_model(self) -> set[str]:
        """An exercise cannot forbid what its own model does. Only a run with a danger asks."""
        if not self.exercise.solution or self.rubric.only_named_dangers:
            return set()
        model = Play(self.exercise, self.seed)
        # Its marks are not wanted, and it must not ask for a model of its own.
        model._dangers_of_the_model = set()
        try:
            follow(model, model_moves(self.exercise))
        except SolutionError as stuck:
            # What happened while it waited in vain was no part of the author's plan.
            last_ms = stuck.moves[-1].at_ms if stuck.moves else 0
            return {danger_name(each) for each in model.dangers() if each.at_ms <= last_ms}
        return {danger_name(each) for each in model.dangers()}

    def _arrange(self, at_ms: int, timer: str, raw: Mapping[str, Any]) -> None:
        """Have the core take an action later. If it then will not, the student is not to blame."""
        action = self.simulator.read_action(raw)

        def take() -> None:
            self.core.timeline.is_scripted = True
            with suppress(InputError):
                self.core.perform(action)
            self.core.timeline.is_scripted = False

        self.core.timeline.at(at_ms, timer, take)

    def _disturb(self, fault: LiveFault) -> None:
        action = self.simulator.read_action(fault.action)
        label = next((name for name, each in self.core.faults().items() if each == action), None)
        if label is None:
            raise OutOfRangeError("That fault cannot be caused here.")
        timeline, lasts_ms = self.core.timeline, to_ms(fault.lasts_s)
        timeline.record(events.INSTRUCTOR_FAULT, lasts_ms=lasts_ms, label=label)
        self._arrange(self.now_ms, "live fault", fault.action)
        self._arrange(self.now_ms + lasts_ms, "live repair", {"do": "repair"})
        self.limit_ms += lasts_ms + RECOVERY_MS
        timeline.advance(self.now_ms)

    def _awaits_question(self) -> bool:
        timeline = self.core.timeline
        return any(timeline.is_set(f"question {each.id}") for each in self.rubric.questions)

    def _mark_new_events(self) -> None:
        timeline, sequence = self.core.timeline, self.marker.sequence
        while True:
            state = LazyState(self.core.state)
            for event in self.events[self._marked :]:
                self.marker.observe(event, state)
            self.marker.observe_state(self.now_ms, state)
            self._marked = len(self.events)
            due = [question for question in self._unasked if sequence.all_done(question.after)]
            if not due:
                break
            for question in due:
                self._unasked.remove(question)
                ask = partial(self._ask, question)
                timeline.after(to_ms(question.at_s), f"question {question.id}", ask)
            timeline.advance(self.now_ms)
        if self.rubric.ends_after in sequence.done_ms:
            self.ending = "completed"
        elif self.now_ms >= self.limit_ms:
            self.ending = "time_limit"

    def _ask_before(self, action: Action) -> None:
        if not isinstance(action, Answer):
            return
        timeline, name = self.core.timeline, action.question
        for question in self.rubric.questions:
            is_to_come = question in self._unasked or timeline.is_set(f"question {name}")
            if question.id == name and is_to_come:
                self._unasked = [each for each in self._unasked if each is not question]
                timeline.cancel(f"question {name}")
                self._ask(question)

    def _ask(self, question: Question) -> None:
        self.open_questions[question.id] = question
        self.core.timeline.record(events.QUESTION_ASKED, question=question.id, asked=question.text)

    def _answer(self, answer: Answer) -> None:
        question = self.open_questions.get(answer.question)
        if question is None:
            raise OutOfRangeError(f"No question {answer.question!r} is waiting for an answer.")
        if question.choices and answer.value not in question.choices:
            raise OutOfRangeError("That is not one of the question's choices.")
        if not question.choices and (
            isinstance(answer.value, str) or not math.isfinite(answer.value)
        ):
            raise OutOfRangeError("The answer to this question is a number.")
        del self.open_questions[question.id]
        self.core.timeline.record(
            events.QUESTION_ANSWERED,
            question=question.id,
            correct=question.is_right(answer.value),
            value=answer.value,
            unit=question.unit,
        )
