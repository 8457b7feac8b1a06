"""daphne, serving sockets that it is given. No other module uses more than a documented interface.

daphne documents only its command line, and Twisted calls two of the hooks here "not intended for
users". So pyproject.toml limits both versions, and tests/railtrainer/serving/test_daphne_server.py
fails when any of these changes:

- daphne's `Server`, its `endpoints`, `http_factory` and `connections`, and its `WebRequest`, whose
  `check_timeouts` it calls every few seconds;
- that daphne sets `protocol` on the transport when a request becomes a WebSocket;
- Twisted's `Request.gotLength` and `Request.handleContentChunk`.
"""

import asyncio
import io
import socket
from collections.abc import Callable
from typing import Any

from daphne.http_protocol import WebRequest
from daphne.server import Server
from django.conf import settings

from railtrainer.runs.live.protocol import LARGEST_FRAME_BYTES
from railtrainer.serving.worker.bodies import NO_ROOM, BodyMeter
from railtrainer.serving.worker.transport import Transport
from railtrainer.web.application import Application


class BoundedRequest(WebRequest):  # type: ignore[misc]
    """It is refused while it arrives, and its form is left for Django to read."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments, parsePOSTFormSubmission=False)
        self._meter = BodyMeter()
        self._is_arriving = True
        self.notifyFinish().addBoth(lambda outcome: self._meter.release())

    def gotLength(self, length: int | None) -> None:
        has_session = settings.SESSION_COOKIE_NAME.encode() in self.received_cookies
        self.content = io.BytesIO()
        if not self._refuse(self._meter.declared(length, has_session=has_session)):
            try:
                super().gotLength(length)
            except OSError:
                self._refuse(NO_ROOM)

    def handleContentChunk(self, data: bytes) -> None:
        if self._is_arriving and not self._refuse(self._meter.received(len(data))):
            try:
                super().handleContentChunk(data)
            except OSError:
                self._refuse(NO_ROOM)

    def check_timeouts(self) -> None:
        super().check_timeouts()
        if self._is_arriving:
            self._refuse(self._meter.why_too_slow())

    def process(self) -> None:
        if self._is_arriving:
            self._is_arriving = False
            super().process()

    def _refuse(self, answer: bytes | None) -> bool:
        if answer:
            self._is_arriving = False
            self._meter.release()
            self.transport.refuse(answer)
        return answer is not None


class AdoptingServer(Server):  # type: ignore[misc]
    def new_transport(self, head: bytes, when_closed: Callable[[], None]) -> Transport:
        def new_protocol(address: Any) -> Any:
            channel = self.http_factory.buildProtocol(address)
            channel.requestFactory = BoundedRequest
            return channel

        return Transport(new_protocol, head, when_closed)

    async def adopt(
        self, client: socket.socket, head: bytes, when_closed: Callable[[], None]
    ) -> None:
        """Serve a connection from which `head` has already been read."""
        try:
            client.setblocking(False)
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            await asyncio.get_running_loop().connect_accepted_socket(
                lambda: self.new_transport(head, when_closed), client
            )
        except OSError:
            client.close()
            when_closed()

    @property
    def connection_count(self) -> int:
        return len(self.connections)


def server_without_a_port(
    application: Application, when_ready: Callable[[], None]
) -> AdoptingServer:
    """`when_ready` is called just before `run` starts the event loop."""
    server = AdoptingServer(
        application,
        # daphne will not start without an endpoint, so it is given one that is then taken away.
        endpoints=["none"],
        signal_handlers=False,
        ready_callable=when_ready,
        proxy_forwarded_address_header="X-Forwarded-For" if settings.IS_BEHIND_TLS else None,
        request_buffer_size=1_000_000,
        # A whole hall may connect at once, as after a restart, and each must wait its turn.
        websocket_handshake_timeout=60,
        websocket_connect_timeout=60,
        websocket_max_message_size=LARGEST_FRAME_BYTES,
        websocket_max_frame_size=LARGEST_FRAME_BYTES,
    )
    server.endpoints = []
    return server
