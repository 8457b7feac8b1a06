"""Changes to an assignment that is already set. Each is audited, with any grade that it alters."""

from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any

from django.db.models import F, Q
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment, Times
from railtrainer.assignments.setting import Tasks, set_tasks
from railtrainer.grades.audit import AssignmentChange, audited_change
from railtrainer.web.errors import NotNowError


def change_terms(
    *, assignment: Assignment, by: User, tasks: Tasks, terms: Mapping[str, Any]
) -> None:
    change = AssignmentChange("terms_changed")
    with audited_change(assignment, by, change):
        changed = [name for name, value in terms.items() if getattr(assignment, name) != value]
        change.data["terms"] = changed
        for name in changed:
            setattr(assignment, name, terms[name])
        if "closes_at" in changed:
            assignment.ended_at = None
        if "time_limit_s" in changed:
            assignment.extended_s = 0
        assignment.were_results_released |= "hides_results" in changed and _has_runs(assignment)
        if assignment.is_draft and _has_runs(assignment):
            raise NotNowError("A student has just started it, so it cannot become a draft.")
        set_tasks(assignment, tasks)


def extend(*, assignment: Assignment, by: User, minutes: int) -> None:
    """More time for everyone who is working, and for everyone yet to start."""
    with audited_change(assignment, by, AssignmentChange("extended", {"minutes": minutes})):
        assignment.time_limit_s = assignment.time_limit_s and assignment.time_limit_s + minutes * 60
        assignment.extended_s += minutes * 60
        _put_back(assignment, timedelta(minutes=minutes), _all_times(assignment))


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
            now = timezone.now()
            _put_back(assignment, lost, [t for t in _all_times(assignment) if t.has_opened(now)])
            assignment.paused_at = None


def show_results(*, assignment: Assignment, by: User, shown: bool) -> None:
    change = AssignmentChange("results_released" if shown else "results_hidden")
    with audited_change(assignment, by, change):
        assignment.were_results_released |= shown and assignment.hides_results
        assignment.hides_results = not shown


def publish(*, assignment: Assignment, by: User) -> None:
    """Let students see a draft."""
    with audited_change(assignment, by, AssignmentChange("published")):
        assignment.is_draft = False


def set_section_times(*, assignment: Assignment, section: str, by: User, **times: Any) -> None:
    """Set any of a section's own `opens_at`, `due_at` and `closes_at`."""
    change = AssignmentChange("section_times_changed", {"section": section})
    with audited_change(assignment, by, change):
        assignment.section_times.update_or_create(
            section=section, defaults=times | {"ended_at": None}
        )


def end_exam(*, assignment: Assignment, by: User) -> None:
    """Every open run is marked as it stands. A sitting that has not yet opened is left alone."""
    with audited_change(assignment, by, AssignmentChange("ended")):
        now, assignment.paused_at = timezone.now(), None
        for times in _all_times(assignment):
            if times.has_opened(now) and not times.ended_at:
                times.ended_at = now
                times.save()
        assignment.runs.filter(finished_at=None).update(own_deadline=now)


def undo_ending(*, assignment: Assignment, by: User) -> None:
    """Students who have an attempt left can start again, until their closing time."""
    with audited_change(assignment, by, AssignmentChange("opened_again")):
        assignment.ended_at = None
        assignment.section_times.update(ended_at=None)
        assignment.adjustments.update(ended_at=None)


def _has_runs(assignment: Assignment) -> bool:
    return assignment.runs.filter(user__stands_in_for=None).exists()


def _all_times(assignment: Assignment) -> list[Times]:
    own = Q(opens_at__isnull=False) | Q(due_at__isnull=False) | Q(closes_at__isnull=False)
    return [assignment, *assignment.section_times.filter(own), *assignment.adjustments.filter(own)]


def _put_back(assignment: Assignment, delay: timedelta, all_times: Iterable[Times]) -> None:
    """A due time that has passed stays, or work already marked late would no longer be."""
    for times in all_times:
        if times.due_at and times.due_at > (assignment.paused_at or timezone.now()):
            times.due_at += delay
        times.closes_at = times.closes_at and times.closes_at + delay
        times.save()
    reopened = assignment.runs.filter(
        finished_at=None, own_deadline__gt=assignment.paused_at or timezone.now()
    )
    reopened.update(own_deadline=F("own_deadline") + delay)
