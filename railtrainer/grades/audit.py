"""Changing an assignment so that the audit log shows each grade that the change alters."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment
from railtrainer.courses.audit import new_entry
from railtrainer.courses.models import AuditEntry
from railtrainer.grades.progress import as_published, grades_of
from railtrainer.runs.deadlines import refresh_deadlines


@dataclass
class AssignmentChange:
    """What the audit log is to say of a change. Its data may be filled in while it is made."""

    kind: str
    data: dict[str, Any] = field(default_factory=dict)
    reason: str = ""
    student_id: int | None = None


Students = Collection[int] | None


@contextmanager
def watching_grades(assignment: Assignment, among: Students) -> Iterator[list[dict[str, Any]]]:
    """Make a change under the assignment's lock. `among` are the students whom it can affect.

    The list is filled at the end with the `student_id`, `before` and `after` of each grade that
    has changed.
    """
    with transaction.atomic():
        assignment.refresh_from_db(from_queryset=Assignment.objects.select_for_update())
        before = grades_of(assignment, among)
        changed: list[dict[str, Any]] = []
        yield changed
        after = grades_of(assignment, among)
        for student_id in sorted(before.keys() | after.keys()):
            was, now = as_published(before.get(student_id)), as_published(after.get(student_id))
            if was != now:
                changed.append({"student_id": student_id, "before": was, "after": now})


@contextmanager
def changing(assignment: Assignment, among: Students = None) -> Iterator[list[dict[str, Any]]]:
    """As `watching_grades`, for a change of terms. Open runs' deadlines are brought up to date."""
    with watching_grades(assignment, among) as changed:
        yield changed
        assignment.revision += 1
        assignment.save()
        refresh_deadlines(assignment, among)


@contextmanager
def audited_change(assignment: Assignment, by: User, change: AssignmentChange) -> Iterator[None]:
    """Make a change, and log it and each grade that it changed, all in one transaction."""
    with transaction.atomic():
        with changing(assignment, [change.student_id] if change.student_id else None) as grades:
            title = assignment.title
            yield
        log_change(assignment, by, change, title)
        log_grades(assignment, by, change, grades)


@contextmanager
def changing_students(
    assignments: Iterable[Assignment], among: Students, by: User, cause: AssignmentChange
) -> Iterator[None]:
    """Make a change to students that can alter their terms or grades in several assignments."""
    with transaction.atomic():
        with ExitStack() as all_:
            watched = [(each, all_.enter_context(changing(each, among))) for each in assignments]
            yield
        for assignment, grades in watched:
            log_grades(assignment, by, cause, grades)


def log_change(assignment: Assignment, by: User, change: AssignmentChange, title: str) -> None:
    """`title` is what the assignment was called before the change."""
    about: dict[str, Any] = {"course": assignment.course, "by": by, "reason": change.reason}
    new_entry(
        change.kind, student_id=change.student_id, assignment=title, **about, **change.data
    ).save()


def log_grades(
    assignment: Assignment, by: User, cause: AssignmentChange, grades: list[dict[str, Any]]
) -> None:
    about: dict[str, Any] = {"course": assignment.course, "by": by, "reason": cause.reason}
    about |= {"assignment": assignment.title, "cause": cause.kind, "cause_data": cause.data}
    AuditEntry.objects.bulk_create(new_entry("grade_changed", **about, **each) for each in grades)
