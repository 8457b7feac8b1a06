"""daphne, with the limits that it lacks."""

import gc
import sys
from contextlib import suppress
from typing import Any

from daphne.server import Server

# A client this far behind is not reading, and daphne would hold its messages without limit.
LARGEST_BACKLOG_BYTES = 2_000_000


class BoundedServer(Server):  # type: ignore[misc]
    def run(self) -> None:
        _allow_many_sockets()
        # The journal's thread and the pages' threads wait this long for each turn at Python.
        sys.setswitchinterval(0.001)
        # A full collection walks every live run, and stops them all while it does.
        gc.collect()
        gc.freeze()
        gc.set_threshold(20_000, 20, 500)
        super().run()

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
