"""Serving Django's pages from a few threads that keep their database connections.

Django's own ASGI handler gives each request a new thread and a new connection, without limit.
"""

import asyncio
from typing import Any

from a2wsgi import WSGIMiddleware
from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.urls import reverse

from railtrainer.jobs.models import Lane
from railtrainer.jobs.queue import PLACES
from railtrainer.jobs.requests import SCOPE_KEY, Cloakroom
from railtrainer.jobs.runner import Ticket
from railtrainer.serving.exchange import Exchange

# Threads only take turns at Python, so requests queue here and are served one at a time. One that
# takes longer than this gives up its place.
LONGEST_TURN_S = 0.5
# These forms hash a password, which needs no turn at Python. They have a queue of their own.
PASSWORD_FORMS = ("sign_in", "join", "use_slip")
MOST_THREADS = 8


class Pages:
    def __init__(self) -> None:
        django: Any = WSGIHandler()
        self._on_a_page_thread = WSGIMiddleware(django, MOST_THREADS)
        self._on_a_job_thread = WSGIMiddleware(django, len(Lane) * PLACES)
        self._queue = asyncio.Lock()
        self._hashing_queue = asyncio.Lock()
        self._hashing_paths = {reverse(name) for name in PASSWORD_FORMS}

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        cloakroom = Cloakroom()
        exchange = Exchange(scope | {SCOPE_KEY: cloakroom}, receive)
        if await exchange.read_request():
            # daphne cancels this call some time after its client has left. A ticket must still end.
            await asyncio.shield(self._answer(exchange, cloakroom))
            # A proxy might use this connection for a run's socket next, which must be routed anew.
            await exchange.send_answer(send, then_close=bool(settings.PUBLIC_URL))

    async def _answer(self, exchange: Exchange, cloakroom: Cloakroom) -> None:
        await self._in_turn(exchange)
        if cloakroom.ticket:
            await self._as_job(exchange, cloakroom.ticket)

    async def _as_job(self, exchange: Exchange, ticket: Ticket) -> None:
        leaving = asyncio.ensure_future(exchange.until_client_leaves())
        leaving.add_done_callback(lambda _: ticket.cancel())
        try:
            await asyncio.wrap_future(ticket.turn)
            if ticket.control.why_stopped:
                await self._in_turn(exchange)
            else:
                await exchange.put_to(self._on_a_job_thread)
        finally:
            ticket.end()
            leaving.cancel()

    async def _in_turn(self, exchange: Exchange) -> None:
        scope = exchange.scope
        hashes = scope["method"] == "POST" and scope["path"] in self._hashing_paths
        async with self._hashing_queue if hashes else self._queue:
            serving = asyncio.ensure_future(exchange.put_to(self._on_a_page_thread))
            await asyncio.wait([serving], timeout=LONGEST_TURN_S)
        await serving
