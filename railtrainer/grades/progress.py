"""A student's progress in an assignment: their grade, and what is still to do."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean
from typing import Any

from django.db.models import prefetch_related_objects
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment, Counting
from railtrainer.assignments.terms import ClassTerms
from railtrainer.courses.audit_wording import grade_text
from railtrainer.runs.attempt_record import AttemptRecord, without_marks
from railtrainer.runs.models import Run

LABELS = {
    "not_open": "Not open yet",
    "not_started": "Not started",
    "working": "Working now",
    "away": "Started",
    "handed_in": "Handed in",
    "referred": "Not counted",
    "passed": "Passed",
    "failed": "Not passed",
    "missed": "Missed",
    "excused": "Excused",
}
# A whole class's runs are read at once, and these are of no use for a grade.
LIVE_FIELDS = ("glance", "watched_until", "own_deadline", "variant")


@dataclass(frozen=True)
class Grade:
    score: float
    pass_mark: float
    # Every exercise was finished, with no safety-critical error.
    is_sound: bool
    is_late: bool = False
    is_override: bool = False

    @property
    def passed(self) -> bool:
        return self.is_sound and round(self.score, 1) >= self.pass_mark

    def __str__(self) -> str:
        return grade_text(as_published(self))


def as_published(grade: Grade | None) -> dict[str, Any] | None:
    """What people are told of a grade. It has changed only if this has."""
    return {"score": round(grade.score, 1), "passed": grade.passed} if grade else None


@dataclass(frozen=True)
class AssignmentProgress(AttemptRecord):
    """A student's attempts, and what they come to."""

    # Seen by the student, so results that are not yet released are left out.
    as_student: bool = False

    @property
    def is_hidden(self) -> bool:
        return self.as_student and self.assignment.hides_results

    @cached_property
    def grade(self) -> Grade | None:
        if self.is_hidden or self.terms.is_excused:
            return None
        own = self.terms.adjustment
        if own and own.score is not None:
            return Grade(own.score, self.assignment.pass_mark, is_sound=True, is_override=True)
        counted = [run for run in self.marked if not run.is_void]
        if not counted:
            return None
        if not self.assignment.is_exam:
            each = ([self._grade(r) for r in counted if r.task_id == t.pk] for t in self.tasks)
            return self._weighted([self._chosen(grades) for grades in each])
        attempts: defaultdict[int, dict[int | None, Run]] = defaultdict(dict)
        for run in counted:
            attempts[run.attempt][run.task_id] = run
        return self._chosen(
            [
                self._weighted([self._grade(runs[task.pk]) for task in self.tasks])
                for runs in attempts.values()
                if len(runs) == len(self.tasks)
            ]
        )

    @property
    def score(self) -> float | None:
        """What goes in a mean and in an export. Missed work is 0, and excused work is nothing."""
        if self.grade:
            return self.grade.score
        return 0 if self.state == "missed" else None

    @property
    def undecided_runs(self) -> list[Run]:
        """Those that fell short after an injected fault, on which an instructor has not ruled."""
        return [run for run in self.marked if run.awaits_decision and not run.has_passed]

    @property
    def shown_run(self) -> Run | None:
        """The run that the grade comes from, if it comes from just one."""
        counted = [run for run in self.marked if not run.is_void]
        if len(self.tasks) > 1 or not counted or not self.grade or self.grade.is_override:
            return None
        return next((run for run in reversed(counted) if self._grade(run) == self.grade), None)

    @cached_property
    def state(self) -> str:
        if any(run.is_connected for run in self.open_runs):
            return "working"
        if self.terms.is_excused:
            return "excused"
        is_over = self.is_over
        begun = {run.task_id for run in self.marked}
        if self.grade and (len(begun) == len(self.tasks) or is_over or self.grade.is_override):
            return "passed" if self.grade.passed else "failed"
        if self.open_runs or self.grade:
            return "away"
        if self.is_hidden and self.marked:
            return "handed_in"
        if any(run.is_void for run in self.runs):
            return "referred"
        if not self.terms.has_opened(self.now):
            return "not_open"
        return "missed" if is_over else "not_started"

    @property
    def label(self) -> str:
        return LABELS[self.state]

    @property
    def is_over(self) -> bool:
        return self.terms.has_closed(self.now)

    @property
    def is_overdue(self) -> bool:
        return self.terms.due_at is not None and self.terms.due_at <= self.now

    @property
    def is_to_do(self) -> bool:
        # A reopened exam is to do even after its closing time.
        if self.is_sitting:
            return True
        if self.assignment.course.is_archived or self.is_over:
            return False
        if self.assignment.is_exam and self.to_redo():
            return True
        own = self.terms.adjustment
        if self.state in ("passed", "handed_in") and own and own.extra_attempts:
            return bool(self.attempts_left())
        if self.state in ("passed", "handed_in", "excused"):
            return False
        return bool(self.open_runs) or any(map(self.has_attempts_left, self.tasks))

    def _grade(self, run: Run) -> Grade:
        due_at = self.terms.due_at
        ended_at = min(
            filter(None, (run.finished_at, run.deadline, run.first_ended_at)), default=None
        )
        late = bool(due_at and ended_at and ended_at > due_at)
        score = (run.score or 0) * (self.assignment.late_credit / 100 if late else 1)
        return Grade(score, self.assignment.pass_mark, run.is_sound, late)

    def _chosen(self, grades: Sequence[Grade]) -> Grade | None:
        if not grades:
            return None
        if self.assignment.counting == Counting.LAST:
            return grades[-1]
        # A sound attempt beats any other, since one with a safety-critical error can score well.
        best = max(grades, key=lambda grade: (grade.is_sound, grade.score))
        if self.assignment.counting == Counting.BEST:
            return best
        late = any(grade.is_late for grade in grades)
        return replace(best, score=fmean(grade.score for grade in grades), is_late=late)

    def _weighted(self, grades: Sequence[Grade | None]) -> Grade:
        if len(grades) == 1 and grades[0]:
            return grades[0]
        score = fmean([g.score if g else 0 for g in grades], [task.weight for task in self.tasks])
        sound = all(grade and grade.is_sound for grade in grades)
        return Grade(score, self.assignment.pass_mark, sound, any(g and g.is_late for g in grades))


class ClassProgress:
    """Any student's progress in any of some assignments, from a fixed number of queries."""

    def __init__(
        self, assignments: Iterable[Assignment], among: Collection[int] | None = None
    ) -> None:
        """With `among`, only those students' runs are read."""
        self.assignments = list(assignments)
        prefetch_related_objects(self.assignments, "tasks")
        self._tasks = {each.pk: list(each.tasks.all()) for each in self.assignments}
        scope: dict[str, object] = {"assignment__in": self.assignments}
        if among is not None:
            scope["user__in"] = among
        self.runs: defaultdict[tuple[int, int | None], list[Run]] = defaultdict(list)
        by_id = {each.pk: each for each in self.assignments}
        for run in without_marks(Run.objects.filter(**scope)).defer(*LIVE_FIELDS):
            run.assignment = by_id[run.assignment_id or 0]
            self.runs[run.user_id, run.assignment_id].append(run)
        self._terms = ClassTerms(self.assignments, among)
        self.adjustments = self._terms.adjustments
        self._now = timezone.now()

    def of(
        self, user_id: int, assignment: Assignment, *, as_student: bool = False
    ) -> AssignmentProgress:
        terms = self._terms.of(user_id, assignment)
        runs = self.runs.get((user_id, assignment.pk), [])
        return AssignmentProgress(terms, self._tasks[assignment.pk], runs, self._now, as_student)


def progress_of(
    student: User, assignment: Assignment, *, as_student: bool = False
) -> AssignmentProgress:
    return ClassProgress([assignment], [student.pk]).of(
        student.pk, assignment, as_student=as_student
    )


def grades_of(
    assignment: Assignment, among: Collection[int] | None = None
) -> dict[int, Grade | None]:
    """Each real student's grade, as the database now has it."""
    fresh = Assignment.objects.select_related("course").get(pk=assignment.pk)
    all_progress = ClassProgress([fresh], among)
    students = fresh.course.members.filter(user__stands_in_for=None)
    if among is not None:
        students = students.filter(user__in=among)
    ids = students.values_list("user_id", flat=True)
    return {user_id: all_progress.of(user_id, fresh).grade for user_id in ids}
