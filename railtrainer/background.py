"""Work that outlasts the request that asked for it. Its progress is kept in the database."""

import threading
from collections.abc import Callable

from django.db import connection, transaction


def in_background(work: Callable[[], object]) -> None:
    """Start `work` on a thread of its own, once the present transaction has committed."""

    def run() -> None:
        try:
            work()
        finally:
            connection.close()

    transaction.on_commit(threading.Thread(target=run, daemon=True).start)
