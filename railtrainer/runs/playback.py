"""Sockets that play something already known: a model solution, or a finished run."""

import time
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import replace
from typing import ClassVar

from channels.db import database_sync_to_async
from django.http import Http404

from railtrainer.runs.access import NotNowError, own_run, readable_run, why_results_are_hidden
from railtrainer.runs.clock import Clock
from railtrainer.runs.journal import journal_of, lines_of
from railtrainer.runs.models import EntryKind, JournalEntry, RunMode
from railtrainer.runs.panel_socket import PanelSocket
from railtrainer.runs.protocol import Message, Pace, Ping, ProtocolError, Seek
from railtrainer.runs.screen import Screen
from simulators.grading.exercise import read_exercise
from simulators.grading.remarking import Journal
from simulators.grading.solution import solve

# The last move's effect is left to show before a demonstration ends.
AFTERWARDS_MS = 2500


class Playback(PanelSocket):
    """It changes nothing in the run."""

    mode: ClassVar[str]
    starts_paused: ClassVar[bool]
    # How many of the actions have been played.
    _taken: int

    def load(self) -> tuple[Journal, Mapping[int, str]]:
        """What to play, and the caption to show at each moment that has one."""
        raise NotImplementedError

    async def open(self) -> None:
        self._journal, captions = await database_sync_to_async(self.load)()
        self._times = [at_ms for at_ms, _ in self._journal.actions]
        self._captions = sorted(captions.items())
        self.clock = Clock(0, time.monotonic(), paused=self.starts_paused)
        await self._go_to(0)

    def wake_times_s(self) -> list[float | None]:
        later = [*self._times[self._taken : self._taken + 1], self._journal.until_ms]
        later += [at_ms for at_ms, _ in self._captions if at_ms > self.play.now_ms][:1]
        return [*super().wake_times_s(), self.clock.moment_of(min(later))]

    async def catch_up(self, now_s: float) -> None:
        from_ms, end_ms = self.play.now_ms, self._journal.until_ms
        to_ms = min(self.clock.read_ms(now_s), end_ms)
        taken = bisect_right(self._times, to_ms)
        self.play.replay(self._journal.actions[self._taken : taken], to_ms)
        self._taken = taken
        for at_ms, text in self._captions:
            if from_ms < at_ms <= self.play.now_ms:
                await self.say("hint", text=text)
        await self.say_changes()
        if not self.clock.paused and (to_ms == end_ms or self.play.ending):
            self.clock = Clock(to_ms, now_s, self.clock.speed, paused=True)
            await self.say("update", clock=self.clock_state(), ended=True)

    async def answer(self, message: Message, now_s: float) -> None:
        await self.catch_up(now_s)
        now_ms, end_ms = self.play.now_ms, self._journal.until_ms
        match message:
            case Ping():
                await self.say("pong", clock=self.clock_state())
            case Pace(paused, speed):
                self.clock = self.clock.changed(now_s, speed=speed, paused=paused)
                if paused is False and (now_ms >= end_ms or self.play.ending):
                    await self._go_to(0)
                await self.say("update", clock=self.clock_state())
            case Seek(at_ms, step):
                if step:
                    self.clock = replace(self.clock, paused=True)
                    earlier = max((each for each in self._times if each < now_ms), default=0)
                    later = min((each for each in self._times if each > now_ms), default=end_ms)
                    at_ms = later if step > 0 else earlier
                await self._go_to(min(at_ms or 0, end_ms))
            case _:
                raise ProtocolError("not_allowed", "This can only be watched.")

    async def _go_to(self, at_ms: int) -> None:
        self._taken = bisect_right(self._times, at_ms)
        so_far = replace(
            self._journal, actions=self._journal.actions[: self._taken], until_ms=at_ms
        )
        # Off the event loop: a long run takes a noticeable time to replay.
        self.play = await database_sync_to_async(so_far.replayed)()
        self.screen = Screen(self.play, coached=True)
        self.clock = replace(self.clock, at_ms=at_ms, since_s=time.monotonic())
        await self.say(
            "hello",
            mode=self.mode,
            last_seq=0,
            limit_ms=self._journal.until_ms,
            clock=self.clock_state(),
            **self.screen.whole(),
        )


class DemonstrationConsumer(Playback):
    """“Show me”: the model solution of a practice run's own variant."""

    mode = "demonstration"
    starts_paused = False

    def load(self) -> tuple[Journal, Mapping[int, str]]:
        run = own_run(self.user, self.run_id)
        if run.mode != RunMode.PRACTICE:
            raise Http404
        if not run.finished_at and not run.journal.filter(kind=EntryKind.DEMONSTRATION).exists():
            JournalEntry.objects.create(run=run, kind=EntryKind.DEMONSTRATION, at_ms=run.clock_ms)
        solved, moves = solve(read_exercise(run.document, run.seed), run.seed)
        actions = [(move.at_ms, move.action) for move in moves if move.action]
        journal = Journal(run.document, run.seed, True, actions, solved.now_ms + AFTERWARDS_MS)
        return journal, {max(move.at_ms, 1): move.say for move in moves if move.say}


class ReplayConsumer(Playback):
    mode = "replay"
    starts_paused = True

    def load(self) -> tuple[Journal, Mapping[int, str]]:
        run = readable_run(self.user, self.run_id)
        if not run.result:
            raise Http404
        if hidden := why_results_are_hidden(self.user, run):
            raise NotNowError(hidden)
        comments = run.comments.select_related("by")
        captions = {max(each.at_ms, 1): f"{each.by.name}: {each.text}" for each in comments}
        return journal_of(run, lines_of(run)), captions
