"""The sockets of a shared run: a student's seat, and the staff's overview or seat."""

import asyncio
import secrets
import time
from collections.abc import Sequence
from functools import partial
from typing import Any
from uuid import UUID

from channels.db import database_sync_to_async
from django.http import Http404
from django.urls import reverse
from msgspec.structs import replace

from railtrainer.courses.access import teaches
from railtrainer.runs import journal
from railtrainer.runs.access import own_run, place_numbered, taught_shared_run
from railtrainer.runs.finishing import finish
from railtrainer.runs.journal import JournalRow, as_json
from railtrainer.runs.live.claim import RunClaim
from railtrainer.runs.live.panel_socket import ELSEWHERE, ClosingError, PanelSocket
from railtrainer.runs.live.protocol import (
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
)
from railtrainer.runs.live.screen import Screen
from railtrainer.runs.live.shared.commands import Command
from railtrainer.runs.live.shared.hub import Hub
from railtrainer.runs.live.shared.state import Outcome
from railtrainer.runs.live.store import Stored
from railtrainer.runs.models import Ending, EntryKind, Run
from railtrainer.runs.notifications import run_topic
from railtrainer.runs.shared_endings import finish_if_empty, seat_fields, store_seat
from simulators.grading.exercise import WHOLE
from simulators.grading.sharing import AtSeat, SeatPlay
from simulators.kernel.errors import InputError, OutOfRangeError

# A writer that has died is replaced well within this.
LONGEST_GREETING_S = 18
# How often a seat stores its summary for the instructor's wall.
SUMMARY_EVERY_S = 4
# So that one person cannot fill the journal for everyone.
MOST_ACTIONS_A_SEAT = MOST_JOURNAL_ENTRIES // 4
TRY_AGAIN = "The server could not carry on with the line just now."


class SharedSocket(PanelSocket):
    """It checks what its browser sends, and passes it to the hub. The hub has it answer."""

    play: SeatPlay
    hub: Hub
    arrival: Command
    mode: str
    ending = ""

    def __init__(self) -> None:
        super().__init__()
        self._is_greeted = False
        self._settled = asyncio.Event()
        self._shown_pace: dict[str, Any] = {}
        self._sent_seq = 0

    def page_at_the_end(self) -> str:
        """Where to go if the run has ended, or nothing if it has not. It uses the database."""
        raise NotImplementedError

    async def sit(self, run_id: UUID, place: str, *, is_staff: bool) -> None:
        self.arrival = Command("arrive", self.user.pk, place, secrets.token_hex(8), is_staff)
        self.hub = Hub.join(run_id, self)
        try:
            async with asyncio.timeout(LONGEST_GREETING_S):
                await self._settled.wait()
        except TimeoutError:
            raise ClosingError(Close.NOT_SAVED, TRY_AGAIN) from None

    async def show(self, outcomes: Sequence[Outcome]) -> None:
        if not self._is_greeted:
            return await self._greet()
        for outcome in outcomes:
            await self._acknowledge(outcome)
        clock, changes = self.clock_state(), self.screen.changes()
        before, self._shown_pace = self._shown_pace, clock | {"at_ms": 0}
        if changes or before != self._shown_pace:
            await self.say("update", clock=clock, **changes)
        return None

    def displace(self, *, by_another: bool) -> None:
        async def close() -> None:
            if by_another:
                raise ClosingError(Close.SUPERSEDED, ELSEWHERE)
            raise ClosingError(Close.SILENT, "The line lost touch with this browser.")

        self._settled.set()
        self._soon(close)

    def lose_hub(self) -> None:
        async def close() -> None:
            await self.stop_if_ended()
            raise ClosingError(Close.NOT_SAVED, TRY_AGAIN)

        self._settled.set()
        self._soon(close)

    async def stop_if_ended(self) -> None:
        if page := await database_sync_to_async(self.page_at_the_end)():
            await self.say("finished", ending=self.ending, url=page)
            raise ClosingError(Close.FINISHED, "The run is over.")

    def clock_state(self) -> dict[str, Any]:
        clock = self.hub.clock
        at_ms = max(clock.read_ms(time.monotonic()), self.play.now_ms)
        return {"at_ms": at_ms, "speed": clock.speed, "paused": clock.paused}

    def wake_times_s(self) -> list[float | None]:
        return []

    async def catch_up(self, now_s: float) -> None:
        """The hub moves the time on."""

    async def answer(self, message: Message, now_s: float) -> None:
        if not self._is_greeted:
            return None
        if isinstance(message, Ping):
            return await self.say("pong", clock=self.clock_state())
        if isinstance(message, Act):
            return await self._act(message)
        raise ProtocolError("not_allowed", "That is not offered on a shared line.")

    def why_cannot_act(self) -> str:
        return ""

    def command(self, kind: Any, **fields: Any) -> None:
        self.hub.submit(replace(self.arrival, kind=kind, **fields))

    async def _act(self, message: Act) -> None:
        seq, state, key = message.seq, self.hub.state, self.arrival.key
        if seq <= max(self._sent_seq, state.last_seq[key]):
            async with self.hub.turn:
                accepted = state.outcomes[key].get(seq) if self.hub.is_open else None
            if accepted is not None:
                return await self.say("ack", seq=seq, accepted=accepted, duplicate=True)
            if seq == self._sent_seq:
                # It is on its way, and will be acknowledged.
                return None
            raise ProtocolError("out_of_range", "`seq` must be above the last one.", seq)
        if why := self.why_cannot_act():
            raise ProtocolError("not_allowed", why, seq)
        if len(state.outcomes[key]) >= MOST_ACTIONS_A_SEAT:
            limit = f"This seat has reached the limit of {MOST_ACTIONS_A_SEAT:,} steps."
            raise ProtocolError("journal_full", limit, seq)
        by: Any = "instructor" if self.arrival.is_staff else "student"
        try:
            state.play.read(AtSeat(self.arrival.place, by, message.action))
        except InputError as error:
            raise _as_protocol_error(error, seq) from None
        self._sent_seq = seq
        return self.command("act", seq=seq, data=message.action)

    async def _greet(self) -> None:
        state, place = self.hub.state, self.arrival.place
        self.play = state.play.view(place)
        self.screen = Screen(self.play, coached=place != WHOLE)
        self._is_greeted = True
        await self.say(
            "hello",
            mode=self.mode,
            last_seq=state.last_seq[self.arrival.key],
            limit_ms=self.play.limit_ms if self.play.exercise.time_limit_s else None,
            clock=self.clock_state(),
            **self.screen.whole(),
        )
        self._settled.set()

    async def _acknowledge(self, outcome: Outcome) -> None:
        result = outcome.result
        if isinstance(result, InputError):
            error = _as_protocol_error(result, outcome.seq)
            return await self.say("error", code=error.code, message=str(error), seq=error.seq)
        ack: dict[str, Any] = {"seq": outcome.seq, "accepted": result is None}
        if result:
            ack |= {"text": result.text, "why": result.why, "advice": outcome.advice}
        return await self.say("ack", **ack, clock=self.clock_state(), **self.screen.changes())

    def _stop(self) -> None:
        super()._stop()
        if hasattr(self, "hub"):
            self.hub.part(self)


class SeatConsumer(SharedSocket):
    """A student at their own seat. It also holds the claim on that student's own run."""

    mode = "seat"
    run: Run
    claim: RunClaim
    _summary_s = 0.0

    async def open(self) -> None:
        self.listen(run_topic(self.run_id), self._read_terms)
        self._line = await database_sync_to_async(self._load)()
        await self.stop_if_ended()
        await self.sit(self._line.pk, self.run.shared_as, is_staff=False)
        if self._is_greeted and self.run.revision:
            await self._read_terms()

    def _load(self) -> Run:
        self.run = own_run(self.user, self.run_id)
        if not self.run.shared_as:
            raise Http404
        journal.claim(self.run)
        self.claim = RunClaim(self.run, journal.rows_of(self.run))
        return journal.source_of(self.run)

    def page_at_the_end(self) -> str:
        run = Run.objects.get(pk=self.run_id)
        line = journal.source_of(run)
        if not run.finished_at and (line is run or line.finished_at):
            finish(run=run, ending=Ending(line.ending or Ending.BROKEN))
        self.ending = run.ending
        return reverse("debrief", args=[run.pk]) if run.finished_at else ""

    def clock_state(self) -> dict[str, Any]:
        clock, why = super().clock_state(), self.why_cannot_act()
        return clock | {"held": True, "why": why} if why else clock

    def why_cannot_act(self) -> str:
        state = self.hub.state
        if not state.has_begun:
            return "The line starts when it is full, or when your instructor starts it."
        return "Your instructor has paused the line." if state.pace["paused"] else ""

    def wake_times_s(self) -> list[float | None]:
        return [self._summary_s + SUMMARY_EVERY_S]

    async def catch_up(self, now_s: float) -> None:
        if self._is_greeted and now_s >= self._summary_s + SUMMARY_EVERY_S:
            self._summary_s = now_s
            # It does not wait for the commit, so that it holds up no action.
            saving = asyncio.create_task(self._store_summary())
            self._tasks.add(saving)
            saving.add_done_callback(self._tasks.discard)

    async def answer(self, message: Message, now_s: float) -> None:
        if not (self._is_greeted and isinstance(message, Hint | Check | HandIn)):
            return await super().answer(message, now_s)
        async with self.hub.turn:
            if not self.hub.is_open:
                return None
            if isinstance(message, Check):
                return await self.say("check", warnings=self.play.why_not_hand_in(coached=True))
            hint = self.play.hint() if isinstance(message, Hint) else ""
            fields = {} if hint else seat_fields(self.play, Ending.HANDED_IN)
            rows = self.hub.state.rows
        if fields:
            await database_sync_to_async(self._hand_in)(fields, rows)
            return await self.stop_if_ended()
        if self.claim.lines >= MOST_JOURNAL_ENTRIES:
            raise ProtocolError("journal_full", "This run has reached its limit of hints.")
        await self._save(JournalRow(EntryKind.HINT, self.play.now_ms, as_json({"text": hint})))
        return await self.say("hint", text=hint)

    async def leave(self, now_s: float) -> None:
        if self._is_greeted:
            left = JournalRow(EntryKind.DISCONNECTED, self.play.now_ms)
            await self._write((left,), {"seen_at": None})

    async def user_changed(self) -> None:
        await self._read_terms()

    def _hand_in(self, fields: dict[str, Any], rows: int) -> None:
        store_seat(self.run, journal.rows_of(self._line)[:rows], fields)
        finish_if_empty(self._line)

    async def _store_summary(self) -> None:
        try:
            is_current = await self._write(()) is Stored.YES
        except Exception:
            # The hub reports a failed database, and the next summary will do as well.
            return
        if not is_current:
            self._soon(self._read_terms)

    async def _read_terms(self) -> None:
        """The run has been ended or taken over, or the instructor has sent it something."""
        interventions = await self.claim.read_terms()
        if self.claim.is_lost:
            await self.stop_if_ended()
            raise ClosingError(Close.SUPERSEDED, ELSEWHERE)
        if self._is_greeted and interventions:
            for each in interventions:
                self.command("pass_on", actor_id=each.by_id, data=each.action)
            row = partial(JournalRow, EntryKind.PASSED_ON, self.play.now_ms)
            await self._save(*(row(order_id=each.pk) for each in interventions))

    async def _save(self, *rows: JournalRow) -> None:
        if await self._write(rows) is not Stored.YES:
            self._soon(self._read_terms)

    async def _write(
        self, rows: tuple[JournalRow, ...], fields: dict[str, Any] | None = None
    ) -> Stored:
        return await self.claim.write(self.play.now_ms, self.screen.tracker.encoded(), rows, fields)


class StaffConsumer(SharedSocket):
    """The overview, or a seat that an instructor has taken. An assistant may only look."""

    mode = "staff"

    async def open(self) -> None:
        place = await database_sync_to_async(self._load)()
        await self.stop_if_ended()
        await self.sit(self.run_id, place, is_staff=True)

    def _load(self) -> str:
        shared = taught_shared_run(self.user, self.run_id)
        self._may_change = teaches(self.user, shared.task.assignment.course)
        place = place_numbered(shared.run, self.route["place"])
        if place != WHOLE and not self._may_change:
            raise Http404
        return place

    def page_at_the_end(self) -> str:
        self.ending = taught_shared_run(self.user, self.run_id).run.ending
        page = reverse("shared_replay", args=[self.run_id, self.route["place"]])
        return page if self.ending else ""

    def why_cannot_act(self) -> str:
        return "" if self._may_change else "Only an instructor can change a line."

    async def answer(self, message: Message, now_s: float) -> None:
        if not (self._is_greeted and isinstance(message, Pace)):
            return await super().answer(message, now_s)
        if why := self.why_cannot_act():
            raise ProtocolError("not_allowed", why)
        if self.hub.state.rows >= 2 * MOST_JOURNAL_ENTRIES:
            raise ProtocolError("journal_full", "This line has reached its limit of steps.")
        asked = {"paused": message.paused, "speed": message.speed}
        return self.command("pace", data={k: v for k, v in asked.items() if v is not None})


def _as_protocol_error(error: InputError, seq: int) -> ProtocolError:
    code = "out_of_range" if isinstance(error, OutOfRangeError) else "bad_action"
    return ProtocolError(code, str(error), seq)
