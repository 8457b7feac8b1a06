"""Every change to an assignment. Each is audited, with any grade that it alters."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.courses.models import Adjustment, Assignment, AuditEntry, Course, Task
from railtrainer.exercises.catalogue import Entry
from railtrainer.runs.deadlines import refresh_deadlines
from railtrainer.runs.standing import grades_of

Tasks = Sequence[tuple[Entry, int]]


@contextmanager
def audited(assignment: Assignment, by: User, what: str, reason: str = "") -> Iterator[AuditEntry]:
    """Make a change under the assignment's lock, then log it and each grade that it changed."""
    with transaction.atomic():
        assignment.refresh_from_db(from_queryset=Assignment.objects.select_for_update())
        before = grades_of(assignment)
        entry = AuditEntry(
            course=assignment.course, by=by, what=f"{assignment}: {what}", reason=reason
        )
        yield entry
        assignment.revision += 1
        assignment.save()
        refresh_deadlines(assignment)
        entry.save()
        after = grades_of(assignment)
        AuditEntry.objects.bulk_create(
            AuditEntry(
                course=assignment.course,
                by=by,
                student_id=student,
                what=f"{assignment}: grade changed",
                before=str(before.get(student) or "no grade"),
                after=str(after.get(student) or "no grade"),
                reason=reason or what,
            )
            for student in sorted(before.keys() | after.keys())
            if str(before.get(student)) != str(after.get(student))
        )


@transaction.atomic
def create_assignment(*, course: Course, tasks: Tasks, **terms: Any) -> Assignment:
    assignment = Assignment.objects.create(course=course, **terms)
    _set_tasks(assignment, tasks)
    return assignment


def change_terms(
    *, assignment: Assignment, by: User, tasks: Tasks, terms: Mapping[str, Any]
) -> None:
    with audited(assignment, by, "terms changed") as entry:
        changed = [name for name, value in terms.items() if getattr(assignment, name) != value]
        entry.what += f" ({', '.join(name.replace('_', ' ') for name in changed) or 'exercises'})"
        for name in changed:
            setattr(assignment, name, terms[name])
        _set_tasks(assignment, tasks)


def adjust(
    *, assignment: Assignment, student: User, by: User, reason: str = "", **values: Any
) -> None:
    """Set one student's `extra_s`, `extra_attempts` or overriding `score`."""
    with audited(assignment, by, "adjusted", reason) as entry:
        own, _ = Adjustment.objects.update_or_create(
            assignment=assignment, user=student, defaults=values
        )
        override = "no override" if own.score is None else f"grade overridden to {own.score:g}"
        entry.student = student
        entry.what += (
            f" to {own.extra_s // 60} extra min, {own.extra_attempts} extra attempts, {override}"
        )


def extend(*, assignment: Assignment, by: User, minutes: int) -> None:
    """More time for everyone who is working, and for everyone yet to start."""
    with audited(assignment, by, f"extended by {minutes} min"):
        assignment.time_limit_s = assignment.time_limit_s and assignment.time_limit_s + minutes * 60
        _put_back(assignment, timedelta(minutes=minutes))


def pause(*, assignment: Assignment, by: User) -> None:
    with audited(assignment, by, "paused"):
        assignment.paused_at = assignment.paused_at or timezone.now()


def resume(*, assignment: Assignment, by: User) -> None:
    """Everyone has as long left as they had when it was paused."""
    with audited(assignment, by, "resumed"):
        if assignment.paused_at:
            lost = timezone.now() - assignment.paused_at
            open_runs = assignment.runs.filter(finished_at=None)
            open_runs.update(added_s=F("added_s") + lost.total_seconds())
            _put_back(assignment, lost)
            assignment.paused_at = None


def show_results(*, assignment: Assignment, by: User, shown: bool) -> None:
    with audited(assignment, by, "results released" if shown else "results hidden"):
        assignment.hides_results = not shown


@transaction.atomic
def withdraw(*, assignment: Assignment) -> None:
    """Raises ProtectedError if a real student has started it."""
    assignment.runs.exclude(user__stands_in_for=None).delete()
    assignment.delete()


def _put_back(assignment: Assignment, delay: timedelta) -> None:
    """A due time that has passed stays, or work already marked late would no longer be."""
    if assignment.due_at and assignment.due_at > (assignment.paused_at or timezone.now()):
        assignment.due_at += delay
    assignment.closes_at = assignment.closes_at and assignment.closes_at + delay


def _set_tasks(assignment: Assignment, tasks: Tasks) -> None:
    present = list(assignment.tasks.all())
    if [task.exercise_id for task in present] != [entry.id for entry, _ in tasks]:
        assignment.runs.exclude(user__stands_in_for=None).delete()
        assignment.tasks.all().delete()
        present = [
            Task(assignment=assignment, exercise_id=e.id, title=e.title, simulator=e.simulator)
            for e, _ in tasks
        ]
    for task, (_, weight) in zip(present, tasks, strict=True):
        task.weight = weight
        task.save()
