"""One connection's hold on its run in the database."""

import time
from array import array
from bisect import bisect_left, insort
from collections.abc import Iterator, Mapping
from typing import Any

from channels.db import database_sync_to_async
from django.http import Http404
from django.utils import timezone

from railtrainer.runs.journal import JournalRow
from railtrainer.runs.live.store import Stored, Write
from railtrainer.runs.live.writer import WRITER
from railtrainer.runs.models import HEARTBEAT, EntryKind, Intervention, Run

TERMS = ("epoch", "revision", "deadline", "held_left_s", "watched_until", "finished_at", "ending")


class Outcomes(Mapping[int, bool]):
    """Whether each numbered action was accepted, in four bytes for each."""

    def __init__(self) -> None:
        self._sorted = array("I")

    def __setitem__(self, seq: int, accepted: bool) -> None:
        insort(self._sorted, seq * 2 + accepted)

    def __getitem__(self, seq: int) -> bool:
        place = bisect_left(self._sorted, seq * 2)
        if place == len(self._sorted) or self._sorted[place] // 2 != seq:
            raise KeyError(seq)
        return bool(self._sorted[place] % 2)

    def __iter__(self) -> Iterator[int]:
        return (each // 2 for each in self._sorted)

    def __len__(self) -> int:
        return len(self._sorted)


class RunClaim:
    """Writes with the epoch that the connection claimed, and knows what the journal holds."""

    def __init__(self, run: Run, lines: list[JournalRow]) -> None:
        self.run = run
        self._epoch = run.epoch
        self.lines = len(lines)
        self.last_seq = max((line.seq or 0 for line in lines), default=0)
        self.outcomes = Outcomes()
        for line in lines:
            if line.seq:
                self.outcomes[line.seq] = bool(line.accepted)
        self._last_intervention = max((line.order_id or 0 for line in lines), default=0)
        paces = [line for line in lines if line.kind == EntryKind.PACE]
        self.pace: dict[str, Any] | None = paces[-1].data if paces else None
        self._saved_s = time.monotonic()
        self._note_deadline()
        # The run has been changed from outside since its terms were last read.
        self.is_stale = False

    @property
    def is_lost(self) -> bool:
        return self.run.epoch != self._epoch or self.run.finished_at is not None

    @property
    def is_held(self) -> bool:
        return self.run.held_left_s is not None

    @property
    def is_watched(self) -> bool:
        return self.run.watched_until is not None and self.run.watched_until > timezone.now()

    def left_s(self) -> float | None:
        return None if self._deadline_s is None else self._deadline_s - time.time()

    def is_due_a_heartbeat(self, now_s: float) -> bool:
        return now_s - self._saved_s >= HEARTBEAT.total_seconds()

    async def write(
        self,
        clock_ms: int,
        glance: str,
        lines: tuple[JournalRow, ...],
        fields: dict[str, Any] | None,
    ) -> Stored:
        run = self.run
        stored = await WRITER.write(
            Write(run.pk, self._epoch, run.revision, clock_ms, glance, lines, fields)
        )
        self.lines += len(lines)
        self._saved_s = time.monotonic()
        self.is_stale = stored is not Stored.YES
        return stored

    async def read_terms(self) -> list[Intervention]:
        """Read what may have been changed from outside, and get any new interventions."""
        waiting = await database_sync_to_async(self._read_terms)()
        self.is_stale = False
        self._last_intervention = max(
            (each.pk for each in waiting), default=self._last_intervention
        )
        return waiting

    def _read_terms(self) -> list[Intervention]:
        terms = Run.objects.filter(pk=self.run.pk).values(*TERMS).first()
        if terms is None:
            raise Http404
        for name, value in terms.items():
            setattr(self.run, name, value)
        self._note_deadline()
        return list(self.run.interventions.filter(pk__gt=self._last_intervention).order_by("pk"))

    def _note_deadline(self) -> None:
        self._deadline_s = self.run.deadline.timestamp() if self.run.deadline else None
