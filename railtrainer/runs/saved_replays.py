"""Saving what a marked run's screen showed, so that a corrected core cannot change its replay.

A thread does this shortly after each run ends, in a child process, away from the live runs.
"""

import logging
from collections.abc import Collection, Sequence
from datetime import timedelta
from uuid import UUID

from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.utils import timezone

from railtrainer.jobs.background import repeat
from railtrainer.jobs.isolation import run_isolated
from railtrainer.runs.journal import stored_runs
from railtrainer.runs.models import Run, SavedReplay
from simulators.grading.replays import PackedReplay, pack_replays

logger = logging.getLogger(__name__)

LOOK_EVERY_S = 15
RUNS_AT_A_TIME = 25
# A whole exam may have just ended, and its students' pages come first.
WAIT = timedelta(seconds=30)


def saved_replay(run: Run) -> SavedReplay:
    """A marked run's replay. It is made now if the thread has not yet come to it."""
    saved = SavedReplay.objects.filter(run=run).first()
    if saved is None:
        ((_, stored),) = stored_runs([run.pk])
        (saved,) = _save([run], pack_replays([stored]))
    return saved


def save_replays(ids: Collection[UUID]) -> None:
    pairs = stored_runs(ids)
    made = run_isolated(pack_replays, [each for _, each in pairs], seconds=300, megabytes=1000)
    _save([run for run, _ in pairs], made)


def runs_without_a_replay(leaving_out: Collection[UUID] = ()) -> list[UUID]:
    """The newest first. After an upgrade, older runs follow."""
    waiting = Run.objects.filter(has_saved_replay=False, score__isnull=False)
    due = waiting.filter(finished_at__lt=timezone.now() - WAIT).exclude(pk__in=leaving_out)
    return list(due.order_by("-finished_at").values_list("pk", flat=True)[:RUNS_AT_A_TIME])


def keep_saving_replays() -> None:
    # Runs that failed. They are tried again when the server next starts, or when they are opened.
    given_up: set[UUID] = set()
    repeat(lambda: _save_all_that_wait(given_up), every_s=LOOK_EVERY_S, name="save replays")


def _save(runs: Sequence[Run], made: Sequence[PackedReplay]) -> list[SavedReplay]:
    pairs = zip(runs, made, strict=True)
    saved = [SavedReplay(run=run, data=each.data, differs=each.differs) for run, each in pairs]
    with transaction.atomic():
        # A run may have been reopened or erased while its replay was made.
        stored = Run.objects.select_for_update().filter(pk__in=[run.pk for run in runs])
        ends = dict(stored.values_list("pk", "finished_at"))
        true = [
            each
            for each in saved
            if each.run.finished_at and ends.get(each.pk) == each.run.finished_at
        ]
        SavedReplay.objects.bulk_create(true, ignore_conflicts=True)
        Run.objects.filter(pk__in=[each.pk for each in true]).update(has_saved_replay=True)
    return saved


def _save_all_that_wait(given_up: set[UUID]) -> None:
    while ids := runs_without_a_replay(given_up):
        given_up |= _save_those_that_can_be(ids)
    connection.close()


def _save_those_that_can_be(ids: list[UUID]) -> set[UUID]:
    """Returns the runs that failed."""
    try:
        save_replays(ids)
    except DatabaseError:
        raise
    except Exception as error:
        if len(ids) > 1:
            return {failed for each in ids for failed in _save_those_that_can_be([each])}
        logger.warning("The replay of run %s could not be saved: %r", ids[0], error)
        return set(ids)
    return set()
