"""Telling open sockets to look at the database again.

The database holds the truth, and a notification only saves time: a socket that misses one learns
the same at its next write. Between the processes of one `serve` they go through its supervisor,
because Channels has no layer for that without Redis. Between servers they go through Channels'
Redis layer, with one subscription for each process. No student's panel passes either way.
"""

import asyncio
import hashlib
import logging
import os
import secrets
from collections import defaultdict
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import Context
from typing import Any

from channels.layers import get_channel_layer
from django.conf import settings
from django.db import connection, transaction

logger = logging.getLogger(__name__)

CHANNEL = "railtrainer.news"
RETRY_S = 1
LONGEST_SEND_S = 2
# Marks this server's own notifications, which its processes have already heard.
ORIGIN_VARIABLE = "RAILTRAINER_ORIGIN"
_ORIGIN = os.environ.get(ORIGIN_VARIABLE) or secrets.token_hex(8)

Listener = Callable[[], None]


class Listeners:
    """This process's sockets, by topic. Used on the event loop alone."""

    def __init__(self) -> None:
        self.loop: asyncio.AbstractEventLoop | None = None
        self._topics: defaultdict[str, set[Listener]] = defaultdict(set)
        self._subscription: asyncio.Task[None] | None = None

    def add(self, topic: str, listener: Listener) -> None:
        self.loop = asyncio.get_running_loop()
        if settings.REDIS_URL and not self._subscription:
            self._subscription = asyncio.create_task(self._subscribe())
        self._topics[topic].add(listener)

    def remove(self, topic: str, listener: Listener) -> None:
        self._topics[topic].discard(listener)
        if not self._topics[topic]:
            del self._topics[topic]

    def count(self, topic: str) -> int:
        return len(self._topics.get(topic, ()))

    def tell(self, topics: Iterable[str]) -> None:
        for topic in topics:
            for listener in list(self._topics.get(topic, ())):
                listener()

    async def _subscribe(self) -> None:
        """Once it has subscribed, the layer does so again by itself when Redis restarts."""
        while True:
            try:
                channel = await _layer().new_channel()
                await _layer().group_add(_group(), channel)
                while True:
                    message = await _layer().receive(channel)
                    self.tell(message["topics"] if message["origin"] != _ORIGIN else ())
            except Exception:
                await asyncio.sleep(RETRY_S)


class Publisher:
    """Sends to Redis on a thread of its own, so that Redis being away fails or slows no request."""

    def __init__(self) -> None:
        self.thread = ThreadPoolExecutor(1, "notifications")
        self._runner = asyncio.Runner()
        self._is_down = False

    def publish(self, topics: list[str]) -> None:
        message = {"type": "look.again", "origin": _ORIGIN, "topics": topics}
        try:
            self._runner.run(
                asyncio.wait_for(_layer().group_send(_group(), message), LONGEST_SEND_S)
            )
            self._is_down = False
        except Exception as error:
            if not self._is_down:
                logger.warning("Redis is away, so notifications are slow: %r", error)
            self._is_down = True


LISTENERS = Listeners()
_PUBLISHER = Publisher()
_relays: list[Callable[[list[str]], None]] = []


def run_topic(run_id: object) -> str:
    return f"run:{run_id}"


def journal_topic(run_id: object) -> str:
    """A shared run's journal has grown."""
    return f"journal:{run_id}"


def user_topic(user_id: int) -> str:
    return f"user:{user_id}"


def announce(topics: list[str], *, here_too: bool = True) -> None:
    """Notify these topics once the present transaction has committed. It never raises."""
    if topics:
        transaction.on_commit(lambda: announce_now(topics, here_too=here_too))


def announce_now(topics: list[str], *, here_too: bool = True) -> None:
    """For what has been committed already. The event loop may call it."""
    if here_too:
        deliver(topics)
    for relay in _relays:
        relay(topics)
    if settings.REDIS_URL:
        sending = _PUBLISHER.thread.submit(_PUBLISHER.publish, topics)
        # A command may be about to end, and its notifications with it.
        if not (_relays or LISTENERS.loop):
            wait([sending], LONGEST_SEND_S)


def deliver(topics: list[str]) -> None:
    """Tell this process's sockets, from any thread."""
    if LISTENERS.loop:
        # In this thread's context, asgiref would take the loop for the thread itself.
        LISTENERS.loop.call_soon_threadsafe(LISTENERS.tell, topics, context=Context())


def relay_through(relay: Callable[[list[str]], None]) -> None:
    """Have what this process announces passed to the other processes of its server."""
    _relays.append(relay)


def share_origin_with_children() -> None:
    os.environ[ORIGIN_VARIABLE] = _ORIGIN


def _layer() -> Any:
    return get_channel_layer("notifications")


def _group() -> str:
    """Each database has its own, as two installations may share a Redis."""
    name = str(connection.settings_dict["NAME"])
    return f"{CHANNEL}.{hashlib.sha256(name.encode()).hexdigest()[:16]}"
