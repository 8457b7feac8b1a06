"""What stands in front of Django's pages: a cap on requests at once, and on their size."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any

Application = Callable[[Any, Any, Any], Awaitable[None]]

# Each request has a thread, and every busy thread takes turns with the runs' event loop. A class
# signing in together must queue here, not there.
REQUESTS_AT_ONCE = 2
# A request that takes longer is waiting on something else, and gives up its place.
LONGEST_TURN_S = 0.5
LARGEST_REQUEST_BYTES = 101_000_000


class Gate:
    def __init__(self, pages: Application) -> None:
        self._pages = pages
        self._places = asyncio.Semaphore(REQUESTS_AT_ONCE)

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        length = dict(scope["headers"]).get(b"content-length", b"0")
        if not length.isdigit() or len(length) > 12 or int(length) > LARGEST_REQUEST_BYTES:
            text = f"A request may be {LARGEST_REQUEST_BYTES // 10**6} MB at most.\n"
            headers = [(b"content-type", b"text/plain")]
            await send({"type": "http.response.start", "status": 413, "headers": headers})
            await send({"type": "http.response.body", "body": text.encode()})
            return
        async with self._places:
            serving = asyncio.ensure_future(self._pages(scope, receive, send))
            await asyncio.wait([serving], timeout=LONGEST_TURN_S)
        await serving
