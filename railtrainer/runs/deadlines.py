"""Keeping runs' deadlines true to their terms, and finishing runs that are past them."""

from collections.abc import Collection
from datetime import timedelta

from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from railtrainer.assignments.models import Assignment
from railtrainer.assignments.terms import ClassTerms
from railtrainer.jobs.background import repeat
from railtrainer.runs.finishing import finish
from railtrainer.runs.journal import revise
from railtrainer.runs.models import Ending, Run
from railtrainer.runs.shared_endings import delete_lost_lines, finish_left_seats

CHECK_EVERY_S = 2
# A connected run finishes itself at its deadline, with its clock up to date. Let it go first.
GRACE = timedelta(seconds=8)


def refresh_deadlines(assignment: Assignment, among: Collection[int] | None = None) -> None:
    """Give each open run the deadline that its student's terms now give."""
    open_runs = assignment.runs.filter(finished_at=None)
    if among is not None:
        open_runs = open_runs.filter(user__in=among)
    revise(open_runs)
    terms, paused_at, rows = ClassTerms([assignment], among), assignment.paused_at, []
    names = ("pk", "user", "started_at", "added_s", "own_deadline", "deadline", "held_left_s")
    for pk, user_id, started_at, added_s, own, *before in open_runs.values_list(*names):
        deadline = own or terms.of(user_id, assignment).deadline(started_at, added_s)
        held_left_s = None
        if deadline and paused_at and deadline > paused_at:
            held_left_s = (deadline - paused_at).total_seconds()
            deadline = None
        if [deadline, held_left_s] != before:
            key = pk if connection.features.has_native_uuid_field else pk.hex
            rows.append((connection.ops.adapt_datetimefield_value(deadline), held_left_s, key))
    # `bulk_update` takes several times as long, and every live run waits for this transaction.
    with connection.cursor() as cursor:
        cursor.executemany(
            "UPDATE runs_run SET deadline = %s, held_left_s = %s WHERE id = %s", rows
        )


def finish_overdue(runs: QuerySet[Run]) -> None:
    for run in runs.filter(finished_at=None, deadline__lte=timezone.now() - GRACE):
        finish(run=run, ending=Ending.DEADLINE)


def watch_deadlines() -> None:
    repeat(
        lambda: finish_overdue(Run.objects.all()),
        every_s=CHECK_EVERY_S,
        name="finish the runs that are overdue",
    )
    repeat(finish_left_seats, every_s=10 * CHECK_EVERY_S, name="finish the seats of ended lines")
    repeat(delete_lost_lines, every_s=3600, name="delete lines with no exercise")
