"""Serving Django's pages beside the live runs, without either starving the other.

Django's own ASGI handler gives each request a new thread and a new database connection, and
comes back to the event loop many times. With the loop busy, each of those visits is a long wait.
Here a request makes one trip to a pool of threads, which keep their connections.
"""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Any

from django.core import signals
from django.core.exceptions import RequestAborted
from django.core.handlers.asgi import ASGIHandler
from django.http import HttpResponse, HttpResponseBase
from django.urls import reverse

# Every busy thread takes turns at Python with the runs' event loop, so requests queue here and
# are served one at a time. One that takes longer than this gives up its place.
LONGEST_TURN_S = 0.5
# These forms hash a password, which needs no turn at Python. They have a queue of their own.
PASSWORD_FORMS = ("sign_in", "join", "use_slip")
MOST_THREADS = 32
LARGEST_REQUEST_BYTES = 101_000_000


class Pages(ASGIHandler):
    def __init__(self) -> None:
        self.load_middleware(is_async=False)
        self._threads = ThreadPoolExecutor(MOST_THREADS, "page")
        self._queue = asyncio.Lock()
        self._hashing_queue = asyncio.Lock()
        self._hashing_paths = {reverse(name) for name in PASSWORD_FORMS}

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
        hashes = scope["method"] == "POST" and scope["path"] in self._hashing_paths
        async with self._hashing_queue if hashes else self._queue:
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
