"""A run in the database: claiming it, adding to it, and rebuilding it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

import msgspec
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from railtrainer.runs.models import Ending, EntryKind, JournalEntry, Run
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play


@dataclass(frozen=True)
class Write:
    """What one connection adds to its run: all of it is stored, or none."""

    run_id: UUID
    epoch: int
    clock_ms: int
    entries: Sequence[JournalEntry] = ()
    fields: dict[str, Any] = field(default_factory=dict)


def claim(*, run_id: UUID, user_id: int) -> tuple[Run, list[JournalEntry]] | None:
    """Become a run's one writer, and get its journal. None if it is not this user's run."""
    with transaction.atomic():
        runs = Run.objects.filter(pk=run_id, user_id=user_id)
        claimed = runs.filter(finished_at=None).update(epoch=F("epoch") + 1, seen_at=timezone.now())
        run = runs.defer("result", "transcript").first()
        if run and claimed:
            JournalEntry.objects.create(run=run, kind=EntryKind.CONNECTED, at_ms=run.clock_ms)
    return (run, list(run.journal.all())) if run else None


def store(writes: Sequence[Write]) -> list[bool]:
    """Commit together. A write is refused if its run has a newer writer, or has ended."""
    now = timezone.now()
    with transaction.atomic():
        stored = [
            bool(
                Run.objects.filter(pk=write.run_id, epoch=write.epoch, finished_at=None).update(
                    **{"clock_ms": write.clock_ms, "seen_at": now, **write.fields}
                )
            )
            for write in writes
        ]
        JournalEntry.objects.bulk_create(
            entry for write, ok in zip(writes, stored, strict=True) if ok for entry in write.entries
        )
    return stored


def revoke_sockets(*, user_id: int) -> None:
    """Take the pen from every open socket of a user. Each is closed when it next writes."""
    Run.objects.filter(user_id=user_id, finished_at=None).update(epoch=F("epoch") + 1, seen_at=None)


def rebuild(run: Run, entries: Sequence[JournalEntry]) -> Play:
    """The run as it stood when it was last written. An exam's time is set by its deadline."""
    play = Play(read_exercise(run.document, run.seed), run.seed, timed=not run.is_exam)
    actions = ((entry.at_ms, entry.data) for entry in entries if entry.kind == EntryKind.ACTION)
    play.replay(actions, run.clock_ms)
    return play


def closing_fields(play: Play, ending: Ending) -> dict[str, Any]:
    """What is written to a run as it ends. A run given up for a fresh start has no marks."""
    result = None if ending == Ending.RESTARTED else play.result()
    return {
        "finished_at": timezone.now(),
        "ending": ending,
        "seen_at": None,
        "score": result.score if result else None,
        "passed": result.passed if result else None,
        "result": msgspec.to_builtins(result),
        "transcript": msgspec.to_builtins(play.events) if result else None,
    }
