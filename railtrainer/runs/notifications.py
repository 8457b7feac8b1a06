"""Telling open sockets to look at the database again.

The database holds the truth, and a notification only saves time: a socket that misses one learns
the same at its next write. Between processes they go over one Redis subscription for each process,
and no student's panel ever passes through it.
"""

import asyncio
import logging
import secrets
from collections import defaultdict
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextvars import Context
from functools import cache
from typing import Any

from django.conf import settings
from django.db import transaction

logger = logging.getLogger(__name__)

CHANNEL = "railtrainer.news"
RETRY_S = 1
# Marks this process's own notifications, which it has already acted on.
_ORIGIN = secrets.token_hex(8)
_SENDER = ThreadPoolExecutor(1, "notifications")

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
        from redis.asyncio import Redis
        from redis.exceptions import RedisError

        is_down = False
        while True:
            try:
                redis: Any = Redis.from_url(settings.REDIS_URL, health_check_interval=10)
                async with redis, redis.pubsub(ignore_subscribe_messages=True) as subscription:
                    await subscription.subscribe(CHANNEL)
                    is_down = False
                    while True:
                        if message := await subscription.get_message(timeout=2):
                            origin, *topics = message["data"].decode().split()
                            self.tell(topics if origin != _ORIGIN else ())
            except (RedisError, OSError) as error:
                if not is_down:
                    logger.warning("Redis is away, so notifications are slow: %s", error)
                is_down = True
                await asyncio.sleep(RETRY_S)


LISTENERS = Listeners()


def run_topic(run_id: object) -> str:
    return f"run:{run_id}"


def user_topic(user_id: int) -> str:
    return f"user:{user_id}"


def announce(topics: list[str], *, here_too: bool = True) -> None:
    """Notify these topics once the present transaction has committed. It never raises."""

    def send() -> None:
        if here_too and LISTENERS.loop:
            # In this thread's context, asgiref would take the loop for the thread itself.
            LISTENERS.loop.call_soon_threadsafe(LISTENERS.tell, topics, context=Context())
        if settings.REDIS_URL:
            # The thread keeps what Redis raises, so that Redis being away fails no request.
            _SENDER.submit(_publish, " ".join([_ORIGIN, *topics]))

    if topics:
        transaction.on_commit(send)


def _publish(message: str) -> None:
    _redis().publish(CHANNEL, message)


@cache
def _redis() -> Any:
    from redis import Redis

    return Redis.from_url(settings.REDIS_URL, socket_timeout=2, socket_connect_timeout=2)
