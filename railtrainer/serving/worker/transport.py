"""An asyncio connection, offered to Twisted's protocols through Twisted's transport interfaces.

Every byte to and from a client passes here, so this is where a client is bounded.
"""

import asyncio
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, cast

from twisted.internet.address import IPv4Address, IPv6Address
from twisted.internet.error import ConnectionDone, ConnectionLost
from twisted.internet.interfaces import IConsumer, IPushProducer, ITransport
from twisted.python.failure import Failure
from zope.interface import implementer

# A socket's client that is this far behind is not reading, and is dropped.
LARGEST_BACKLOG_BYTES = 2_000_000
# More than this at once from a socket is read in slices, in a tenth of the process's time.
SLICE_BYTES = 2048
REST_FACTOR = 9
# How long a client has to read the last answer. A refused one may still be sending.
CLOSING_S, LINGER_S = 60, 5


@implementer(ITransport, IConsumer, IPushProducer)
class Transport(asyncio.Protocol):
    """It starts with an HTTP protocol. daphne replaces `protocol` to make it a WebSocket."""

    def __init__(
        self, new_protocol: Callable[[Any], Any], head: bytes, when_closed: Callable[[], None]
    ) -> None:
        self._new_protocol, self._head, self._when_closed = new_protocol, head, when_closed
        self.disconnecting = False
        self._producer: Any = None
        self._http: Any = None
        self._has_answered = False
        self._last_chance: asyncio.TimerHandle | None = None

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._transport.set_write_buffer_limits(LARGEST_BACKLOG_BYTES)
        self.protocol = self._http = self._new_protocol(self.getPeer())
        self.protocol.makeConnection(self)
        head, self._head = self._head, b""
        self.data_received(head)

    def data_received(self, data: bytes) -> None:
        if self.disconnecting:
            return
        if self.protocol is self._http:
            self.protocol.dataReceived(data)
            if self.protocol is not self._http:
                self._http = self._producer = None
                self._has_answered = False
        elif not self._has_answered:
            # A client must wait for the handshake, and autobahn would keep all that it sent.
            self.abortConnection()
        elif len(data) <= SLICE_BYTES:
            self.protocol.dataReceived(data)
        else:
            self.pauseProducing()
            self._read_in_slices(memoryview(data))

    def _read_in_slices(self, data: memoryview) -> None:
        if self.disconnecting or not data:
            self.resumeProducing()
            return
        from_s = time.thread_time()
        self.protocol.dataReceived(bytes(data[:SLICE_BYTES]))
        rest_s = (time.thread_time() - from_s) * REST_FACTOR
        asyncio.get_running_loop().call_later(rest_s, self._read_in_slices, data[SLICE_BYTES:])

    def connection_lost(self, error: Exception | None) -> None:
        self.disconnecting = True
        if self._last_chance:
            self._last_chance.cancel()
        cause = ConnectionLost() if error else ConnectionDone()
        try:
            self.protocol.connectionLost(Failure(cause))  # type: ignore[no-untyped-call]
        finally:
            self.protocol = self._http = self._producer = None
            self._when_closed()

    def pause_writing(self) -> None:
        if self._producer:
            self._producer.pauseProducing()
        elif not self.disconnecting:
            self.abortConnection()

    def resume_writing(self) -> None:
        if self._producer:
            self._producer.resumeProducing()

    def refuse(self, answer: bytes) -> None:
        """Answer, and drop whatever else comes. Closing at once could destroy the answer."""
        self.write(answer)
        self._close_within(LINGER_S)
        self.resumeProducing()
        with suppress(OSError, RuntimeError):
            self._transport.write_eof()

    def _close_within(self, seconds: float) -> None:
        if not self.disconnecting:
            self.disconnecting = True
            loop = asyncio.get_running_loop()
            self._last_chance = loop.call_later(seconds, self._transport.abort)

    # Twisted's interfaces.

    def write(self, data: bytes) -> None:
        if not self.disconnecting and not self._transport.is_closing():
            self._has_answered = True
            self._transport.write(data)

    def writeSequence(self, data: Iterable[bytes]) -> None:
        self.write(b"".join(data))

    def loseConnection(self) -> None:
        self._close_within(CLOSING_S)
        self._transport.close()

    def abortConnection(self) -> None:
        self.disconnecting = True
        self._transport.abort()

    def getPeer(self) -> Any:
        return _address(self._transport.get_extra_info("peername"))

    def getHost(self) -> Any:
        return _address(self._transport.get_extra_info("sockname"))

    def registerProducer(self, producer: Any, streaming: bool) -> None:
        self._producer = producer

    def unregisterProducer(self) -> None:
        self._producer = None

    def pauseProducing(self) -> None:
        if not self._transport.is_closing():
            self._transport.pause_reading()

    def resumeProducing(self) -> None:
        if not self._transport.is_closing():
            self._transport.resume_reading()

    def stopProducing(self) -> None:
        self.loseConnection()


def _address(name: tuple[str, int] | None) -> IPv4Address | IPv6Address:
    """A client that has already gone has no address."""
    host, port = name[:2] if name else ("0.0.0.0", 0)
    return IPv6Address("TCP", host, port) if ":" in host else IPv4Address("TCP", host, port)
