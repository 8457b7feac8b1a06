"""Finishing exams whose students have not come back."""

import logging
import threading
import time
from datetime import timedelta

from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from railtrainer.runs.attempts import finish
from railtrainer.runs.models import Ending, Run

logger = logging.getLogger(__name__)

CHECK_EVERY_S = 2
# A connected run finishes itself at its deadline, with its clock up to date. Let it go first.
GRACE = timedelta(seconds=2)


def finish_overdue(runs: QuerySet[Run]) -> None:
    for run in runs.filter(finished_at=None, deadline__lte=timezone.now() - GRACE).only("pk"):
        try:
            finish(run=run, ending=Ending.DEADLINE)
        except Exception:
            logger.exception("Run %s is past its deadline but could not be marked", run.pk)


def watch_deadlines() -> None:
    threading.Thread(target=_watch, name="deadlines", daemon=True).start()


def _watch() -> None:
    while True:
        time.sleep(CHECK_EVERY_S)
        try:
            finish_overdue(Run.objects.all())
        except Exception:
            logger.exception("Could not look for overdue exams")
            connection.close()
