"""What every panel's socket does: keep simulated time, bound the client, and send changes."""

import asyncio
import logging
import math
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from traceback import walk_tb
from typing import Any, cast
from uuid import UUID

import msgspec
from autobahn.exception import Disconnected
from channels.consumer import get_handler_name
from channels.exceptions import StopConsumer
from channels.generic.websocket import AsyncWebsocketConsumer
from django.core.exceptions import ObjectDoesNotExist
from django.db import Error as DatabaseError
from django.http import Http404

from railtrainer.accounts.models import User
from railtrainer.runs.live import admission, protocol
from railtrainer.runs.live.clock import Clock
from railtrainer.runs.live.protocol import Allowance, Close, Message, ProtocolError
from railtrainer.runs.live.screen import Screen
from railtrainer.runs.notifications import LISTENERS, Listener, user_topic
from railtrainer.web.errors import NotNowError
from simulators.grading.play import Play

logger = logging.getLogger(__name__)

# Changes that come faster than this are sent together.
BEAT_S = 0.05
ELSEWHERE = "This has been opened somewhere else, or your sign-in has changed."


class ClosingError(Exception):
    """Raised to end a connection, with the reason that its browser is given."""

    def __init__(self, code: Close, message: str) -> None:
        super().__init__(message)
        self.code = code


class PanelSocket(AsyncWebsocketConsumer):
    """Messages, timers and notifications take turns, so each sees the run whole."""

    user: User
    run_id: UUID
    route: dict[str, Any]
    play: Play
    screen: Screen
    clock: Clock

    def __init__(self) -> None:
        super().__init__()
        self.is_open = False
        self._turn = asyncio.Lock()
        self._timer: asyncio.TimerHandle | None = None
        self._timer_s = 0.0
        self._tasks: set[asyncio.Task[None]] = set()
        self._listening: list[tuple[str, Listener]] = []
        self.heard_s = time.monotonic()
        self._allowance = Allowance(self.heard_s)

    async def open(self) -> None:
        """Set `clock`, and `play` and `screen` if there is a core, and greet the browser."""
        raise NotImplementedError

    async def catch_up(self, now_s: float) -> None:
        """Bring the run up to this moment, and tell the browser what has changed."""
        raise NotImplementedError

    async def answer(self, message: Message, now_s: float) -> None:
        raise NotImplementedError

    async def leave(self, now_s: float) -> None:
        """The browser has gone. Save what should be saved."""

    async def fail(self) -> None:
        """The simulator has raised an exception."""

    async def user_changed(self) -> None:
        """The user has signed out, or lost some access."""
        raise ClosingError(Close.SUPERSEDED, ELSEWHERE)

    def wake_times_s(self) -> list[float | None]:
        return [self.clock.moment_of(self.play.next_due_ms())]

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        # Channels' own loop makes a task for each message, and first hops to the one thread that
        # all database calls share. With no channel layer to listen to, neither is needed.
        self.scope, self.base_send = scope, send
        self.route = scope["url_route"]["kwargs"]
        self.user, self.run_id = scope["user"], self.route["run_id"]
        try:
            with suppress(StopConsumer):
                while True:
                    message = await receive()
                    if message["type"] == "websocket.receive":
                        await self.receive(message.get("text"))
                    else:
                        await getattr(self, get_handler_name(message))(message)
        finally:
            self._stop()

    async def connect(self) -> None:
        await self.accept()
        self.is_open = True
        await self.take_turn(self._open)
        if opened := cast(Any, self.scope).get(admission.SCOPE_KEY):
            opened()

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        await self.take_turn(partial(self._receive, text_data))

    async def websocket_disconnect(self, message: Any) -> None:
        await self.shut(None, "")
        raise StopConsumer

    def listen(self, topic: str, work: Callable[[], Awaitable[None]]) -> None:
        self._listening.append((topic, partial(self._soon, work)))
        LISTENERS.add(*self._listening[-1])

    async def shut(self, code: Close | None, reason: str) -> None:
        """End the connection from outside a turn, having saved the run's time."""

        async def go() -> None:
            await self.leave(self.trusted_now_s())
            if code:
                raise ClosingError(code, reason)
            self._stop()

        await self.take_turn(go)

    async def take_turn(self, work: Callable[[], Awaitable[None]]) -> None:
        async with self._turn:
            if not self.is_open:
                return None
            try:
                await work()
                if self.is_open:
                    self._set_timer()
            except ClosingError as closing:
                await self._close(closing.code, str(closing))
            except Http404:
                await self._close(Close.NOT_YOURS, "There is no such run.")
            except NotNowError as error:
                await self._close(Close.NOT_NOW, str(error))
            except DatabaseError as error:
                logger.error("Run %s could not be saved: %s", self.run_id, error)
                await self._close(Close.NOT_SAVED, "The server cannot save just now.")
            except Exception as error:
                logger.exception("Run %s failed", self.run_id)
                # Only the simulator's own failure would come again. Any other must end no run.
                if not came_from_a_simulator(error):
                    return await self._close(Close.NOT_SAVED, "The server had a fault.")
                with suppress(DatabaseError, ObjectDoesNotExist):
                    await self.fail()
                await self._close(
                    Close.BROKEN, "The simulator failed. This does not use an attempt."
                )

    async def say(self, kind: str, **content: Any) -> None:
        try:
            await self.send(msgspec.json.encode({"type": kind, **content}).decode())
        except Disconnected:
            # The browser has begun to leave. Word of that is already on its way here.
            return

    async def say_changes(self) -> None:
        if changes := self.screen.changes():
            await self.say("update", clock=self.clock_state(), **changes)

    def clock_state(self) -> dict[str, Any]:
        return {"at_ms": self.play.now_ms, "speed": self.clock.speed, "paused": self.clock.paused}

    def trusted_now_s(self) -> float:
        """Now, unless the browser has been silent for too long to be thought still there."""
        return min(time.monotonic(), self.heard_s + protocol.SILENCE_S)

    async def _open(self) -> None:
        topic = user_topic(self.user.pk)
        if LISTENERS.count(topic) >= protocol.MOST_SOCKETS_A_USER:
            limit = f"You have {protocol.MOST_SOCKETS_A_USER} panels open, which is the limit."
            raise ClosingError(Close.NOT_NOW, limit)
        self.listen(topic, self.user_changed)
        await self.open()
        self.heard_s = time.monotonic()

    async def _receive(self, text: str | None) -> None:
        now_s = self.heard_s = time.monotonic()
        if not self._allowance.spend(now_s):
            await self.leave(now_s)
            limit = f"The limit is {protocol.MESSAGES_PER_S} messages a second."
            raise ClosingError(Close.TOO_FAST, limit)
        try:
            await self.answer(protocol.read_message(text), now_s)
        except ProtocolError as error:
            await self.catch_up(now_s)
            await self.say("error", code=error.code, message=str(error)[:500], seq=error.seq)

    async def _wake(self) -> None:
        now_s = self.trusted_now_s()
        await self.catch_up(now_s)
        if now_s >= self.heard_s + protocol.SILENCE_S:
            await self.leave(now_s)
            raise ClosingError(Close.SILENT, "Nothing was heard from the browser, so time stopped.")

    def _soon(self, work: Callable[[], Awaitable[None]]) -> None:
        task = asyncio.create_task(self.take_turn(work))
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    def _due_s(self) -> float:
        return min([self.heard_s + protocol.SILENCE_S, *filter(None, self.wake_times_s())])

    def _set_timer(self) -> None:
        """Ringing too early does no harm, so a timer that is set early enough is left alone."""
        now_s = time.monotonic()
        # On a common beat, so that many runs wake in one turn of the loop and share one commit.
        due_s = math.ceil(max(self._due_s(), now_s) / BEAT_S) * BEAT_S
        if self._timer and self._timer_s <= due_s:
            return
        if self._timer:
            self._timer.cancel()
        self._timer_s = due_s
        self._timer = asyncio.get_running_loop().call_later(due_s - now_s, self._ring)

    def _ring(self) -> None:
        self._timer = None
        if self._turn.locked() or self._due_s() <= time.monotonic():
            self._soon(self._wake)
        else:
            self._set_timer()

    def _stop(self) -> None:
        self.is_open = False
        if self._timer:
            self._timer.cancel()
        while self._listening:
            LISTENERS.remove(*self._listening.pop())

    async def _close(self, code: Close, reason: str) -> None:
        self._stop()
        await self.say("closed", code=code.name.lower(), message=reason)
        with suppress(Disconnected):
            await self.close(code.value)


def came_from_a_simulator(error: Exception) -> bool:
    modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_tb(error.__traceback__))
    return any(name.startswith("simulators.") for name in modules)
