"""Work that goes on after its page has been sent, or that needs no page."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from django.db import connection, transaction

from railtrainer.jobs.control import JobStoppedError
from railtrainer.jobs.models import Lane
from railtrainer.jobs.queue import join_queue
from railtrainer.jobs.runner import Ticket

logger = logging.getLogger(__name__)


def in_background(work: Callable[[], object]) -> None:
    """Start `work` on a thread of its own, once the present transaction has committed."""

    def run() -> None:
        try:
            work()
        finally:
            connection.close()

    transaction.on_commit(threading.Thread(target=run, daemon=True).start)


def start_job(work: Callable[[], object], *, owner_id: int, title: str, key: str) -> None:
    """Queue `work`, as part of the present transaction. Raises JobStoppedError if it cannot be.

    If it is cancelled or its process dies, it is not started again. `is_under_way(key)` says so.
    """
    job = join_queue(owner_id=owner_id, title=title, lane=Lane.MARKING, key=key)

    def run() -> None:
        ticket = Ticket(job)
        try:
            ticket.turn.result()
            with ticket.control.in_force(), suppress(JobStoppedError):
                ticket.control.check()
                work()
        finally:
            ticket.end()

    in_background(run)


def repeat(work: Callable[[], object], *, every_s: float, name: str) -> None:
    """Do `work` again and again for as long as the process lives, even if it sometimes fails."""

    def run() -> None:
        while True:
            time.sleep(every_s)
            try:
                work()
            except Exception as error:
                logger.warning("Could not %s: %s", name, error)
                connection.close()

    threading.Thread(target=run, name=name, daemon=True).start()
