"""Changes to an assignment that is already set. Each is audited, with any grade that it alters."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from django.db.models import F
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment
from railtrainer.assignments.setting import Tasks, set_tasks
from railtrainer.grades.audit import AssignmentChange, audited_change


def change_terms(
    *, assignment: Assignment, by: User, tasks: Tasks, terms: Mapping[str, Any]
) -> None:
    change = AssignmentChange("terms_changed")
    with audited_change(assignment, by, change):
        changed = [name for name, value in terms.items() if getattr(assignment, name) != value]
        change.data["terms"] = changed
        for name in changed:
            setattr(assignment, name, terms[name])
        set_tasks(assignment, tasks)


def extend(*, assignment: Assignment, by: User, minutes: int) -> None:
    """More time for everyone who is working, and for everyone yet to start."""
    with audited_change(assignment, by, AssignmentChange("extended", {"minutes": minutes})):
        assignment.time_limit_s = assignment.time_limit_s and assignment.time_limit_s + minutes * 60
        _put_back(assignment, timedelta(minutes=minutes))


def pause(*, assignment: Assignment, by: User) -> None:
    with audited_change(assignment, by, AssignmentChange("paused")):
        assignment.paused_at = assignment.paused_at or timezone.now()


def resume(*, assignment: Assignment, by: User) -> None:
    """Everyone has as long left as they had when it was paused."""
    with audited_change(assignment, by, AssignmentChange("resumed")):
        if assignment.paused_at:
            lost = timezone.now() - assignment.paused_at
            open_runs = assignment.runs.filter(finished_at=None)
            open_runs.update(added_s=F("added_s") + lost.total_seconds())
            _put_back(assignment, lost)
            assignment.paused_at = None


def show_results(*, assignment: Assignment, by: User, shown: bool) -> None:
    change = AssignmentChange("results_released" if shown else "results_hidden")
    with audited_change(assignment, by, change):
        assignment.hides_results = not shown


def _put_back(assignment: Assignment, delay: timedelta) -> None:
    """A due time that has passed stays, or work already marked late would no longer be."""
    if assignment.due_at and assignment.due_at > (assignment.paused_at or timezone.now()):
        assignment.due_at += delay
    assignment.closes_at = assignment.closes_at and assignment.closes_at + delay
