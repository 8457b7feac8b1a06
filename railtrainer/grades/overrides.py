"""One student's own terms in an assignment: extra time, extra attempts or an overriding grade."""

from typing import Any

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Adjustment, Assignment
from railtrainer.grades.audit import AssignmentChange, audited_change


def adjust(
    *, assignment: Assignment, student: User, by: User, reason: str = "", **values: Any
) -> None:
    """Set one student's `extra_s`, `extra_attempts` or overriding `score`."""
    change = AssignmentChange("adjusted", reason=reason, student_id=student.pk)
    with audited_change(assignment, by, change):
        own, _ = Adjustment.objects.update_or_create(
            assignment=assignment, user=student, defaults=values
        )
        change.data = {name: getattr(own, name) for name in ("extra_s", "extra_attempts", "score")}
