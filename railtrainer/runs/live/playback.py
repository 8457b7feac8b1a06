"""Sockets that play something already known: a model solution, or a finished run."""

import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, ClassVar

import msgspec
from channels.db import database_sync_to_async
from django.http import Http404

from railtrainer.runs.access import (
    own_run,
    place_numbered,
    readable_run,
    taught_shared_run,
    why_results_are_hidden,
)
from railtrainer.runs.journal import journal_of, rows_of
from railtrainer.runs.live.clock import Clock
from railtrainer.runs.live.panel_socket import PanelSocket
from railtrainer.runs.live.protocol import Message, Pace, Ping, ProtocolError, Seek
from railtrainer.runs.live.replay_screen import ReplayScreen
from railtrainer.runs.models import EntryKind, JournalEntry, Run, RunMode
from railtrainer.runs.saved_replays import saved_replay
from railtrainer.web.errors import NotNowError
from simulators.grading.exercise import read_exercise
from simulators.grading.remarking import Journal
from simulators.grading.replays import Replay, make_replay
from simulators.grading.result import Result
from simulators.grading.solution import solve

# The last move's effect is left to show before a demonstration ends.
AFTERWARDS_MS = 2500


class Playback(PanelSocket):
    """It changes nothing in the run."""

    mode: ClassVar[str]
    starts_paused: ClassVar[bool]
    shown: ReplayScreen

    def load(self) -> tuple[Journal, Mapping[int, str]]:
        """What to play, and the caption to show at each moment that has one."""
        raise NotImplementedError

    def prepare(self) -> tuple[ReplayScreen, Mapping[int, str]]:
        journal, captions = self.load()
        replay, play = make_replay(journal)
        return ReplayScreen(replay, play.marker.marks), captions

    async def open(self) -> None:
        # Off the event loop: a long run takes a noticeable time to read or to play.
        self.shown, captions = await database_sync_to_async(self.prepare)()
        self._captions = sorted(captions.items())
        self.clock = Clock(0, time.monotonic(), paused=self.starts_paused)
        await self._go_to(0)

    def clock_state(self) -> dict[str, Any]:
        return {"at_ms": self.shown.now_ms, "speed": self.clock.speed, "paused": self.clock.paused}

    def wake_times_s(self) -> list[float | None]:
        later = [at_ms for at_ms, _ in self._captions if at_ms > self.shown.now_ms][:1]
        return [self.clock.moment_of(min([self.shown.next_change_ms(), *later]))]

    async def catch_up(self, now_s: float) -> None:
        from_ms, end_ms = self.shown.now_ms, self.shown.replay.until_ms
        to_ms = max(min(self.clock.read_ms(now_s), end_ms), from_ms)
        for at_ms, text in self._captions:
            if from_ms < at_ms <= to_ms:
                await self.say("hint", text=text)
        if changes := self.shown.changes(to_ms):
            await self.say("update", clock=self.clock_state(), **changes)
        if not self.clock.paused and to_ms == end_ms:
            self.clock = Clock(to_ms, now_s, self.clock.speed, paused=True)
            await self.say("update", clock=self.clock_state(), ended=True)

    async def answer(self, message: Message, now_s: float) -> None:
        await self.catch_up(now_s)
        now_ms, end_ms = self.shown.now_ms, self.shown.replay.until_ms
        match message:
            case Ping():
                await self.say("pong", clock=self.clock_state())
            case Pace(paused, speed):
                self.clock = self.clock.changed(now_s, speed=speed, paused=paused)
                if paused is False and now_ms >= end_ms:
                    await self._go_to(0)
                await self.say("update", clock=self.clock_state())
            case Seek(at_ms, step):
                if step:
                    self.clock = replace(self.clock, paused=True)
                    times = self.shown.replay.actions_ms
                    earlier = max((each for each in times if each < now_ms), default=0)
                    later = min((each for each in times if each > now_ms), default=end_ms)
                    at_ms = later if step > 0 else earlier
                await self._go_to(min(at_ms or 0, end_ms))
            case _:
                raise ProtocolError("not_allowed", "This can only be watched.")

    async def _go_to(self, at_ms: int) -> None:
        screen = self.shown.whole(at_ms)
        self.clock = replace(self.clock, at_ms=at_ms, since_s=time.monotonic())
        await self.say(
            "hello",
            mode=self.mode,
            last_seq=0,
            limit_ms=self.shown.replay.until_ms,
            clock=self.clock_state(),
            **screen,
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
        alone = {key: value for key, value in run.document.items() if key != "shared_as"}
        journal = Journal(alone, run.seed, True, actions, solved.now_ms + AFTERWARDS_MS)
        return journal, {max(move.at_ms, 1): move.say for move in moves if move.say}


class ReplayConsumer(Playback):
    """A finished run as it was saved, with the marks that it now has."""

    mode = "replay"
    starts_paused = True

    def load(self) -> tuple[Journal, Mapping[int, str]]:
        run = self._marked_run()
        return journal_of(run, rows_of(run)), _comments(run)

    def prepare(self) -> tuple[ReplayScreen, Mapping[int, str]]:
        run = self._marked_run()
        data = bytes(saved_replay(run).data)
        if not data:
            raise NotNowError("This run is from an earlier version, and can no longer be played.")
        marks = msgspec.convert(run.result, Result).marks
        return ReplayScreen(Replay.unpacked(data), marks), _comments(run)

    def _marked_run(self) -> Run:
        run = readable_run(self.user, self.run_id)
        if not run.result:
            raise Http404
        if hidden := why_results_are_hidden(self.user, run):
            raise NotNowError(hidden)
        return run


class SharedReplayConsumer(Playback):
    """Any place of a shared run that has ended, or all of it, for the class's staff."""

    mode = "replay"
    starts_paused = True

    def load(self) -> tuple[Journal, Mapping[int, str]]:
        run = taught_shared_run(self.user, self.run_id).run
        if not run.finished_at:
            raise NotNowError("This line is still open. Its replay is ready when it has ended.")
        document = {**run.document, "shared_as": place_numbered(run, self.route["place"])}
        return journal_of(run, rows_of(run), document=document), {}


def _comments(run: Run) -> dict[int, str]:
    comments = run.comments.select_related("by")
    return {max(each.at_ms, 1): f"{each.by.name}: {each.text}" for each in comments}
