"""daphne, with the limits that it lacks."""

import sys
from contextlib import suppress
from typing import Any

from daphne.server import Server

from railtrainer.serving.memory import Collector

# A client this far behind is not reading, and daphne would hold its messages without limit.
LARGEST_BACKLOG_BYTES = 2_000_000
# In one turn of the event loop. The rest wait in the kernel's queue, and hold up no run.
CONNECTIONS_ACCEPTED_AT_ONCE = 2


class BoundedServer(Server):  # type: ignore[misc]
    def run(self) -> None:
        _allow_many_sockets()
        # While a page is being made, the event loop waits this long after each read and write.
        sys.setswitchinterval(0.0002)
        self._collector = Collector()
        super().run()

    def listen_success(self, port: Any) -> None:
        super().listen_success(port)
        accept = port.doRead

        def accept_a_few() -> None:
            # Twisted raises this number whenever it finds more waiting.
            port.numberAccepts = CONNECTIONS_ACCEPTED_AT_ONCE
            accept()

        port.doRead = accept_a_few

    def timeout_checker(self) -> None:
        super().timeout_checker()
        self._collector.collect_if_due(len(self.connections))

    async def handle_reply(self, protocol: Any, message: dict[str, Any]) -> None:
        await super().handle_reply(protocol, message)
        if message["type"] == "websocket.send":
            transport = protocol.transport
            unsent = len(getattr(transport, "dataBuffer", b"")) + getattr(
                transport, "_tempDataLen", 0
            )
            if unsent > LARGEST_BACKLOG_BYTES:
                transport.abortConnection()


def _allow_many_sockets() -> None:
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 10_240 if hard == resource.RLIM_INFINITY else min(hard, 65_536)
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))
