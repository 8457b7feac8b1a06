"""Accepting connections, and reading just enough of each to know what it is for."""

import socket
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from http import HTTPStatus
from selectors import EVENT_READ, DefaultSelector

from railtrainer.serving.refusals import refusal

LARGEST_HEAD_BYTES = 16_384
LONGEST_WAIT_S = 30
TOO_LARGE = refusal(
    HTTPStatus.REQUEST_HEADER_FIELDS_TOO_LARGE,
    f"A request's headers may be {LARGEST_HEAD_BYTES // 1024} kB at most.",
)


@dataclass
class Arrival:
    since_s: float
    head: bytes = b""


def turn_away(client: socket.socket, answer: bytes) -> None:
    with client, suppress(OSError):
        client.send(answer)


class Entrance:
    """`admit` is given each socket whose headers have arrived, with all that was read from it."""

    def __init__(
        self, listener: socket.socket, admit: Callable[[socket.socket, bytes], None], most: int
    ) -> None:
        self._listener, self._admit, self._most = listener, admit, most
        # The oldest is first.
        self._waiting: dict[socket.socket, Arrival] = {}
        self._selector = DefaultSelector()
        listener.setblocking(False)
        self._selector.register(listener, EVENT_READ)

    def work(self, timeout_s: float) -> None:
        """Deal with whatever arrives next, waiting for it at most this long."""
        for key, _ in self._selector.select(timeout_s):
            if key.fileobj is self._listener:
                self._accept()
            elif key.data in self._waiting:
                self._read(key.data)
        # Browsers open spare connections, and open others if those are closed before they are used.
        too_old_s = time.monotonic() - LONGEST_WAIT_S
        while self._waiting:
            oldest, arrival = next(iter(self._waiting.items()))
            if arrival.since_s > too_old_s and len(self._waiting) <= self._most:
                break
            self._forget(oldest).close()

    def _accept(self) -> None:
        try:
            client, _ = self._listener.accept()
        except (BlockingIOError, ConnectionError):
            return
        except OSError:
            # No file can be opened. The connection stays in the system's queue until one can.
            time.sleep(0.05)
            return
        client.setblocking(False)
        self._waiting[client] = Arrival(time.monotonic())
        self._selector.register(client, EVENT_READ, client)

    def _read(self, client: socket.socket) -> None:
        arrival = self._waiting[client]
        try:
            data = client.recv(2 * LARGEST_HEAD_BYTES)
        except BlockingIOError:
            return
        except OSError:
            data = b""
        arrival.head += data
        if b"\r\n\r\n" in arrival.head[:LARGEST_HEAD_BYTES]:
            self._admit(self._forget(client), arrival.head)
        elif len(arrival.head) >= LARGEST_HEAD_BYTES:
            turn_away(self._forget(client), TOO_LARGE)
        elif not data:
            self._forget(client).close()

    def _forget(self, client: socket.socket) -> socket.socket:
        self._selector.unregister(client)
        del self._waiting[client]
        return client
