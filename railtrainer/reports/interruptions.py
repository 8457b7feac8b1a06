"""When a student was away from a run, read from its journal."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from railtrainer.runs.models import EntryKind, JournalEntry


@dataclass(frozen=True)
class Interruption:
    at_ms: int
    # None if the server stopped without seeing the student go.
    away_s: int | None
    came_back: bool


def interruptions(entries: Iterable[JournalEntry]) -> list[Interruption]:
    found: list[Interruption] = []
    has_connected = False
    left: tuple[int, datetime] | None = None
    for entry in entries:
        if entry.kind == EntryKind.DISCONNECTED:
            left = (entry.at_ms, entry.recorded_at)
        elif entry.kind == EntryKind.CONNECTED:
            if has_connected:
                away_s = round((entry.recorded_at - left[1]).total_seconds()) if left else None
                found.append(Interruption(entry.at_ms, away_s, came_back=True))
            has_connected, left = True, None
    return [*found, Interruption(left[0], None, came_back=False)] if left else found
