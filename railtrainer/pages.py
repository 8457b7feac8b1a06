"""Serving Django's pages beside the live runs, without either starving the other.

Django's own ASGI handler gives each request a new thread and a new database connection, and
comes back to the event loop many times. With the loop busy, each of those visits is a long wait.
Here a request makes one trip to a pool of threads, which keep their connections.
"""

import asyncio
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Any

from django.core import signals
from django.core.exceptions import RequestAborted
from django.core.handlers.asgi import ASGIHandler
from django.http import HttpResponse, HttpResponseBase

Application = Callable[[Any, Any, Any], Awaitable[None]]

# Every busy thread takes turns with the runs' event loop. A class that signs in together must
# queue here, not there.
REQUESTS_AT_ONCE = 2
# A request that takes longer is waiting on something else, and gives up its place.
LONGEST_TURN_S = 1.0
MOST_THREADS = 32
LARGEST_REQUEST_BYTES = 101_000_000


class Pages(ASGIHandler):
    def __init__(self) -> None:
        self.load_middleware(is_async=False)
        self._threads = ThreadPoolExecutor(MOST_THREADS, "page")
        self._places = asyncio.Semaphore(REQUESTS_AT_ONCE)

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        length = dict(scope["headers"]).get(b"content-length", b"0")
        if not length.isdigit() or len(length) > 12 or int(length) > LARGEST_REQUEST_BYTES:
            text = f"A request may be {LARGEST_REQUEST_BYTES // 10**6} MB at most.\n"
            await self.send_response(HttpResponse(text, "text/plain", status=413), send)
            return
        try:
            body = await self.read_body(receive)
        except RequestAborted:
            return
        async with self._places:
            serving = asyncio.wrap_future(self._threads.submit(self._respond, scope, body))
            await asyncio.wait([serving], timeout=LONGEST_TURN_S)
        await self.send_response(await serving, send)

    def _respond(self, scope: Any, body: IO[bytes]) -> HttpResponseBase:
        with body:
            signals.request_started.send(sender=type(self), scope=scope)
            request, refusal = self.create_request(scope, body)
            response = (
                self.get_response(request) if request else refusal or HttpResponse(status=400)
            )
            # No page streams, so the response is whole and the request is over.
            response.close()
        return response
