"""Work on a thread of its own. Its progress is kept in the database."""

import logging
import threading
import time
from collections.abc import Callable

from django.db import connection, transaction

logger = logging.getLogger(__name__)


def in_background(work: Callable[[], object]) -> None:
    """Start `work` on a thread of its own, once the present transaction has committed."""

    def run() -> None:
        try:
            work()
        finally:
            connection.close()

    transaction.on_commit(threading.Thread(target=run, daemon=True).start)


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
