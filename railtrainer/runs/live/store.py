"""Committing many runs' writes at once.

This is SQL rather than the ORM, and a fixed number of statements however many runs there are.
Each call into the database hands the interpreter's lock to the event loop and must then wait to
get it back, so a statement for each run would make every commit as slow as its batch is long.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any
from uuid import UUID

from django.db import connection, transaction
from django.utils import timezone

from railtrainer.runs.journal import JournalRow
from railtrainer.runs.models import Run

# Within SQLite's limit of 32,766 parameters to a statement.
LARGEST_BATCH = 500

ADVANCE = """
    WITH w (id, epoch, revision, clock_ms, glance) AS (VALUES {})
    UPDATE runs_run SET clock_ms = w.clock_ms, glance = w.glance, seen_at = %s FROM w
    WHERE runs_run.id = w.id AND runs_run.epoch = w.epoch AND runs_run.finished_at IS NULL
"""
CHANGED = """
    WITH w (place, id, epoch, revision) AS (VALUES {})
    SELECT w.place, r.epoch = w.epoch AND r.finished_at IS NULL
    FROM w LEFT JOIN runs_run r ON r.id = w.id
    WHERE r.id IS NULL OR r.epoch <> w.epoch OR r.revision <> w.revision
        OR r.finished_at IS NOT NULL
"""
APPEND = (
    f"INSERT INTO runs_journalentry (run_id, recorded_at, {', '.join(JournalRow._fields)}) "
    "VALUES {}"
)


@dataclass(frozen=True, slots=True)
class Write:
    """What one connection adds to its run."""

    run_id: UUID
    epoch: int
    revision: int
    clock_ms: int
    glance: str
    lines: Sequence[JournalRow] = ()
    # More fields to set, as when the run ends. They are set only if it has not been revised.
    fields: dict[str, Any] | None = None


class Stored(Enum):
    YES = auto()
    # The clock and the lines are stored, but the consumer must read the run's terms again.
    BUT_REVISED = auto()
    # The run has a newer writer, or has ended.
    NO = auto()


def store(writes: Sequence[Write]) -> list[Stored]:
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    native = connection.features.has_native_uuid_field
    ids = [write.run_id if native else write.run_id.hex for write in writes]
    outcomes = [Stored.YES] * len(writes)
    with transaction.atomic(), connection.cursor() as cursor:

        def execute(statement: str, rows: list[tuple[Any, ...]], *more: Any) -> None:
            marks = ",".join([f"({','.join(['%s'] * len(rows[0]))})"] * len(rows))
            cursor.execute(statement.format(marks), [*(v for row in rows for v in row), *more])

        pairs = list(zip(ids, writes, strict=True))
        # The update comes first, so that it holds the rows that are then checked.
        execute(ADVANCE, [(i, w.epoch, w.revision, w.clock_ms, w.glance) for i, w in pairs], now)
        execute(CHANGED, [(n, i, w.epoch, w.revision) for n, (i, w) in enumerate(pairs)])
        for place, is_still_ours in cursor.fetchall():
            outcomes[place] = Stored.BUT_REVISED if is_still_ours else Stored.NO
        lines = []
        for (run_id, write), outcome in zip(pairs, outcomes, strict=True):
            if outcome is not Stored.NO:
                lines += [(run_id, now, *line) for line in write.lines]
            if outcome is Stored.YES and write.fields:
                Run.objects.filter(pk=write.run_id).update(**write.fields)
        if lines:
            execute(APPEND, lines)
    return outcomes
