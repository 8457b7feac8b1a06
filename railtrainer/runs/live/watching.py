"""An instructor's live, read-only view of a student's panel."""

import time
from datetime import timedelta

from channels.db import database_sync_to_async
from django.urls import reverse
from django.utils import timezone

from railtrainer.runs.access import taught_run
from railtrainer.runs.journal import JournalRow, journal_of, revise, rows_of, source_of
from railtrainer.runs.live.clock import Clock
from railtrainer.runs.live.panel_socket import ClosingError, PanelSocket
from railtrainer.runs.live.protocol import Close, Message, Ping, ProtocolError
from railtrainer.runs.live.screen import Screen
from railtrainer.runs.models import EntryKind, Run

LOOK_EVERY_S = 0.3
# While a run is marked as watched, its consumer commits at every change of its panel.
WATCH_LEASE = timedelta(minutes=2)


class WatchConsumer(PanelSocket):
    """It follows the committed journal with a core of its own.

    So it works from any process, shows only what is safely stored, and cannot slow the student.
    """

    async def open(self) -> None:
        self._read = 0
        self._pace = {"speed": 1, "paused": True}
        self._looked_s = 0.0
        run, lines = await database_sync_to_async(self._look)()
        self.play = await database_sync_to_async(lambda: journal_of(run, lines).replayed())()
        self.screen = Screen(self.play, coached=True)
        self._follow_pace(run, lines)
        await self.say(
            "hello", mode="watch", last_seq=0, clock=self.clock_state(), **self.screen.whole()
        )

    def wake_times_s(self) -> list[float | None]:
        return [self._looked_s + LOOK_EVERY_S]

    async def catch_up(self, now_s: float) -> None:
        run, lines = await database_sync_to_async(self._look)()
        before = self.clock_state()
        actions = [(line.at_ms, line.data) for line in lines if line.kind == EntryKind.ACTION]
        self.play.replay(actions, run.clock_ms)
        self._follow_pace(run, lines)
        changes = self.screen.changes()
        if changes or before != self.clock_state():
            await self.say("update", clock=self.clock_state(), **changes)
        if run.finished_at:
            await self.say("finished", ending=run.ending, url=reverse("debrief", args=[run.pk]))
            raise ClosingError(Close.FINISHED, "The run is over.")

    async def answer(self, message: Message, now_s: float) -> None:
        if not isinstance(message, Ping):
            raise ProtocolError("not_allowed", "This can only be watched.")
        await self.say("pong")

    def _look(self) -> tuple[Run, list[JournalRow]]:
        """The run is read before its journal, so its clock is never ahead of an unread action."""
        run = taught_run(self.user, self.run_id)
        source = source_of(run)
        # A seat that has ended has a journal of its own, which does not go on from the shared one.
        lines = [] if run.shared_as and run.finished_at else rows_of(source, self._read)
        self._read += len(lines)
        self._looked_s = time.monotonic()
        now = timezone.now()
        if source.watched_until is None or source.watched_until < now + WATCH_LEASE / 2:
            revise(Run.objects.filter(pk=source.pk), watched_until=now + WATCH_LEASE)
        run.clock_ms = source.clock_ms
        return run, lines

    def _follow_pace(self, run: Run, lines: list[JournalRow]) -> None:
        self._pace = next((n.data for n in reversed(lines) if n.kind == EntryKind.PACE), self._pace)
        stopped = bool(self._pace["paused"]) or not run.is_connected or run.held_left_s is not None
        self.clock = Clock(self.play.now_ms, time.monotonic(), self._pace["speed"], stopped)
