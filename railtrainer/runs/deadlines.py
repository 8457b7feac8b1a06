"""Keeping runs' deadlines true to their terms, and finishing runs that are past them."""

from collections.abc import Collection
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from railtrainer.assignments.models import Assignment
from railtrainer.assignments.terms import Terms
from railtrainer.jobs.background import repeat
from railtrainer.runs.finishing import finish
from railtrainer.runs.journal import revise
from railtrainer.runs.models import Ending, Run

CHECK_EVERY_S = 2
# A connected run finishes itself at its deadline, with its clock up to date. Let it go first.
GRACE = timedelta(seconds=8)


def refresh_deadlines(assignment: Assignment, among: Collection[int] | None = None) -> None:
    """Give each open run the deadline that its student's terms now give."""
    adjustments = {each.user_id: each for each in assignment.adjustments.all()}
    open_runs = assignment.runs.filter(finished_at=None)
    if among is not None:
        open_runs = open_runs.filter(user__in=among)
    revise(open_runs)
    runs = list(open_runs.only("assignment", "user", "started_at", "added_s"))
    for run in runs:
        terms = Terms(assignment, adjustments.get(run.user_id))
        run.deadline, run.held_left_s = terms.deadline(run.started_at, run.added_s), None
        if run.deadline and assignment.paused_at and run.deadline > assignment.paused_at:
            run.held_left_s = (run.deadline - assignment.paused_at).total_seconds()
            run.deadline = None
    Run.objects.bulk_update(runs, ["deadline", "held_left_s"], batch_size=200)


def finish_overdue(runs: QuerySet[Run]) -> None:
    for run in runs.filter(finished_at=None, deadline__lte=timezone.now() - GRACE):
        finish(run=run, ending=Ending.DEADLINE)


def watch_deadlines() -> None:
    repeat(
        lambda: finish_overdue(Run.objects.all()),
        every_s=CHECK_EVERY_S,
        name="finish the runs that are overdue",
    )
