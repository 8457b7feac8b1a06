"""Django's SQLite backend, with all writers standing in a queue.

SQLite makes a writer that finds it busy sleep and try again, for up to 100 ms at a time. With
many pages writing, the journal's commit can lose every such race. A lock hands over at once.
"""

import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

from django.db.backends.sqlite3 import base

if sys.platform != "win32":
    import fcntl

LONGEST_WAIT_S = 20
WRITES = ("INSERT", "UPDATE", "DELETE")
_TURN = threading.Lock()


@cache
def _lock_file(database: str) -> int:
    return os.open(f"{database}-turn", os.O_CREAT | os.O_RDONLY, 0o600)


class DatabaseWrapper(base.DatabaseWrapper):
    _has_turn = False

    def __init__(self, settings_dict: dict[str, Any], alias: str = "default") -> None:
        super().__init__(settings_dict, alias)
        self.execute_wrappers.append(self._execute_in_turn)

    def set_autocommit(self, autocommit: bool, *args: Any, **kwargs: Any) -> None:
        """`atomic` turns autocommit off to begin a transaction, and on again after it."""
        if not autocommit:
            self._wait_for_turn()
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

    def _execute_in_turn(self, execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
        """A write outside a transaction stands in the queue too."""
        if self._has_turn or not self.autocommit or not sql.startswith(WRITES):
            return execute(sql, *arguments)
        self._wait_for_turn()
        try:
            return execute(sql, *arguments)
        finally:
            self._give_up_turn()

    def _wait_for_turn(self) -> None:
        # If the wait runs out, SQLite's own lock still decides.
        if not self._has_turn and _TURN.acquire(timeout=LONGEST_WAIT_S):
            self._has_turn = True
            self._lock_other_processes_out(True)

    def _give_up_turn(self) -> None:
        if self._has_turn:
            self._has_turn = False
            self._lock_other_processes_out(False)
            _TURN.release()

    def _lock_other_processes_out(self, locked: bool) -> None:
        """The system frees the lock if this process dies. Windows has only SQLite's own retries."""
        if sys.platform == "win32" or self.is_in_memory_db():
            return
        # Some network drives have no such locks. Only speed depends on this one.
        with suppress(OSError):
            file = _lock_file(str(self.settings_dict["NAME"]))
            fcntl.flock(file, fcntl.LOCK_EX if locked else fcntl.LOCK_UN)
