"""Changing an assignment so that the audit log shows each grade that the change alters."""

from collections.abc import Iterator
from contextlib import contextmanager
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


@contextmanager
def changing(assignment: Assignment) -> Iterator[list[dict[str, Any]]]:
    """Make a change under the assignment's lock, and bring its open runs' deadlines up to date.

    The list is filled at the end with the `student_id`, `before` and `after` of each grade that
    has changed.
    """
    with transaction.atomic():
        assignment.refresh_from_db(from_queryset=Assignment.objects.select_for_update())
        before = grades_of(assignment)
        changed: list[dict[str, Any]] = []
        yield changed
        assignment.revision += 1
        assignment.save()
        refresh_deadlines(assignment)
        after = grades_of(assignment)
        for student_id in sorted(before.keys() | after.keys()):
            was, now = as_published(before.get(student_id)), as_published(after.get(student_id))
            if was != now:
                changed.append({"student_id": student_id, "before": was, "after": now})


@contextmanager
def audited_change(assignment: Assignment, by: User, change: AssignmentChange) -> Iterator[None]:
    """Make a change, and log it and each grade that it changed, all in one transaction."""
    with transaction.atomic():
        with changing(assignment) as grades:
            title = assignment.title
            yield
        about: dict[str, Any] = {"course": assignment.course, "by": by, "reason": change.reason}
        entry = new_entry(
            change.kind, student_id=change.student_id, assignment=title, **about, **change.data
        )
        about |= {"assignment": assignment.title, "cause": change.kind, "cause_data": change.data}
        effects = [new_entry("grade_changed", **about, **each) for each in grades]
        AuditEntry.objects.bulk_create([entry, *effects])
