"""The least that a WebSocket client can be.

The students share the server's cores, and a full client library would take a sixth of them.
"""

import asyncio
import struct
from collections.abc import Callable
from typing import cast

TEXT, CLOSE, PING, PONG = 1, 8, 9, 10
HANDSHAKE = (
    "GET {path} HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{host}\r\nCookie: {cookies}\r\n"
    "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
    "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
)


class Wire(asyncio.Protocol):
    """`hear` is given each message, and then None when the connection ends."""

    def __init__(self, hear: Callable[[bytes | None], None]) -> None:
        self._hear = hear
        self._unread = b""
        self._is_open: asyncio.Future[bool] = asyncio.get_running_loop().create_future()

    async def open(self, port: int, path: str, cookies: str) -> None:
        """Raises ConnectionError if the server does not accept it."""
        await asyncio.get_running_loop().create_connection(lambda: self, "127.0.0.1", port)
        request = HANDSHAKE.format(path=path, host=f"127.0.0.1:{port}", cookies=cookies)
        self._transport.write(request.encode())
        if not await self._is_open:
            self.drop()
            raise ConnectionError(f"{path} was refused.")

    def send(self, content: bytes, kind: int = TEXT) -> None:
        """The mask is all zeros, which leaves the content as it is."""
        size = len(content)
        length = bytes([0x80 | size]) if size < 126 else struct.pack("!BH", 0x80 | 126, size)
        if not self._transport.is_closing():
            self._transport.write(bytes([0x80 | kind]) + length + bytes(4) + content)

    def drop(self) -> None:
        """End it with no goodbye, and tell `hear` nothing more."""
        self._hear = lambda message: None
        self._transport.abort()

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)

    def connection_lost(self, error: Exception | None) -> None:
        if self._is_open.done():
            self._hear(None)
        else:
            self._is_open.set_result(False)

    def data_received(self, data: bytes) -> None:
        data = self._unread + data
        if not self._is_open.done() and b"\r\n\r\n" in data:
            self._is_open.set_result(data.startswith(b"HTTP/1.1 101"))
            data = data.partition(b"\r\n\r\n")[2] if self._is_open.result() else b""
        while self._is_open.done() and len(data) >= 2:
            start = {126: 4, 127: 10}.get(data[1], 2)
            end = start + (data[1] if start == 2 else int.from_bytes(data[2:start]))
            if len(data) < end:
                break
            kind, content, data = data[0] & 15, data[start:end], data[end:]
            if kind == TEXT:
                self._hear(content)
            elif kind in (PING, CLOSE):
                self.send(content, PONG if kind == PING else CLOSE)
        self._unread = data
