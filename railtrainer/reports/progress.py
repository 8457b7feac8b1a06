"""How far each student has got with each assignment and exercise."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet
from django.utils import timezone

from railtrainer.accounts.models import Role, User
from railtrainer.courses.access import assignments_of, students_of
from railtrainer.courses.models import Assignment, Course
from railtrainer.exercises.access import entry
from railtrainer.exercises.catalogue import Entry, Shelf, catalogue
from railtrainer.runs.models import Run, RunMode

STATE_LABELS = {
    "not_started": "Not started",
    "working": "Working now",
    "away": "Started, not connected",
    "passed": "Passed",
    "failed": "Not passed",
    "missed": "Missed",
}


@dataclass(frozen=True)
class Standing:
    """One person's runs of one thing, oldest first."""

    runs: Sequence[Run]
    assignment: Assignment | None = None

    @property
    def marked(self) -> list[Run]:
        return [run for run in self.runs if run.score is not None]

    @property
    def best(self) -> Run | None:
        """A pass beats any fail, since a run with a safety-critical error can still score well."""
        return max(self.marked, key=lambda run: (bool(run.passed), run.score or 0), default=None)

    @property
    def open_run(self) -> Run | None:
        return next((run for run in self.runs if not run.finished_at), None)

    @property
    def is_past_due(self) -> bool:
        due_at = self.assignment.due_at if self.assignment else None
        return due_at is not None and due_at <= timezone.now()

    @property
    def is_late(self) -> bool:
        """Whether the practice run that counts was finished after it was due."""
        best, assignment = self.best, self.assignment
        if not (best and best.finished_at and assignment and assignment.due_at):
            return False
        return not assignment.is_exam and best.finished_at > assignment.due_at

    @property
    def state(self) -> str:
        if self.open_run and self.open_run.is_connected:
            return "working"
        if self.best:
            return "passed" if self.best.passed else "failed"
        if self.open_run:
            return "away"
        closed = self.assignment and self.assignment.is_exam and self.is_past_due
        return "missed" if closed else "not_started"

    @property
    def label(self) -> str:
        return STATE_LABELS[self.state]

    @cached_property
    def entry(self) -> Entry | None:
        return entry(self.assignment.exercise_id) if self.assignment else None

    @property
    def is_to_do(self) -> bool:
        if self.best:
            return not (self.best.passed or self.best.is_exam)
        return self.state != "missed"


@dataclass(frozen=True)
class StudentRow:
    student: User
    standings: list[Standing]


def _summaries(runs: QuerySet[Run]) -> QuerySet[Run]:
    return runs.defer("document", "result", "transcript").order_by("started_at")


def class_progress(course: Course, assignments: Sequence[Assignment]) -> list[StudentRow]:
    runs: defaultdict[tuple[int, int | None], list[Run]] = defaultdict(list)
    for run in _summaries(Run.objects.filter(assignment__in=assignments)):
        runs[run.user_id, run.assignment_id].append(run)
    return [
        StudentRow(student, [Standing(runs[student.pk, each.pk], each) for each in assignments])
        for student in students_of(course)
    ]


def student_progress(student: User) -> list[Standing]:
    """Every assignment set for a student, the soonest due first."""
    runs: defaultdict[int | None, list[Run]] = defaultdict(list)
    for run in _summaries(student.runs.exclude(assignment=None)):
        runs[run.assignment_id].append(run)
    assignments = sorted(
        assignments_of(student, Role.STUDENT),
        key=lambda each: (each.due_at is None, each.due_at or each.created_at),
    )
    return [Standing(runs[each.pk], each) for each in assignments]


def library_progress(user: User) -> list[tuple[Shelf, list[tuple[Entry, Standing]]]]:
    runs: defaultdict[str, list[Run]] = defaultdict(list)
    for run in _summaries(user.runs.filter(mode=RunMode.PRACTICE)):
        runs[run.exercise_id].append(run)
    return [
        (shelf, [(each, Standing(runs[each.id])) for each in shelf.exercises])
        for shelf in catalogue().shelves
    ]
