"""One process's part in a shared run: its writer, or a follower of the journal."""

import asyncio
import logging
import math
import time
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from typing import Protocol
from uuid import UUID

import msgspec
from channels.db import database_sync_to_async
from django.db import Error as DatabaseError
from django.http import Http404
from django.utils import timezone

from railtrainer.runs import notifications
from railtrainer.runs.journal import JournalRow, as_last_read, rows_of
from railtrainer.runs.live.claim import RunClaim
from railtrainer.runs.live.clock import Clock
from railtrainer.runs.live.panel_socket import BEAT_S, came_from_a_simulator
from railtrainer.runs.live.shared.commands import Command, post
from railtrainer.runs.live.shared.state import Outcome, SharedState
from railtrainer.runs.live.store import Stored
from railtrainer.runs.models import Ending, EntryKind, Run
from railtrainer.runs.shared_endings import finish_shared

logger = logging.getLogger(__name__)

# The writer commits this often, and a follower tells it this often that its sockets are open.
HEARTBEAT_S = 2.0
# A follower takes over from a writer that has not written for this long.
LEASE = timedelta(seconds=6)
# The computer takes the seat of a socket in another process that has not been heard for this long.
SILENCE_S = 10.0
# A follower reads the journal this often, in case a notification is lost.
LOOK_EVERY_S = 0.5
PACK_EVERY_ROWS = 100


class Member(Protocol):
    """A socket, as its hub sees it. The hub never waits for a member's turn."""

    arrival: Command

    async def show(self, outcomes: Sequence[Outcome]) -> None:
        """All that the state now holds is committed. Tell the browser what is new."""

    def displace(self, *, by_another: bool) -> None:
        """The journal no longer has this socket at its place."""

    def lose_hub(self) -> None:
        """The run has ended, or the hub has failed."""


class _LostError(Exception):
    """The run has ended, or has another writer."""


class Hub:
    state: SharedState
    clock: Clock

    def __init__(self, run_id: UUID) -> None:
        self.run_id = run_id
        # Whoever holds this sees only what is committed.
        self.turn = asyncio.Lock()
        self._members: dict[str, Member] = {}
        self._arrived: set[str] = set()
        self._commands: list[Command] = []
        self._outcomes: list[Outcome] = []
        self._woken = asyncio.Event()
        self._claim: RunClaim | None = None
        self._has_mail = False
        self._beat_s = 0.0
        # When each socket of another process was last heard of.
        self._heard_s: dict[str, float] = {}
        # Those that were there under the last writer. Time waits until each is back or given up.
        self._awaited: set[str] = set()
        self._packed_rows = 0
        self._task = asyncio.create_task(self._run())

    @staticmethod
    def join(run_id: UUID, member: Member) -> "Hub":
        hub = _HUBS[run_id] = _HUBS.get(run_id) or Hub(run_id)
        hub._members[member.arrival.connection] = member
        hub.submit(member.arrival)
        return hub

    @property
    def is_open(self) -> bool:
        return _HUBS.get(self.run_id) is self

    def part(self, member: Member) -> None:
        if self._members.pop(member.arrival.connection, None):
            self._arrived.discard(member.arrival.connection)
            self.submit(msgspec.structs.replace(member.arrival, kind="leave"))

    def submit(self, command: Command) -> None:
        self._commands.append(command)
        self._woken.set()

    async def _run(self) -> None:
        listening = [
            (notifications.run_topic(self.run_id), self._note_mail),
            (notifications.journal_topic(self.run_id), self._woken.set),
        ]
        for each in listening:
            notifications.LISTENERS.add(*each)
        try:
            await self._work()
        except (_LostError, Http404, Run.DoesNotExist):
            pass
        except DatabaseError as error:
            logger.error("Shared run %s could not be saved: %s", self.run_id, error)
        except Exception as error:
            logger.exception("Shared run %s failed", self.run_id)
            if came_from_a_simulator(error):
                with suppress(DatabaseError, Run.DoesNotExist):
                    await self._finish(Ending.BROKEN)
        finally:
            self._retire()
            for each in listening:
                notifications.LISTENERS.remove(*each)
            for member in self._members.values():
                member.lose_hub()

    async def _work(self) -> None:
        await database_sync_to_async(self._load)()
        while self._members or self._commands:
            self._woken.clear()
            async with self.turn:
                try:
                    await (self._lead(self._claim) if self._claim else self._follow())
                except BaseException:
                    # The state may hold what was never committed, so nobody may read it now.
                    self._retire()
                    raise
                await self._show()
            if self._members:
                with suppress(TimeoutError):
                    async with asyncio.timeout(self._wait_s()):
                        await self._woken.wait()
        self._retire()
        if self._claim:
            await self._claim.write(self.state.play.now_ms, "", (), {"seen_at": None})
            self._tell_followers()

    def _load(self) -> None:
        """Off the event loop, because a long run takes a noticeable time to replay."""
        run = Run.objects.get(pk=self.run_id)
        self.state = SharedState(run)
        for row in rows_of(run):
            self.state.take(row)
        self.clock = Clock(self.state.play.now_ms, time.monotonic(), paused=True)

    async def _lead(self, claim: RunClaim) -> None:
        state = self.state
        mail = await self._read_mail(claim) if self._has_mail or claim.is_stale else []
        local, self._commands = self._commands, []
        now_s = time.monotonic()
        state.play.advance(self.clock.read_ms(now_s))
        rows = []
        for order_id, command in mail:
            if command.connection and command.connection not in self._members:
                self._heard_s[command.connection] = now_s
                self._awaited.discard(command.connection)
            rows += self._carry_out(command, order_id)
        for command in (*local, *self._silent(now_s)):
            rows += self._carry_out(command, None)
        self._forget_those_gone()
        paused = state.pace["paused"] or bool(self._awaited)
        self.clock = self.clock.changed(now_s, speed=state.pace["speed"], paused=paused)
        self._beat_s = now_s
        if await claim.write(state.play.now_ms, "", tuple(rows), None) is Stored.NO:
            raise _LostError
        if claim.is_stale:
            self._woken.set()
        if self._heard_s:
            self._tell_followers()
        if state.play.whole.ending:
            await self._finish(Ending.TIME_LIMIT)
            raise _LostError

    async def _read_mail(self, claim: RunClaim) -> list[tuple[int, Command]]:
        self._has_mail = False
        waiting = await claim.read_terms()
        if claim.is_lost:
            raise _LostError
        return [(each.pk, msgspec.convert(each.action, Command)) for each in waiting]

    def _carry_out(self, command: Command, order_id: int | None) -> list[JournalRow]:
        rows = []
        for row in self.state.rows_for(command):
            rows.append(row._replace(order_id=order_id, accepted=self._take(row)))
        return rows

    def _take(self, row: JournalRow) -> bool | None:
        """Says whether it was accepted, if it is a numbered action."""
        outcome = self.state.take(row)
        if row.kind == EntryKind.CONNECTED and (name := row.data["connection"]) in self._members:
            self._arrived.add(name)
        if outcome:
            self._outcomes.append(outcome)
        return outcome and outcome.result is None

    def _silent(self, now_s: float) -> list[Command]:
        return [
            msgspec.structs.replace(arrival, kind="leave")
            for arrival in self.state.present.values()
            if now_s - self._heard_s.get(arrival.connection, now_s) > SILENCE_S
        ]

    def _forget_those_gone(self) -> None:
        present = {arrival.connection for arrival in self.state.present.values()}
        self._awaited &= present
        self._heard_s = {name: at_s for name, at_s in self._heard_s.items() if name in present}

    async def _follow(self) -> None:
        state, now_s = self.state, time.monotonic()
        commands, self._commands = self._commands, []
        if now_s - self._beat_s >= HEARTBEAT_S:
            self._beat_s = now_s
            arrivals = (self._members[name].arrival for name in self._arrived)
            commands += [msgspec.structs.replace(each, kind="here") for each in arrivals]
        run, rows, self._claim = await database_sync_to_async(self._exchange)(commands)
        for row in rows:
            self._take(row)
        if run.finished_at:
            raise _LostError
        before_ms, now_s = state.play.now_ms, time.monotonic()
        state.play.advance(run.clock_ms)
        if rows or state.play.now_ms > before_ms:
            self.clock = Clock(state.play.now_ms, now_s, **state.pace)
        if self._claim:
            elsewhere = {each.connection for each in state.present.values()} - set(self._members)
            self._awaited, self._heard_s = elsewhere, dict.fromkeys(elsewhere, now_s)
            self.clock = Clock(state.play.now_ms, now_s, paused=True)
            self._commands[:0] = commands
            self._note_mail()

    def _exchange(self, commands: list[Command]) -> tuple[Run, list[JournalRow], RunClaim | None]:
        """Become the writer if the run has none. Otherwise post these commands to it.

        The run is read before its journal, so its clock is never ahead of an unread action.
        """
        run, now = Run.objects.get(pk=self.run_id), timezone.now()
        is_vacant = run.seen_at is None or now - run.seen_at > LEASE
        if is_vacant and as_last_read(run).update(epoch=run.epoch + 1, seen_at=now):
            run.epoch += 1
            rows = rows_of(run)
            return run, rows[self.state.rows :], RunClaim(run, rows)
        if commands:
            post(run.pk, commands)
        return run, rows_of(run, self.state.rows), None

    async def _show(self) -> None:
        state, outcomes, self._outcomes = self.state, self._outcomes, []
        for name in list(self._arrived):
            if (member := self._members.get(name)) is None:
                continue
            if state.is_current(member.arrival):
                await member.show([each for each in outcomes if each.key == member.arrival.key])
            else:
                self._arrived.remove(name)
                member.displace(by_another=member.arrival.key in state.present)
        if state.rows >= self._packed_rows + PACK_EVERY_ROWS:
            self._packed_rows = state.rows
            state.play.core.pack_history()

    def _wait_s(self) -> float:
        if self._claim is None:
            return LOOK_EVERY_S
        due_s = self.clock.moment_of(self.state.play.whole.next_due_ms()) or math.inf
        # On a common beat, so that many runs wake together and share one commit.
        return (
            math.ceil(min(due_s, self._beat_s + HEARTBEAT_S) / BEAT_S) * BEAT_S - time.monotonic()
        )

    def _note_mail(self) -> None:
        self._has_mail = True
        self._woken.set()

    def _tell_followers(self) -> None:
        notifications.announce_now([notifications.journal_topic(self.run_id)], here_too=False)

    def _retire(self) -> None:
        if self.is_open:
            del _HUBS[self.run_id]

    async def _finish(self, ending: Ending) -> None:
        def finish() -> None:
            finish_shared(line=Run.objects.get(pk=self.run_id), ending=ending)

        await database_sync_to_async(finish)()


_HUBS: dict[UUID, Hub] = {}
