"""Rubric + events -> a score, with a reason and a time for every mark."""

from collections.abc import Callable, Iterator, Sequence

from msgspec.structs import replace

from simulators.grading.deductions import Deductions, account_of
from simulators.grading.events import answer_text
from simulators.grading.follow_through import FollowThrough, follow_through
from simulators.grading.patterns import NO_STATE, LazyState, kinds_in, matches, unmet
from simulators.grading.result import Mark, Result
from simulators.grading.rubric import Goal, Question, Rubric, Step, Watch
from simulators.grading.sequence import ExpectedSequence
from simulators.kernel.dangers import DANGER_EVENT, Danger, danger_name
from simulators.kernel.events import Event, Panel
from simulators.kernel.history import History
from simulators.kernel.state_words import StateWords
from simulators.kernel.words import counted, listed

# How long after an instructor's fault is repaired its effects are still forgiven.
RECOVERY_MS = 60_000
FORGIVEN = "Not counted, because the instructor had caused a fault."
EXCUSED = "The instructor had caused a fault, and the run stayed safe."
NOT_ASKED = "Not asked: the run did not get that far."


class Marker:
    """Reads events one at a time, so that a run's marks so far are always at hand.

    Each of the simulator's `dangers` fails the run, unless `allows` says so of its name.
    """

    def __init__(
        self,
        rubric: Rubric,
        dangers: Sequence[Danger] = (),
        allows: Callable[[str], bool] | None = None,
        state_words: StateWords | None = None,
    ) -> None:
        self.rubric = rubric
        self._state_words = state_words or StateWords()
        self.sequence = ExpectedSequence(rubric.steps)
        self.marks: History[Mark] = History()
        self._dangers = dangers
        self._allows = allows or rubric.allow_dangers.__contains__
        self._questions = {question.id: question for question in rubric.questions}
        watching: list[Step | Watch] = [*rubric.steps, *rubric.deductions, *rubric.critical]
        self._kinds = {kind for item in watching for kind in kinds_in(item.on)}
        self._asked: set[str] = set()
        self._deductions = Deductions()
        self._forgiven: list[tuple[int, int]] = []

    def observe(self, event: Event, state: LazyState = NO_STATE) -> None:
        if event.kind == "instructor_fault":
            until_ms = event.at_ms + int(event.facts["lasts_ms"] or 0) + RECOVERY_MS
            self._forgiven.append((event.at_ms, until_ms))
        if event.kind in self._kinds:
            self._mark(event, state)
        if event.kind == DANGER_EVENT:
            self.marks += self._danger_marks([event])
        elif event.kind == "question_asked":
            self._asked.add(str(event.facts["question"]))
        elif event.kind == "question_answered":
            self._mark_answer(self._questions.pop(str(event.facts["question"])), event)

    def observe_state(self, at_ms: int, state: LazyState) -> None:
        self.marks += map(self._forgive, self.sequence.observe_state(at_ms, state))

    def pack_history(self) -> None:
        self.marks.pack()
        self._deductions.pack()

    def result(
        self,
        ended_ms: int,
        state: Panel,
        dangers_left: Sequence[Event] = (),
        *,
        following_through: bool = True,
    ) -> Result:
        """The result if the run ended now."""
        marks = self._all_marks(ended_ms, state, dangers_left, following_through)
        return self._result_of(marks, self.rubric.possible_points, ended_ms)

    def _all_marks(
        self, ended_ms: int, state: Panel, dangers_left: Sequence[Event], following_through: bool
    ) -> list[Mark]:
        later = follow_through(self.sequence) if following_through else FollowThrough()
        marks = [
            *(mark for mark in self.marks if mark.kind != "deduction"),
            *map(self._forgive, later.marks.values()),
            *self._deductions.marks(not_needless=later.events),
            *(mark for mark in self.sequence.missed(ended_ms) if mark.id not in later.marks),
            *self._unanswered(ended_ms),
            *(_mark_goal(goal, ended_ms, state, self._state_words) for goal in self.rubric.goals),
            *self._danger_marks(dangers_left),
        ]
        return sorted(marks, key=lambda mark: mark.at_ms)

    def _result_of(self, marks: list[Mark], possible: float, ended_ms: int) -> Result:
        rubric = self.rubric
        points = round(sum(m.points for m in marks), 2)
        score = round(max(points, 0) / possible * 100, 1) if possible else 0
        unsound = _why_unsound(marks)
        passed = not unsound and score >= rubric.pass_mark
        is_safe = not any(mark.kind == "critical" for mark in marks)
        excused = is_safe and not passed and bool(self._forgiven)
        verdict = unsound or score_verdict(passed, rubric.pass_mark)
        return Result(
            score=score,
            passed=passed,
            verdict=f"{verdict} {EXCUSED}" if excused else verdict,
            pass_mark=rubric.pass_mark,
            points=points,
            possible=possible,
            ended_ms=ended_ms,
            marks=marks,
            sound=not unsound,
            excused=excused,
            tests=rubric.tests or "",
        )

    def _mark(self, event: Event, state: LazyState) -> None:
        deductions = [each for each in self.rubric.deductions if self._applies(each, event, state)]
        errors = [each for each in self.rubric.critical if self._applies(each, event, state)]
        step = self.sequence.observe(event, state)
        if step:
            self.marks.append(self._forgive(step))
        sightings = self.sequence.sightings
        fits_a_step = bool(sightings) and sightings[-1].event is event
        for deduction in deductions:
            if not (self._is_forgiven(event.at_ms) or (deduction.needless and step)):
                self.marks += self._deductions.charge(deduction, event, may_be_spared=fits_a_step)
        for error in errors:
            reason = account_of(event, error)
            self.marks.append(
                Mark("critical", error.id, event.at_ms, False, 0, 0, error.text, reason)
            )

    def _danger_marks(self, events: Sequence[Event]) -> list[Mark]:
        return [
            Mark("critical", f"danger:{d.name}", e.at_ms, False, 0, 0, d.act, f"{e.text} {d.risk}")
            for e in events
            for d in self._dangers
            if d.name == danger_name(e) and not self._allows(d.name)
        ]

    def _is_forgiven(self, at_ms: int) -> bool:
        return any(from_ms <= at_ms <= until_ms for from_ms, until_ms in self._forgiven)

    def _forgive(self, step: Mark) -> Mark:
        if step.good or not self._is_forgiven(step.at_ms):
            return step
        return replace(step, good=True, points=step.possible, reason=f"{step.reason} {FORGIVEN}")

    def _applies(self, watch: Watch, event: Event, state: LazyState) -> bool:
        return (
            matches(watch.on, event)
            and self.sequence.all_done(watch.after)
            and not self.sequence.any_done(watch.until)
            and state.has(watch.state)
        )

    def _mark_answer(self, question: Question, event: Event) -> None:
        right = bool(event.facts["correct"])
        reason = f"{event.text} {question.explanation if right else _right_answer(question)}"
        self.marks.append(_question_mark(question, event.at_ms, right, reason))

    def _unanswered(self, ended_ms: int) -> Iterator[Mark]:
        for question in self._questions.values():
            if question.id in self._asked:
                reason = f"Not answered. {_right_answer(question)}"
            else:
                reason = NOT_ASKED
            yield _question_mark(question, ended_ms, False, reason)


def _right_answer(question: Question) -> str:
    return f"The answer is {answer_text(question.answer, question.unit)}. {question.explanation}"


def _question_mark(question: Question, at_ms: int, right: bool, reason: str) -> Mark:
    points, text = question.points, question.text
    earned = points if right else 0
    return Mark(
        "question", question.id, at_ms, right, earned, points, text, reason, question.essential
    )


def _mark_goal(goal: Goal, ended_ms: int, state: Panel, words: StateWords) -> Mark:
    wrong = [words.clause(name, state[name]) for name in unmet(goal.state, state)]
    reason = f"At the end, {listed(wrong)}." if wrong else "This held at the end."
    points = 0 if wrong else goal.points
    return Mark("goal", goal.id, ended_ms, not wrong, points, goal.points, goal.text, reason)


def _why_unsound(marks: list[Mark]) -> str:
    """What fails the run whatever its score, if anything does."""
    if errors := sum(mark.kind == "critical" for mark in marks):
        count = counted(errors, "safety-critical error")
        return f"The run had {count}. One fails it, whatever the score."
    if missed := sum(mark.kind == "goal" and not mark.good for mark in marks):
        return f"The job was left unfinished. The run missed {counted(missed, 'goal')}."
    if lost := len({mark.id for mark in marks if mark.essential and not mark.good}):
        count = counted(lost, "essential mark")
        return f"The run lost {count}, so it does not show what this exercise tests."
    return ""


def score_verdict(passed: bool, pass_mark: float) -> str:
    if passed:
        return f"The job was done safely, and the score reaches the pass mark of {pass_mark:g}."
    return f"The score is below the pass mark of {pass_mark:g}."
