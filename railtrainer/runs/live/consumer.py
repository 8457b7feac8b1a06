"""The consumer that runs one student's simulation."""

import time
from typing import Any
from uuid import UUID
from weakref import WeakValueDictionary

from channels.db import database_sync_to_async
from django.http import Http404
from django.urls import reverse

from railtrainer.runs import journal
from railtrainer.runs.access import own_run
from railtrainer.runs.finishing import finish
from railtrainer.runs.journal import JournalRow, as_json
from railtrainer.runs.live.admission import Gate
from railtrainer.runs.live.claim import RunClaim
from railtrainer.runs.live.clock import Clock
from railtrainer.runs.live.panel_socket import ELSEWHERE, ClosingError, PanelSocket
from railtrainer.runs.live.protocol import (
    BETWEEN_SKIPS_S,
    MOST_JOURNAL_ENTRIES,
    Act,
    Check,
    Close,
    HandIn,
    Hint,
    Message,
    Pace,
    Ping,
    ProtocolError,
    Skip,
)
from railtrainer.runs.live.screen import Screen
from railtrainer.runs.live.store import Stored
from railtrainer.runs.models import Ending, EntryKind, Intervention, Run, RunMode
from railtrainer.runs.notifications import run_topic
from simulators.grading import skipping
from simulators.grading.play import Answer
from simulators.kernel.errors import InputError, OutOfRangeError

# This process's open sockets, so that an older tab can save its time before a newer one claims.
_OPEN: WeakValueDictionary[tuple[int, UUID], "RunConsumer"] = WeakValueDictionary()

_FINISHING = Gate()
# How many events pass between looks at whether the run's history can be compressed.
PACK_EVERY = 8


class RunConsumer(PanelSocket):
    """Nothing is shown or acknowledged before it is committed."""

    run: Run
    claim: RunClaim
    _pack_at = 0
    _next_skip_s = 0.0

    async def open(self) -> None:
        older = _OPEN.get((self.user.pk, self.run_id))
        _OPEN[self.user.pk, self.run_id] = self
        if older:
            await older.shut(Close.SUPERSEDED, ELSEWHERE)
        self.listen(run_topic(self.run_id), self._read_terms)
        await database_sync_to_async(self._load)()
        await self._stop_if_lost()
        self.screen = Screen(self.play, coached=not self.run.is_exam)
        # A graded run waits at 0:00 while its brief is read.
        self._pace = self.claim.pace or {"speed": 1, "paused": self.run.mode != RunMode.FREE}
        self.clock = Clock(self.play.now_ms, time.monotonic(), paused=True)
        self._keep_pace(time.monotonic())
        timed = self.play.exercise.time_limit_s and not self.run.is_exam
        await self.say(
            "hello",
            mode=self.run.mode,
            last_seq=self.claim.last_seq,
            can_skip=skipping.offers_skipping(self.play),
            limit_ms=self.play.limit_ms if timed else None,
            clock=self.clock_state(),
            **self.screen.whole(),
        )
        # A run that has never been revised has no interventions waiting.
        self.claim.is_stale = self.run.revision > 0
        await self._settle()

    def _load(self) -> None:
        self.run = own_run(self.user, self.run_id)
        if self.run.shared_as:
            raise Http404
        journal.claim(self.run)
        lines = journal.rows_of(self.run)
        self.claim = RunClaim(self.run, lines)
        if not self.run.finished_at:
            self.play = journal.journal_of(self.run, lines).replayed()

    def clock_state(self) -> dict[str, Any]:
        state = super().clock_state()
        left_s = self.run.held_left_s if self.claim.is_held else self.claim.left_s()
        if left_s is not None:
            state |= {"deadline_in_ms": max(round(left_s * 1000), 0), "held": self.claim.is_held}
        return state

    def wake_times_s(self) -> list[float | None]:
        left_s = self.claim.left_s()
        limit_ms = self.play.core.unattended_until_ms()
        waits = limit_ms is not None and self.play.next_due_ms() > limit_ms
        due_s = [] if waits else super().wake_times_s()
        return [*due_s, None if left_s is None else time.monotonic() + left_s]

    async def catch_up(self, now_s: float) -> None:
        self._advance(now_s)
        # Once an event has been seen it has happened: leaving must not undo it.
        if (
            self.screen.has_new_events
            or self.claim.is_watched
            or self.claim.is_due_a_heartbeat(now_s)
        ):
            await self._save()
        await self.say_changes()
        await self._settle()

    async def answer(self, message: Message, now_s: float) -> None:
        if isinstance(message, Act):
            return await self._act(message, now_s)
        await self.catch_up(now_s)
        if isinstance(message, Ping):
            return await self.say("pong", clock=self.clock_state())
        self._check_not_held()
        match message:
            case Pace(paused, speed):
                if self.run.is_exam and (paused or speed not in (None, 1)):
                    raise ProtocolError("not_allowed", "An exam cannot be paused or speeded up.")
                self._check_room()
                await self._save(self._set_pace(now_s, speed=speed, paused=paused))
                await self.say("update", clock=self.clock_state())
            case Skip():
                await self._skip(now_s)
            case Hint() if self.run.mode == RunMode.PRACTICE:
                self._check_room()
                text = self.play.hint()
                await self._save(
                    JournalRow(EntryKind.HINT, self.play.now_ms, as_json({"text": text}))
                )
                await self.say("hint", text=text)
            case Check() if self.run.is_graded:
                warnings = self.play.why_not_hand_in(coached=self.screen.coached)
                await self.say("check", warnings=warnings)
            case HandIn():
                while True:
                    await self._finish(Ending.HANDED_IN)
            case _:
                raise ProtocolError("not_allowed", f"That is not offered in {self.run.mode} mode.")
        return None

    async def leave(self, now_s: float) -> None:
        self._advance(now_s)
        await self._save(
            JournalRow(EntryKind.DISCONNECTED, self.play.now_ms), fields={"seen_at": None}
        )

    async def fail(self) -> None:
        if hasattr(self, "claim"):
            await database_sync_to_async(finish)(run=self.run, ending=Ending.BROKEN)

    async def user_changed(self) -> None:
        await self._read_terms()

    async def _act(self, message: Act, now_s: float) -> None:
        seq, claim = message.seq, self.claim
        if seq <= claim.last_seq and seq in claim.outcomes:
            return await self.say("ack", seq=seq, accepted=claim.outcomes[seq], duplicate=True)
        if seq < claim.last_seq:
            raise ProtocolError("out_of_range", f"`seq` must be above {claim.last_seq}.", seq)
        self._advance(now_s)
        await self._settle()
        self._check_not_held(seq)
        self._check_room(seq)
        try:
            action = self.play.read_action(message.action, instructor=not self.run.is_graded)
            refusal = self.play.apply(action)
        except InputError as error:
            code = "out_of_range" if isinstance(error, OutOfRangeError) else "bad_action"
            raise ProtocolError(code, str(error), seq) from None

        accepted = claim.outcomes[seq] = refusal is None
        claim.last_seq = seq
        lines = [
            JournalRow(EntryKind.ACTION, self.play.now_ms, as_json(action), seq, None, accepted)
        ]
        # Working the equipment starts the clock, so nothing can be done in no time.
        if self.clock.paused and not isinstance(action, Answer):
            lines.append(self._set_pace(now_s, speed=None, paused=False))
        await self._save(*lines)

        ack: dict[str, Any] = {"seq": seq, "accepted": accepted}
        if refusal:
            ack["text"] = refusal.text
        if refusal and self.screen.coached:
            ack |= {"why": refusal.why, "advice": self.play.core.advice(action, refusal)}
        await self.say("ack", **ack, clock=self.clock_state(), **self.screen.changes())
        return await self._settle()

    async def _skip(self, now_s: float) -> None:
        if why := skipping.why_cannot_skip(self.play):
            raise ProtocolError("not_allowed", why)
        self._check_room()
        if now_s >= self._next_skip_s:
            skipping.skip(self.play)
            self.clock = Clock(self.play.now_ms, time.monotonic(), paused=True)
            await self._save(self._set_pace(self.clock.since_s, speed=None, paused=False))
            self._next_skip_s = time.monotonic() + BETWEEN_SKIPS_S
        await self.say("update", clock=self.clock_state(), **self.screen.changes())
        await self._settle()

    def _advance(self, now_s: float) -> None:
        left_s = self.claim.left_s()
        if left_s is not None:
            now_s = min(now_s, time.monotonic() + left_s)
        to_ms = self.clock.read_ms(now_s)
        # The network may have dropped unnoticed since the browser was last heard.
        if now_s > self.heard_s and (limit_ms := self.play.core.unattended_until_ms()) is not None:
            to_ms = min(to_ms, limit_ms)
        self.play.advance(to_ms)

    async def _settle(self) -> None:
        """Take in any change from outside, and end the run if it is over."""
        if self.claim.is_stale:
            await self._read_terms()
        while self.play.ending or ((left_s := self.claim.left_s()) is not None and left_s <= 0):
            await self._finish(Ending(self.play.ending or Ending.DEADLINE))

    async def _read_terms(self) -> None:
        interventions = await self.claim.read_terms()
        await self._stop_if_lost()
        now_s = self.trusted_now_s()
        self._advance(now_s)
        self._keep_pace(now_s)
        await self._save(*map(self._take, interventions))
        await self.say("update", clock=self.clock_state(), **self.screen.changes())

    def _take(self, intervention: Intervention) -> JournalRow:
        try:
            accepted = self.play.apply(self.play.read_action(intervention.action)) is None
        except InputError:
            accepted = False
        at_ms, action = self.play.now_ms, as_json(intervention.action)
        return JournalRow(EntryKind.ACTION, at_ms, action, None, intervention.pk, accepted)

    def _check_not_held(self, seq: int | None = None) -> None:
        if self.claim.is_held:
            raise ProtocolError("not_allowed", "The instructor has paused the exam.", seq)

    def _check_room(self, seq: int | None = None) -> None:
        if self.claim.lines >= MOST_JOURNAL_ENTRIES:
            message = f"This run has reached the limit of {MOST_JOURNAL_ENTRIES:,} steps."
            raise ProtocolError("journal_full", message, seq)

    def _set_pace(self, now_s: float, *, speed: int | None, paused: bool | None) -> JournalRow:
        paused = self._pace["paused"] if paused is None else paused
        self._pace = {"speed": speed or self._pace["speed"], "paused": paused}
        self._keep_pace(now_s)
        return JournalRow(EntryKind.PACE, self.play.now_ms, as_json(self._pace))

    def _keep_pace(self, now_s: float) -> None:
        paused = self._pace["paused"] or self.claim.is_held
        self.clock = self.clock.changed(now_s, speed=self._pace["speed"], paused=paused)

    async def _save(self, *lines: JournalRow, fields: dict[str, Any] | None = None) -> Stored:
        stored = await self.claim.write(
            self.play.now_ms, self.screen.tracker.encoded(), lines, fields
        )
        if stored is Stored.NO:
            await self.claim.read_terms()
            await self._stop_if_lost()
            raise ClosingError(Close.SUPERSEDED, ELSEWHERE)
        if len(self.play.events) >= self._pack_at:
            self._pack_at = len(self.play.events) + PACK_EVERY
            self.play.pack_history()
        return stored

    async def _finish(self, ending: Ending) -> None:
        """It returns only if the run's terms had changed, which may have given it more time."""
        done = await _FINISHING.enter()
        fields = journal.closing_fields(self.play, ending)
        fields |= journal.untouched_field(self.run, has_acted=self.claim.last_seq > 0)
        stored = await self._save(fields=fields)
        done()
        if stored is Stored.YES:
            self.run.finished_at, self.run.ending = fields["finished_at"], ending
            await self._stop_if_lost()
        await self._read_terms()

    async def _stop_if_lost(self) -> None:
        if self.run.finished_at:
            page = "recorded" if self.run.mode == RunMode.RECORDING else "debrief"
            await self.say(
                "finished", ending=self.run.ending, url=reverse(page, args=[self.run.pk])
            )
            raise ClosingError(Close.FINISHED, "The run is over.")
        if self.claim.is_lost:
            raise ClosingError(Close.SUPERSEDED, ELSEWHERE)
