"""Ending a shared run, or one of its seats.

A seat's run takes a copy of the shared journal so far. From then on it stands by itself.
"""

import logging
from collections.abc import Sequence
from typing import Any

from django.db import Error as DatabaseError
from django.db import transaction
from django.db.models import QuerySet

from railtrainer.runs import notifications
from railtrainer.runs.journal import (
    JournalRow,
    as_json,
    closing_fields,
    journal_of,
    rows_of,
    source_of,
)
from railtrainer.runs.models import Ending, EntryKind, JournalEntry, Run, RunMode
from simulators.grading.sharing import SeatPlay, SharedPlay, Stop

logger = logging.getLogger(__name__)


def finish_shared(*, line: Run, ending: Ending) -> None:
    """Its journal is closed first, so that each seat is marked on all that was acknowledged."""
    with transaction.atomic():
        if Run.objects.filter(pk=line.pk, finished_at=None).update(**closing_fields(None, ending)):
            line.interventions.all().delete()
    line.refresh_from_db()
    _finish_seats(line, list(_open_seats(line)), Ending(line.ending))
    notifications.announce([notifications.run_topic(line.pk)])


def finish_seat(*, run: Run, ending: Ending) -> None:
    line = source_of(run)
    if line is run:
        # The shared run has been deleted, with the account of the instructor who opened it.
        store_seat(run, [], closing_fields(None, Ending.BROKEN))
    else:
        _finish_seats(line, [run], ending)
        finish_if_empty(line)


def finish_if_empty(line: Run) -> None:
    """A line that has begun ends when its last student has."""
    if Run.objects.filter(pk=line.pk, clock_ms__gt=0).exists() and not _open_seats(line).exists():
        finish_shared(line=line, ending=Ending.COMPLETED)


def finish_left_seats() -> None:
    """The server may have been killed between ending a line and marking its seats."""
    left = Run.objects.filter(finished_at=None, seat__shared__run__finished_at__isnull=False)
    for line in Run.objects.filter(sharing__seats__run__in=left).distinct():
        finish_shared(line=line, ending=Ending(line.ending))


def delete_lost_lines() -> None:
    """A line is left with no exercise when its assignment is withdrawn or given other ones."""
    Run.objects.filter(mode=RunMode.SHARED, sharing=None).delete()


def seat_fields(play: SeatPlay, ending: Ending) -> dict[str, Any]:
    return closing_fields(play, ending) | {"clock_ms": play.now_ms}


def store_seat(run: Run, rows: Sequence[JournalRow], fields: dict[str, Any]) -> None:
    """Finish a seat's run, unless it has finished already. `rows` are what it was marked on."""
    entries, own, seat = [], 0, run.shared_as
    for row in (each for each in rows if each.kind == EntryKind.ACTION):
        data = row.data
        is_own = (data.get("seat"), data.get("by")) == (seat, "student")
        own += is_own
        copied = row._replace(seq=own if is_own else None, order_id=None)
        entries.append(JournalEntry(run=run, **copied._asdict()))
    with transaction.atomic():
        if Run.objects.filter(pk=run.pk, finished_at=None).update(**fields, is_untouched=not own):
            JournalEntry.objects.bulk_create(entries)
            notifications.announce([notifications.run_topic(run.pk)])


def _open_seats(line: Run) -> QuerySet[Run]:
    return Run.objects.filter(seat__shared=line.pk, finished_at=None)


def _finish_seats(line: Run, runs: Sequence[Run], ending: Ending) -> None:
    if not runs:
        return
    rows = rows_of(line)
    try:
        shared = None if ending == Ending.BROKEN else _replayed(line, rows, ending)
        marked = [seat_fields(shared.view(r.shared_as), ending) if shared else {} for r in runs]
    except DatabaseError:
        raise
    except Exception:
        logger.exception("Shared run %s could not be replayed", line.pk)
        marked = [{} for _ in runs]
    for run, fields in zip(runs, marked, strict=True):
        store_seat(run, rows, fields or closing_fields(None, Ending.BROKEN))


def _replayed(line: Run, rows: list[JournalRow], ending: Ending) -> SharedPlay:
    """Unless the student chose to end, `rows` gets one more, which says so."""
    if ending != Ending.HANDED_IN:
        at_ms = max([line.clock_ms, *(row.at_ms for row in rows[-1:])])
        rows.append(JournalRow(EntryKind.ACTION, at_ms, as_json(Stop())))
    play = journal_of(line, rows).replayed()
    assert isinstance(play, SeatPlay)
    return play.shared
