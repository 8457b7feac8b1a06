"""Rubric + events -> a score, with a reason and a time for every mark."""

from collections import defaultdict
from collections.abc import Iterator

from msgspec.structs import replace

from simulators.grading.patterns import kinds_in, matches, unmet
from simulators.grading.result import Mark, Result
from simulators.grading.rubric import Deduction, Goal, Question, Rubric, Step, Watch
from simulators.grading.sequence import ExpectedSequence
from simulators.kernel.events import Event, Panel, Value
from simulators.kernel.words import counted, listed

# How long after an instructor's fault is mended its effects are still forgiven.
RECOVERY_MS = 60_000
FORGIVEN = "Not counted, because the instructor had injected a fault."


class Marker:
    """Reads events one at a time, so that a run's marks so far are always at hand."""

    def __init__(self, rubric: Rubric) -> None:
        self.rubric = rubric
        self.sequence = ExpectedSequence(rubric.steps)
        self.marks: list[Mark] = []
        self._questions = {question.id: question for question in rubric.questions}
        watching: list[Step | Watch] = [*rubric.steps, *rubric.deductions, *rubric.critical]
        self._kinds = {kind for item in watching for kind in kinds_in(item.on)}
        self._asked: set[str] = set()
        self._amounts: defaultdict[str, float] = defaultdict(float)
        self._deducted: defaultdict[str, float] = defaultdict(float)
        self._forgiven_until_ms: int | None = None

    def observe(self, event: Event) -> None:
        if event.kind == "instructor_fault":
            until_ms = event.at_ms + int(event.facts["lasts_ms"] or 0) + RECOVERY_MS
            self._forgiven_until_ms = max(until_ms, self._forgiven_until_ms or 0)
        if event.kind in self._kinds:
            self._mark(event)
        if event.kind == "question_asked":
            self._asked.add(str(event.facts["question"]))
        elif event.kind == "question_answered":
            self._mark_answer(self._questions.pop(str(event.facts["question"])), event)

    def _mark(self, event: Event) -> None:
        forgiven = self._forgiven_until_ms is not None and event.at_ms <= self._forgiven_until_ms
        deductions = [each for each in self.rubric.deductions if self._applies(each, event)]
        errors = [each for each in self.rubric.critical if self._applies(each, event)]
        step = self.sequence.observe(event)
        if step and forgiven and not step.good:
            step = replace(
                step, good=True, points=step.possible, reason=f"{step.reason} {FORGIVEN}"
            )
        if step:
            self.marks.append(step)
        for deduction in deductions:
            if not (forgiven or (deduction.needless and step)):
                self._deduct(deduction, event)
        for error in errors:
            reason = _account(event)
            self.marks.append(
                Mark("critical", error.id, event.at_ms, False, 0, 0, error.text, reason)
            )

    def result(self, ended_ms: int, state: Panel) -> Result:
        """The result if the run ended now."""
        marks = [
            *self.marks,
            *self.sequence.missed(ended_ms),
            *self._unanswered(ended_ms),
            *(_mark_goal(goal, ended_ms, state) for goal in self.rubric.goals),
        ]
        marks.sort(key=lambda mark: mark.at_ms)
        points, possible = round(sum(m.points for m in marks), 2), self.rubric.possible_points
        score = round(max(points, 0) / possible * 100, 1)
        passed, verdict = _verdict(marks, score, self.rubric.pass_mark)
        safe = not any(mark.kind == "critical" for mark in marks)
        sound = safe and all(mark.good for mark in marks if mark.kind == "goal")
        excused = safe and not passed and self._forgiven_until_ms is not None
        if excused:
            verdict = (
                "The instructor injected a fault and the run stayed safe, so it is not counted."
            )
        pass_mark = self.rubric.pass_mark
        return Result(
            score, passed, verdict, pass_mark, points, possible, ended_ms, marks, sound, excused
        )

    def _applies(self, watch: Watch, event: Event) -> bool:
        return (
            matches(watch.on, event)
            and self.sequence.all_done(watch.after)
            and not self.sequence.any_done(watch.until)
        )

    def _deduct(self, deduction: Deduction, event: Event) -> None:
        amount = event.facts.get(deduction.per) if deduction.per else 1
        self._amounts[deduction.id] += amount if isinstance(amount, int | float) else 0
        owed = max(self._amounts[deduction.id] - deduction.free, 0) * deduction.points
        if deduction.most is not None:
            owed = min(owed, deduction.most)
        cost = round(owed - self._deducted[deduction.id], 2)
        if cost > 0:
            self._deducted[deduction.id] += cost
            text, reason = deduction.text, _account(event)
            self.marks.append(
                Mark("deduction", deduction.id, event.at_ms, False, -cost, 0, text, reason)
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
                reason = "Not asked: the run did not get that far."
            yield _question_mark(question, ended_ms, False, reason)


def answer_text(value: str | float, unit: str) -> str:
    return f"“{value}”" if isinstance(value, str) else f"{value:g} {unit}".strip()


def _right_answer(question: Question) -> str:
    return f"The answer is {answer_text(question.answer, question.unit)}. {question.explanation}"


def _question_mark(question: Question, at_ms: int, right: bool, reason: str) -> Mark:
    points = question.points if right else 0
    return Mark(
        "question", question.id, at_ms, right, points, question.points, question.text, reason
    )


def _account(event: Event) -> str:
    return f"{event.text} {event.why}".strip()


def _mark_goal(goal: Goal, ended_ms: int, state: Panel) -> Mark:
    wrong = [
        f"{name.replace('_', ' ')} was {_said(state[name])}" for name in unmet(goal.state, state)
    ]
    reason = f"At the end, {listed(wrong)}." if wrong else "This held at the end."
    points = 0 if wrong else goal.points
    return Mark("goal", goal.id, ended_ms, not wrong, points, goal.points, goal.text, reason)


def _said(value: Value) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    return "empty" if value in (None, "") else str(value)


def _verdict(marks: list[Mark], score: float, pass_mark: float) -> tuple[bool, str]:
    if errors := sum(mark.kind == "critical" for mark in marks):
        count = counted(errors, "safety-critical error")
        return False, f"The run had {count}. One fails it, whatever the score."
    if missed := sum(mark.kind == "goal" and not mark.good for mark in marks):
        return False, f"The job was left unfinished: {counted(missed, 'goal')} not met."
    if score < pass_mark:
        return False, f"The score is below the pass mark of {pass_mark:g}."
    return True, f"The job was done safely, and the score reaches the pass mark of {pass_mark:g}."
