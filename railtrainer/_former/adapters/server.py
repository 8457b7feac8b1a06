"""A daphne that listens on ports of its own. `serve` now gives its workers their sockets."""

import asyncio
import socket
from typing import Any

from railtrainer.serving.capacity import allow_many_connections
from railtrainer.serving.worker.daphne_server import AdoptingServer
from railtrainer.serving.worker.memory import Collector

CONNECTIONS_ACCEPTED_AT_ONCE = 2


class BoundedServer(AdoptingServer):
    def run(self) -> None:
        allow_many_connections()
        self._collector = Collector()
        self._accepting: list[asyncio.Task[None]] = []
        self._plain_ports: list[socket.socket] = []
        announce: Any = self.ready_callable  # type: ignore[has-type]

        def begin() -> None:
            loop = asyncio.get_event_loop()
            self._accepting += [loop.create_task(self._accept(each)) for each in self._plain_ports]
            if announce:
                announce()

        self.ready_callable = begin
        super().run()

    def listen_success(self, port: Any) -> None:
        super().listen_success(port)
        # Twisted goes on serving a TLS or Unix endpoint itself.
        if port.factory is self.http_factory and hasattr(port.getHost(), "port"):
            port.stopReading()
            self._plain_ports.append(port.socket)

    def timeout_checker(self) -> None:
        super().timeout_checker()
        self._collector.collect_if_due(self.connection_count)

    async def _accept(self, listener: socket.socket) -> None:
        while True:
            try:
                client, _ = await asyncio.get_running_loop().sock_accept(listener)
            except OSError:
                await asyncio.sleep(0.05)
            else:
                await self.adopt(client, b"", lambda: None)


def endpoint(host: str, port: int) -> str:
    interface = host.replace(":", r"\:")
    return f"tcp:port={port}:interface={interface}:backlog=4096"
