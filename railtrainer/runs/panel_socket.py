"""What every panel's socket does: keep simulated time, bound the client, and send changes."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any
from uuid import UUID

import msgspec
from channels.consumer import get_handler_name
from channels.generic.websocket import AsyncWebsocketConsumer
from django.db import Error as DatabaseError

from railtrainer.runs import protocol
from railtrainer.runs.clock import Clock
from railtrainer.runs.protocol import Allowance, Close, Message, ProtocolError
from railtrainer.runs.screen import Screen
from simulators.grading.play import Play

logger = logging.getLogger(__name__)

# Changes that come faster than this are sent together.
SHORTEST_WAIT_S = 0.02


class ClosingError(Exception):
    """Raised to end a connection, with the reason that its browser is given."""

    def __init__(self, code: Close, message: str) -> None:
        super().__init__(message)
        self.code = code


class PanelSocket(AsyncWebsocketConsumer):
    """Messages and timers take turns, so each sees the run whole."""

    play: Play
    screen: Screen
    clock: Clock

    def __init__(self) -> None:
        super().__init__()
        self.is_open = False
        self._turn = asyncio.Lock()
        self._timer: asyncio.TimerHandle | None = None
        self._waking: asyncio.Task[None] | None = None
        self._heard_s = time.monotonic()
        self._allowance = Allowance(self._heard_s)

    async def open(self) -> None:
        """Set `play`, `screen` and `clock`, and greet the browser."""
        raise NotImplementedError

    async def catch_up(self, now_s: float) -> None:
        """Bring the run up to this moment."""
        raise NotImplementedError

    async def answer(self, message: Message, now_s: float) -> None:
        raise NotImplementedError

    async def leave(self, now_s: float) -> None:
        """The browser has gone. Save what should be saved."""

    def asker(self) -> tuple[int, UUID]:
        """The user, and the run that they asked for."""
        user: Any = self.scope["user"]
        return user.pk, self.scope["url_route"]["kwargs"]["run_id"]

    def wake_times_s(self) -> list[float | None]:
        return [self.clock.moment_of(self.play.next_due_ms())]

    async def dispatch(self, message: dict[str, Any]) -> None:
        # Channels' own dispatch first hops to the one thread that all database calls share.
        await getattr(self, get_handler_name(message))(message)

    async def connect(self) -> None:
        await self.accept()
        self.is_open = True
        await self.take_turn(self._open)

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        await self.take_turn(partial(self._receive, text_data))

    async def disconnect(self, code: int) -> None:
        await self.shut(None, "")

    async def shut(self, code: Close | None, reason: str) -> None:
        """End the connection from outside a turn, having saved the run's time."""

        async def go() -> None:
            await self.leave(self._trusted_now_s())
            if code:
                raise ClosingError(code, reason)
            self.is_open = False

        await self.take_turn(go)

    async def take_turn(self, work: Callable[[], Awaitable[None]]) -> None:
        async with self._turn:
            if not self.is_open:
                return
            if self._timer:
                self._timer.cancel()
            try:
                await work()
            except ClosingError as closing:
                await self._close(closing.code, str(closing))
            except DatabaseError:
                logger.exception("A run could not be saved")
                await self._close(Close.NOT_SAVED, "The server could not save your last step.")
            except Exception:
                logger.exception("A run failed")
                await self._close(Close.BROKEN, "The simulator failed. What you did is saved.")
            if self.is_open:
                self._set_timer()

    async def say(self, kind: str, **content: Any) -> None:
        await self.send(msgspec.json.encode({"type": kind, **content}).decode())

    def clock_state(self) -> dict[str, Any]:
        return {"at_ms": self.play.now_ms, "speed": self.clock.speed, "paused": self.clock.paused}

    async def _open(self) -> None:
        await self.open()
        self._heard_s = time.monotonic()

    async def _receive(self, text: str | None) -> None:
        now_s = self._heard_s = time.monotonic()
        if not self._allowance.spend(now_s):
            await self.leave(now_s)
            limit = f"The limit is {protocol.MESSAGES_PER_S} messages a second."
            raise ClosingError(Close.TOO_FAST, limit)
        await self.catch_up(now_s)
        try:
            await self.answer(protocol.read_message(text), now_s)
        except ProtocolError as error:
            await self.say("error", code=error.code, message=str(error)[:500], seq=error.seq)

    def _trusted_now_s(self) -> float:
        return min(time.monotonic(), self._heard_s + protocol.SILENCE_S)

    async def _wake(self) -> None:
        now_s = self._trusted_now_s()
        await self.catch_up(now_s)
        if now_s >= self._heard_s + protocol.SILENCE_S:
            await self.leave(now_s)
            raise ClosingError(Close.SILENT, "Nothing was heard from the browser, so time stopped.")

    def _set_timer(self) -> None:
        def ring() -> None:
            self._waking = asyncio.create_task(self.take_turn(self._wake))

        times = [self._heard_s + protocol.SILENCE_S, *filter(None, self.wake_times_s())]
        wait_s = max(min(times) - time.monotonic(), SHORTEST_WAIT_S)
        self._timer = asyncio.get_running_loop().call_later(wait_s, ring)

    async def _close(self, code: Close, reason: str) -> None:
        self.is_open = False
        await self.say("closed", code=code.name.lower(), message=reason)
        await self.close(code.value)
