"""What an instructor decides for one student: their own terms, their grade, or one run's fate."""

from typing import Any

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Adjustment, Assignment
from railtrainer.grades.audit import AssignmentChange, audited_change
from railtrainer.runs.models import Run
from railtrainer.web.errors import NotNowError


def adjust(
    *, assignment: Assignment, student: User, by: User, reason: str = "", **values: Any
) -> None:
    """Set any of one student's `extra_s`, `extra_attempts`, overriding `score` and `is_excused`,
    or their own `opens_at`, `due_at` and `closes_at`.
    """
    change = AssignmentChange("adjusted", reason=reason, student_id=student.pk)
    if values.keys() & {"opens_at", "closes_at"}:
        values["ended_at"] = None
    with audited_change(assignment, by, change):
        own, _ = Adjustment.objects.update_or_create(
            assignment=assignment, user=student, defaults=values
        )
        names = ("extra_s", "extra_attempts", "score", "is_excused")
        change.data = {name: getattr(own, name) for name in names}
        change.data["has_own_times"] = own.has_times


def decide_run(*, run: Run, by: User, counts: bool, reason: str = "") -> None:
    """A run that does not count gives no grade and uses no attempt. Its marks are kept."""
    assert run.assignment
    kind = "run_counted" if counts else "run_not_counted"
    change = AssignmentChange(kind, {"exercise": run.title}, reason, run.user_id)
    with audited_change(run.assignment, by, change):
        marked = Run.objects.filter(pk=run.pk, score__isnull=False)
        if not marked.update(is_void=not counts, awaits_decision=False):
            raise NotNowError("That run has no marks, so there is nothing to decide.")
