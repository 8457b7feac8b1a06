"""Finishing a run from outside, when it has no connection to do that itself."""

import logging

from django.db import Error as DatabaseError
from django.utils import timezone

from railtrainer.runs import notifications
from railtrainer.runs.journal import as_last_read, closing_fields, rebuild, untouched_field
from railtrainer.runs.models import Ending, Run
from railtrainer.runs.shared_endings import finish_seat

logger = logging.getLogger(__name__)


def finish(*, run: Run, ending: Ending) -> None:
    """Mark what the journal holds. From then on the database refuses any socket's writes.

    The marking holds no lock. If the run was written or revised meanwhile, it is marked again,
    or left open if it has been given more time.
    """
    while True:
        run.refresh_from_db()
        in_time = run.deadline is None or run.deadline > timezone.now()
        if run.finished_at or (ending == Ending.DEADLINE and in_time):
            return
        if run.shared_as:
            finish_seat(run=run, ending=ending)
            continue
        try:
            unmarked = ending in (Ending.RESTARTED, Ending.BROKEN)
            fields = closing_fields(None if unmarked else rebuild(run), ending)
        except DatabaseError:
            raise
        except Exception:
            logger.exception("Run %s could not be replayed", run.pk)
            fields = closing_fields(None, Ending.BROKEN)
        fields |= untouched_field(run, has_acted=run.journal.exclude(seq=None).exists())
        if as_last_read(run).update(**fields):
            notifications.announce([notifications.run_topic(run.pk)])
