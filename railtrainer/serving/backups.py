"""Backing up and restoring, while the server runs.

A backup is always one SQLite file, whichever database it came from. A restore migrates a copy of
that file and then copies its rows, so any later version reads it, into either database.
"""

import secrets
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.db.migrations.executor import MigrationExecutor
from django.db.models import F
from django.utils import timezone

from railtrainer.runs import notifications
from railtrainer.runs.models import Run

ROWS_AT_A_TIME = 500
SCRATCH = "scratch"


class BackupError(Exception):
    """The message says what is wrong with the file."""


def back_up(target: Path) -> None:
    """Write one consistent moment of the database. A half-written file never has the name."""
    if target.exists():
        raise BackupError(f"{target} exists already, and was left as it is.")
    partial = target.with_name(f"{target.name}.partial")
    partial.unlink(missing_ok=True)
    partial.touch(mode=0o600)
    try:
        if connection.vendor == "sqlite":
            _copy_file(Path(connection.settings_dict["NAME"]), partial)
        else:
            with _migrated(partial), transaction.atomic(), connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
                _copy_rows(DEFAULT_DB_ALIAS, SCRATCH)
        partial.replace(target)
    except sqlite3.Error as error:
        raise BackupError(f"The backup could not be written: {error}.") from None
    finally:
        partial.unlink(missing_ok=True)


def back_up_beside_the_data(occasion: str) -> Path:
    folder: Path = settings.DATA_DIR / "backups"
    folder.mkdir(exist_ok=True)
    target = folder / f"{occasion}-{timezone.now():%Y%m%d-%H%M%S}-{secrets.token_hex(2)}.sqlite3"
    back_up(target)
    return target


def restore(source: Path) -> None:
    """Replace every row with the backup's, in one transaction."""
    if not source.is_file():
        raise BackupError(f"There is no file {source}.")
    with tempfile.TemporaryDirectory() as folder:
        working = Path(folder, "restoring.sqlite3")
        try:
            _copy_file(source, working)
            _check(working)
        except sqlite3.Error as error:
            raise BackupError(f"{source} is not a Railtrainer backup: {error}.") from None
        with _migrated(working):
            # A socket that is open now knows of things that the backup does not. No epoch that
            # one could hold may be valid afterwards.
            never_used = int(timezone.now().timestamp() * 1000)
            Run.objects.using(SCRATCH).update(epoch=F("epoch") + never_used, seen_at=None)
            were_open = list(Run.objects.exclude(seen_at=None).values_list("pk", flat=True))
            _copy_rows(SCRATCH, DEFAULT_DB_ALIAS)
            notifications.announce([notifications.run_topic(each) for each in were_open])


def needs_upgrade() -> bool:
    """Whether the database holds an earlier version's tables."""
    executor = MigrationExecutor(connection)
    pending = executor.migration_plan(executor.loader.graph.leaf_nodes())
    return bool(pending and executor.loader.applied_migrations)


def _copy_file(source: Path, target: Path) -> None:
    with (
        closing(sqlite3.connect(source, timeout=20)) as old,
        closing(sqlite3.connect(target)) as new,
    ):
        old.backup(new)
        new.execute("PRAGMA journal_mode=DELETE")


def _check(path: Path) -> None:
    with closing(sqlite3.connect(path)) as database:
        if database.execute("PRAGMA integrity_check").fetchone() != ("ok",):
            raise sqlite3.DatabaseError("it is damaged")
        database.execute("SELECT 1 FROM runs_run")
        applied = set(database.execute("SELECT app, name FROM django_migrations"))
    if applied - set(MigrationExecutor(connection).loader.graph.nodes):
        raise BackupError("That backup is from a later version of Railtrainer. Upgrade first.")


@contextmanager
def _migrated(path: Path) -> Iterator[None]:
    """Open a SQLite file as the scratch database, with today's tables."""
    given: Any = {DEFAULT_DB_ALIAS: {"ENGINE": "django.db.backends.sqlite3", "NAME": path}}
    # It is not put in the settings, so that it exists for this thread alone.
    filled = connections.configure_settings(given)[DEFAULT_DB_ALIAS]
    connections[SCRATCH] = DatabaseWrapper(filled, SCRATCH)
    try:
        call_command("migrate", database=SCRATCH, interactive=False, verbosity=0)
        yield
    finally:
        connections[SCRATCH].close()
        del connections[SCRATCH]


def _copy_rows(source: str, target: str) -> None:
    """By SQL, as the ORM would stamp today's date on every row that records when it was made."""
    database = connections[target]
    quoted = database.ops.quote_name
    models = apps.get_models(include_auto_created=True)
    with transaction.atomic(using=target), database.cursor() as cursor:
        tables = [quoted(model._meta.db_table) for model in models]
        if database.vendor == "postgresql":
            cursor.execute(f"LOCK TABLE {', '.join(tables)} IN EXCLUSIVE MODE")
        for table in tables:
            cursor.execute(f"DELETE FROM {table}")
        for model, table in zip(models, tables, strict=True):
            fields = model._meta.concrete_fields
            columns = ", ".join(quoted(str(field.column)) for field in fields)
            insert = f"INSERT INTO {table} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
            rows = model._base_manager.using(source).values_list(*(f.attname for f in fields))
            prepared = (
                [f.get_db_prep_save(value, database) for f, value in zip(fields, row, strict=True)]
                for row in rows.iterator(ROWS_AT_A_TIME)
            )
            while batch := list(islice(prepared, ROWS_AT_A_TIME)):
                cursor.executemany(insert, batch)
        for statement in database.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
