"""Auditing a change that is given as a sentence, and not as a kind and its data."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment
from railtrainer.courses.audit import new_entry
from railtrainer.courses.models import AuditEntry
from railtrainer.grades.audit import changing


@contextmanager
def audited(assignment: Assignment, by: User, what: str, reason: str = "") -> Iterator[AuditEntry]:
    with transaction.atomic():
        with changing(assignment) as grades:
            course = assignment.course
            entry = AuditEntry(course=course, by=by, what=f"{assignment}: {what}", reason=reason)
            yield entry
        entry.save()
        for each in grades:
            each |= {"reason": reason or what, "assignment": assignment.title}
            new_entry("grade_changed", course=course, by=by, **each).save()
