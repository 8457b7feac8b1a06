"""What is done to a SQLite database when the server starts and stops."""

import logging
import sqlite3

from django.db import Error as DatabaseError
from django.db import connection

logger = logging.getLogger(__name__)

# The journal's commit uses UPDATE ... FROM.
OLDEST_SQLITE = (3, 33)


def why_sqlite_is_too_old() -> str | None:
    if connection.vendor != "sqlite" or sqlite3.sqlite_version_info >= OLDEST_SQLITE:
        return None
    return (
        f"This Python has SQLite {sqlite3.sqlite_version}, and Railtrainer needs "
        f"{'.'.join(map(str, OLDEST_SQLITE))} or later. Install a newer Python, or use PostgreSQL."
    )


def checkpoint() -> None:
    """Move the whole write-ahead log into the main file, so that it can be copied alone."""
    if connection.vendor != "sqlite":
        return
    try:
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
            problem = "another program is using it" if cursor.fetchone()[0] else ""
    except DatabaseError as error:
        problem = str(error)
    connection.close()
    if problem:
        logger.warning("The database still needs its -wal file, because %s.", problem)
