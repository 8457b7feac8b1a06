"""“Show me”: the model solution of a practice run's own variant, played on its panel."""

import time
from collections import deque
from uuid import UUID

from channels.db import database_sync_to_async

from railtrainer.runs.clock import Clock
from railtrainer.runs.models import EntryKind, JournalEntry, Run, RunMode
from railtrainer.runs.panel_socket import ClosingError, PanelSocket
from railtrainer.runs.protocol import Close, Message, Pace, Ping, ProtocolError
from railtrainer.runs.screen import Screen
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.solution import solve

# The last move's effect is left to show before the demonstration ends.
AFTERWARDS_MS = 2500


class DemonstrationConsumer(PanelSocket):
    """It changes nothing in the student's run, beyond noting that it was watched."""

    async def open(self) -> None:
        await database_sync_to_async(self._load)(*self.asker())
        self.screen = Screen(self.play, coached=True)
        self.clock = Clock(0, time.monotonic())
        await self.say(
            "hello",
            mode="demonstration",
            last_seq=0,
            clock=self.clock_state(),
            **self.screen.whole(),
        )

    def _load(self, user_id: int, run_id: UUID) -> None:
        run = Run.objects.filter(pk=run_id, user_id=user_id, mode=RunMode.PRACTICE).first()
        if run is None:
            raise ClosingError(Close.NOT_YOURS, "There is no such demonstration.")
        if not run.finished_at and not run.journal.filter(kind=EntryKind.DEMONSTRATION).exists():
            JournalEntry.objects.create(run=run, kind=EntryKind.DEMONSTRATION, at_ms=run.clock_ms)
        exercise = read_exercise(run.document, run.seed)
        solved, moves = solve(exercise, run.seed)
        self._moves = deque(moves)
        self._ends_ms = solved.now_ms + AFTERWARDS_MS
        self.play = Play(exercise, run.seed)

    def wake_times_s(self) -> list[float | None]:
        next_ms = self._moves[0].at_ms if self._moves else self._ends_ms
        return [*super().wake_times_s(), self.clock.moment_of(next_ms)]

    async def catch_up(self, now_s: float) -> None:
        play, now_ms = self.play, self.clock.read_ms(now_s)
        while self._moves and self._moves[0].at_ms <= now_ms:
            move = self._moves.popleft()
            play.replay([(move.at_ms, move.action)] if move.action else [], move.at_ms)
            if move.say:
                await self.say("hint", text=move.say)
        play.advance(now_ms)
        if changes := self.screen.changes():
            await self.say("update", clock=self.clock_state(), **changes)
        if play.ending or now_ms >= self._ends_ms:
            raise ClosingError(Close.FINISHED, "That is the end of the demonstration.")

    async def answer(self, message: Message, now_s: float) -> None:
        if isinstance(message, Pace):
            self.clock = self.clock.changed(now_s, speed=message.speed, paused=message.paused)
        elif not isinstance(message, Ping):
            raise ProtocolError("not_allowed", "A demonstration can only be watched.")
        await self.say("pong" if isinstance(message, Ping) else "update", clock=self.clock_state())
