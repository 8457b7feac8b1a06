"""The consumer that runs one student's simulation."""

import time
from typing import Any
from uuid import UUID
from weakref import WeakValueDictionary

from channels.db import database_sync_to_async
from django.urls import reverse
from django.utils import timezone

from railtrainer.runs import journal
from railtrainer.runs.clock import Clock
from railtrainer.runs.models import HEARTBEAT, Ending, EntryKind, JournalEntry, Run, RunMode
from railtrainer.runs.panel_socket import ClosingError, PanelSocket
from railtrainer.runs.protocol import (
    MOST_JOURNAL_ENTRIES,
    Act,
    Close,
    HandIn,
    Hint,
    Message,
    Pace,
    ProtocolError,
)
from railtrainer.runs.screen import Screen
from railtrainer.runs.writer import WRITER
from simulators.grading.play import Answer
from simulators.kernel.core import plain
from simulators.kernel.errors import InputError, OutOfRangeError

ELSEWHERE = "This run has been opened somewhere else, or you have signed out."

# This process's open sockets, so that an older tab is told at once. The database's epoch is what
# stops it writing, in this process or any other.
_OPEN: WeakValueDictionary[tuple[int, UUID], "RunConsumer"] = WeakValueDictionary()


class RunConsumer(PanelSocket):
    """Nothing is shown or acknowledged before it is committed."""

    run: Run

    async def open(self) -> None:
        user_id, run_id = self.asker()
        older = _OPEN.get((user_id, run_id))
        _OPEN[user_id, run_id] = self
        if older:
            await older.shut(Close.SUPERSEDED, ELSEWHERE)
        entries = await database_sync_to_async(self._load)(user_id, run_id)
        if self.run.finished_at:
            await self._announce_end()

        self._outcomes = {entry.seq: entry.accepted for entry in entries if entry.seq}
        self._last_seq = max(self._outcomes, default=0)
        self._entries = len(entries)
        self._saved_s = time.monotonic()
        self.screen = Screen(self.play, coached=not self.run.is_exam)
        # A graded run waits at 0:00 while its brief is read.
        pace = {"speed": 1, "paused": self.run.mode != RunMode.FREE}
        pace = next((e.data for e in reversed(entries) if e.kind == EntryKind.PACE), pace)
        self.clock = Clock(self.play.now_ms, self._saved_s, pace["speed"], bool(pace["paused"]))
        await self._finish_if_over()
        timed = self.play.exercise.time_limit_s and not self.run.is_exam
        await self.say(
            "hello",
            mode=self.run.mode,
            last_seq=self._last_seq,
            limit_ms=self.play.limit_ms if timed else None,
            clock=self.clock_state(),
            **self.screen.whole(),
        )

    def _load(self, user_id: int, run_id: UUID) -> list[JournalEntry]:
        claimed = journal.claim(run_id=run_id, user_id=user_id)
        if claimed is None:
            raise ClosingError(Close.NOT_YOURS, "There is no such run.")
        self.run, entries = claimed
        if not self.run.finished_at:
            self.play = journal.rebuild(self.run, entries)
        return entries

    def clock_state(self) -> dict[str, Any]:
        left_s = self._left_s()
        deadline = {} if left_s is None else {"deadline_in_ms": max(round(left_s * 1000), 0)}
        return super().clock_state() | deadline

    def wake_times_s(self) -> list[float | None]:
        left_s = self._left_s()
        return [*super().wake_times_s(), None if left_s is None else time.monotonic() + left_s]

    async def catch_up(self, now_s: float) -> None:
        self._advance(now_s)
        await self._finish_if_over()
        # Once an event has been seen it has happened: leaving must not undo it.
        if self.screen.has_news or now_s - self._saved_s >= HEARTBEAT.total_seconds():
            await self._save()
        if changes := self.screen.changes():
            await self.say("update", clock=self.clock_state(), **changes)

    async def answer(self, message: Message, now_s: float) -> None:
        match message:
            case Act():
                await self._act(message, now_s)
            case Pace(paused, speed):
                if paused or speed not in (None, 1):
                    self._refuse_in_exam("An exam cannot be paused or speeded up.")
                self._check_room()
                await self._save(self._set_pace(now_s, speed=speed, paused=paused))
                await self.say("update", clock=self.clock_state())
            case Hint():
                self._refuse_in_exam("An exam gives no hints.")
                if self.run.mode == RunMode.FREE:
                    raise ProtocolError("not_allowed", "Free play has no steps to hint at.")
                self._check_room()
                text = self.play.hint()
                await self._save(self._entry(EntryKind.HINT, data={"text": text}))
                await self.say("hint", text=text)
            case HandIn():
                await self._finish(Ending.HANDED_IN)
            case _:
                await self.say("pong", clock=self.clock_state())

    async def leave(self, now_s: float) -> None:
        self._advance(now_s)
        await self._save(self._entry(EntryKind.DISCONNECTED), seen_at=None)

    async def _act(self, message: Act, now_s: float) -> None:
        seq = message.seq
        if seq in self._outcomes:
            await self.say("ack", seq=seq, accepted=self._outcomes[seq], duplicate=True)
            return
        if seq < self._last_seq:
            raise ProtocolError("out_of_range", f"`seq` must be above {self._last_seq}.", seq)
        self._check_room(seq)
        try:
            action = self.play.read_action(message.action, instructor=self.run.mode == RunMode.FREE)
            refusal = self.play.apply(action)
        except InputError as error:
            code = "out_of_range" if isinstance(error, OutOfRangeError) else "bad_action"
            raise ProtocolError(code, str(error), seq) from None

        accepted = self._outcomes[seq] = refusal is None
        self._last_seq = seq
        entries = [self._entry(EntryKind.ACTION, seq=seq, accepted=accepted, data=plain(action))]
        # Working the equipment starts the clock, so nothing can be done in no time.
        if self.clock.paused and not isinstance(action, Answer):
            entries.append(self._set_pace(now_s, speed=None, paused=False))
        await self._save(*entries)

        ack: dict[str, Any] = {"seq": seq, "accepted": accepted}
        if refusal:
            ack["text"] = refusal.text
        if refusal and self.screen.coached:
            ack |= {"why": refusal.why, "advice": self.play.core.advice(action, refusal)}
        await self.say("ack", **ack, clock=self.clock_state(), **self.screen.changes())
        await self._finish_if_over()

    def _advance(self, now_s: float) -> None:
        left_s = self._left_s()
        if left_s is not None:
            now_s = min(now_s, time.monotonic() + left_s)
        self.play.advance(self.clock.read_ms(now_s))

    def _left_s(self) -> float | None:
        deadline = self.run.deadline
        return None if deadline is None else (deadline - timezone.now()).total_seconds()

    def _refuse_in_exam(self, message: str) -> None:
        if self.run.is_exam:
            raise ProtocolError("not_allowed", message)

    def _check_room(self, seq: int | None = None) -> None:
        if self._entries >= MOST_JOURNAL_ENTRIES:
            message = f"This run has reached the limit of {MOST_JOURNAL_ENTRIES:,} steps."
            raise ProtocolError("journal_full", message, seq)

    def _set_pace(self, now_s: float, *, speed: int | None, paused: bool | None) -> JournalEntry:
        clock = self.clock = self.clock.changed(now_s, speed=speed, paused=paused)
        return self._entry(EntryKind.PACE, data={"speed": clock.speed, "paused": clock.paused})

    def _entry(self, kind: EntryKind, **fields: Any) -> JournalEntry:
        return JournalEntry(run_id=self.run.pk, kind=kind, at_ms=self.play.now_ms, **fields)

    async def _save(self, *entries: JournalEntry, **fields: Any) -> None:
        write = journal.Write(self.run.pk, self.run.epoch, self.play.now_ms, entries, fields)
        if not await WRITER.write(write):
            await database_sync_to_async(self.run.refresh_from_db)(fields=["finished_at", "ending"])
            if self.run.finished_at:
                await self._announce_end()
            raise ClosingError(Close.SUPERSEDED, ELSEWHERE)
        self._entries += len(entries)
        self._saved_s = time.monotonic()

    async def _finish_if_over(self) -> None:
        left_s = self._left_s()
        if self.play.ending:
            await self._finish(Ending(self.play.ending))
        elif left_s is not None and left_s <= 0:
            await self._finish(Ending.DEADLINE)

    async def _finish(self, ending: Ending) -> None:
        await self._save(**journal.closing_fields(self.play, ending))
        self.run.ending = ending
        await self._announce_end()

    async def _announce_end(self) -> None:
        debrief = reverse("debrief", args=[self.run.pk])
        await self.say("finished", ending=self.run.ending, url=debrief)
        raise ClosingError(Close.FINISHED, "The run is over.")
