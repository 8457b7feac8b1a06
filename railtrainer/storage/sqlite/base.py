"""Django's SQLite backend, with this process's transactions standing in a queue.

SQLite makes a writer that finds it busy sleep and try again, for up to 100 ms at a time. With
many pages writing, the journal's commit can lose every such race. A lock hands over at once.
"""

import threading
from typing import Any

from django.db.backends.sqlite3 import base

LONGEST_WAIT_S = 20
_TURN = threading.Lock()


class DatabaseWrapper(base.DatabaseWrapper):
    _has_turn = False

    def set_autocommit(self, autocommit: bool, *args: Any, **kwargs: Any) -> None:
        """`atomic` turns autocommit off to begin a transaction, and on again after it."""
        if not autocommit and not self._has_turn:
            # If the wait runs out, SQLite's own lock still decides.
            self._has_turn = _TURN.acquire(timeout=LONGEST_WAIT_S)
        try:
            super().set_autocommit(autocommit, *args, **kwargs)
        finally:
            if self.autocommit:
                self._give_up_turn()

    def close(self) -> None:
        try:
            super().close()
        finally:
            self._give_up_turn()

    def _give_up_turn(self) -> None:
        if self._has_turn:
            self._has_turn = False
            _TURN.release()
