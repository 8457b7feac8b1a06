"""Simulated students, each pressing something every two seconds over a real socket."""

import asyncio
import random
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

import msgspec
from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import WebSocketException
from websockets.typing import Origin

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
        self._socket: ClientConnection | None = None
        self._tasks: list[asyncio.Task[None]] = []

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
        host = f"127.0.0.1:{self.visitor.port}"
        socket = self._socket = await connect(
            f"ws://{host}/ws{self.path}",
            origin=Origin(f"http://{host}"),
            additional_headers={"Cookie": self.visitor.cookie_header},
            proxy=None,
            compression=None,
            ping_interval=None,
            open_timeout=120,
        )
        if greeted:
            hello = _READ(await asyncio.wait_for(socket.recv(), 120))
            if hello.type == "finished":
                self.finished_s = time.monotonic()
                return
            if hello.type != "hello":
                raise ConnectionError(f"{self.login} was greeted with `{hello.type}`.")
            self._seq = hello.last_seq
        self.is_connected = True
        self._tasks = [asyncio.create_task(job(socket)) for job in (self._press, self._listen)]

    async def reconnect(self) -> None:
        """A browser that has lost its server tries again about every three seconds."""
        await asyncio.sleep(self.chance.random() * RETRY_S)
        await self.connect()

    def stop(self) -> None:
        for task in self._tasks:
            task.cancel()
        if self._socket:
            self._socket.transport.abort()
        self.is_connected = False

    async def _press(self, socket: ClientConnection) -> None:
        """On a fixed beat, whether or not the last was answered, so a stall is not hidden."""
        due_s = time.monotonic() + self.chance.random() * EVERY_S
        with suppress(WebSocketException):
            while True:
                await asyncio.sleep(due_s - time.monotonic())
                due_s += EVERY_S
                self._seq += 1
                action = self.chance.choice(self.actions)
                self._sent[self._seq] = time.monotonic(), action
                message = {"type": "act", "seq": self._seq, "action": action}
                await socket.send(msgspec.json.encode(message), text=True)

    async def _listen(self, socket: ClientConnection) -> None:
        with suppress(WebSocketException):
            async for text in socket:
                reply = _READ(text)
                if reply.type in ("ack", "act") and reply.seq:
                    sent_s, action = self._sent.pop(reply.seq)
                    self.waits.append((sent_s, time.monotonic() - sent_s))
                    self.acknowledged.append((reply.seq, action))
                elif reply.type == "finished":
                    self.finished_s = time.monotonic()
        self.is_connected = False


async def take_seats(students: Sequence[Student]) -> None:
    for start in range(0, len(students), 50):
        await asyncio.gather(*(student.connect() for student in students[start : start + 50]))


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
