"""The life of a worker. It ends as soon as its supervisor does."""

import asyncio
import logging
import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NoReturn

from railtrainer.runs import notifications
from railtrainer.runs.live.routing import sockets
from railtrainer.serving.application import whole_site
from railtrainer.serving.housekeeping import start_housekeeping
from railtrainer.serving.link import (
    ALIVE_EVERY_S,
    Alive,
    Closed,
    Handover,
    Link,
    Message,
    Notice,
    Ready,
    Taken,
)
from railtrainer.serving.roles import Role
from railtrainer.serving.worker.daphne_server import server_without_a_port
from railtrainer.serving.worker.memory import Collector

logger = logging.getLogger(__name__)


def work(link: Link, role: Role) -> NoReturn:
    # A thread that is writing to the database holds up every other process's writes, and needs
    # Python's lock back after each statement. This is the longest that it then waits.
    sys.setswitchinterval(0.0005)
    notifications.relay_through(lambda topics: _say(link, Notice(topics)))
    if role is Role.HOUSEKEEPING:
        _keep_house(link)
    SocketWorker(link, role).run()
    os._exit(0)


def _say(link: Link, message: Message) -> None:
    # If the supervisor has gone, the thread that listens to it is ending this process.
    with suppress(OSError):
        link.send(message)


def _listen(link: Link, hear: Callable[[Message], None]) -> None:
    def listen() -> None:
        try:
            while True:
                hear(link.receive())
        except (OSError, EOFError):
            os._exit(0)
        except BaseException:
            logger.exception("A worker failed")
            os._exit(1)

    threading.Thread(target=listen, name="supervisor", daemon=True).start()
    _say(link, Ready(os.getpid()))


def _keep_house(link: Link) -> NoReturn:
    start_housekeeping()
    _listen(link, lambda message: None)
    while True:
        time.sleep(ALIVE_EVERY_S)
        _say(link, Alive())


class SocketWorker:
    def __init__(self, link: Link, role: Role) -> None:
        self._link = link
        application = sockets if role.has_runs else whole_site()
        self._server = server_without_a_port(application, self._begin)
        self._collector = Collector()

    def run(self) -> None:
        self._server.run()

    def _begin(self) -> None:
        self._loop = asyncio.get_event_loop()
        self._loop.call_soon(_listen, self._link, self._hear)
        self._loop.call_later(ALIVE_EVERY_S, self._beat)

    def _beat(self) -> None:
        self._loop.call_later(ALIVE_EVERY_S, self._beat)
        _say(self._link, Alive())
        self._collector.collect_if_due(self._server.connection_count)

    def _hear(self, message: Message) -> None:
        if isinstance(message, Notice):
            notifications.deliver(message.topics)
        elif isinstance(message, Handover):
            client = self._link.receive_socket(message)
            _say(self._link, Taken())
            when_closed = partial(_say, self._link, Closed(message.key))
            if client is None:
                when_closed()
            else:
                adopting = self._server.adopt(client, message.head, when_closed)
                asyncio.run_coroutine_threadsafe(adopting, self._loop).result()
