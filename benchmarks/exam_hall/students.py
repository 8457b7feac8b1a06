"""Simulated students, each pressing something every two seconds over a real socket."""

import asyncio
import random
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

import msgspec

from benchmarks.exam_hall.wire import Wire
from benchmarks.visitor import Visitor

EVERY_S = 2.0
RETRY_S = 3.0
PASSWORD = "a benchmark's password"
# More than enough to keep the server's queue of requests full.
_BROWSERS = ThreadPoolExecutor(50)


class Reply(msgspec.Struct):
    """Only what the benchmark reads of a message, so that reading it costs little."""

    type: str
    seq: int | None = None
    last_seq: int = 0


_READ = msgspec.json.Decoder(Reply).decode


class Student:
    def __init__(self, port: int, login: str, exam_id: int, actions: Sequence[Any]) -> None:
        self.visitor = Visitor(port)
        self.login, self.exam_id, self.actions = login, exam_id, actions
        self.path = "/"
        self.chance = random.Random(login)
        self.acknowledged: list[tuple[int, Any]] = []
        # When each action was sent, and how long its acknowledgement took.
        self.waits: list[tuple[float, float]] = []
        self.finished_s: float | None = None
        self.is_connected = False
        self._seq = 0
        self._sent: dict[int, tuple[float, Any]] = {}
        self._wire: Wire | None = None
        self._timer: asyncio.TimerHandle | None = None
        self.every_s = EVERY_S

    async def arrive(self) -> None:
        """Sign in, go through the pages to the exam, and start pressing."""
        await asyncio.get_running_loop().run_in_executor(_BROWSERS, self._go_through_pages)
        await self.connect()

    def _go_through_pages(self) -> None:
        self.visitor.sign_in(self.login, PASSWORD)
        self.visitor.get("/")
        self.visitor.get(f"/assignments/{self.exam_id}/")
        self.path = self.visitor.post(f"/assignments/{self.exam_id}/start/")
        self.visitor.get(self.path)
        self.visitor.hang_up()

    async def connect(self, *, greeted: bool = True) -> None:
        """Raises ConnectionError if the run neither opens nor has ended."""
        self._greeting: asyncio.Future[Reply] = asyncio.get_running_loop().create_future()
        if not greeted:
            self._greeting.set_result(Reply("hello"))
        wire = Wire(self._hear)
        await wire.open(self.visitor.port, f"/ws{self.path}", self.visitor.cookie_header)
        self._wire, hello = wire, await self._greeting
        if hello.type == "hello":
            self._seq, self.is_connected = hello.last_seq, True
            self._press_at(time.monotonic() + self.chance.random() * self.every_s)
        elif hello.type != "finished":
            self.stop()
            raise ConnectionError(f"{self.login} was greeted with `{hello.type}`.")

    async def reconnect(self) -> None:
        """A browser that has lost its server tries again about every three seconds."""
        while not self.is_connected and not self.finished_s:
            await asyncio.sleep(self.chance.random() * RETRY_S)
            with suppress(ConnectionError):
                await self.connect()

    def unanswered(self, from_s: float, to_s: float) -> int:
        return sum(from_s <= sent_s < to_s for sent_s, _ in self._sent.values())

    def stop(self) -> None:
        if self._timer:
            self._timer.cancel()
        if self._wire:
            self._wire.drop()
        self._wire, self.is_connected = None, False

    def _press_at(self, due_s: float) -> None:
        loop = asyncio.get_running_loop()
        self._timer = loop.call_later(due_s - time.monotonic(), self._press, due_s)

    def _press(self, due_s: float) -> None:
        """On a fixed beat, whether or not the last was answered, so a stall is not hidden."""
        if self._wire:
            self._seq += 1
            action = self.chance.choice(self.actions)
            self._sent[self._seq] = time.monotonic(), action
            self._wire.send(
                msgspec.json.encode({"type": "act", "seq": self._seq, "action": action})
            )
            self._press_at(due_s + self.every_s)

    def _hear(self, message: bytes | None) -> None:
        reply = Reply("lost") if message is None else _READ(message)
        if not self._greeting.done():
            self._greeting.set_result(reply)
        if reply.type in ("ack", "act") and reply.seq:
            sent_s, action = self._sent.pop(reply.seq)
            self.waits.append((sent_s, time.monotonic() - sent_s))
            self.acknowledged.append((reply.seq, action))
        elif reply.type == "finished":
            self.finished_s = time.monotonic()
        elif message is None:
            self.stop()


async def take_seats(students: Sequence[Student]) -> None:
    for start in range(0, len(students), 50):
        await asyncio.gather(*(student.connect() for student in students[start : start + 50]))


async def until(check: Callable[[], object]) -> None:
    async with asyncio.timeout(120):
        while not check():
            await asyncio.sleep(0.1)


def waits_ms(students: Iterable[Student], from_s: float, to_s: float) -> list[float]:
    """How long each action sent in that time waited, shortest first."""
    return sorted(w * 1000 for each in students for at, w in each.waits if from_s <= at < to_s)


def p99(waits: Sequence[float]) -> float:
    return waits[int(len(waits) * 0.99)]


def percentiles(waits: Sequence[float]) -> str:
    if not waits:
        return "no actions"
    median, worst = waits[len(waits) // 2], waits[-1]
    return f"median {median:.0f} ms, p99 {p99(waits):.0f} ms, worst {worst:.0f} ms of {len(waits)}"
