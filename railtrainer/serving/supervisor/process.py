"""One worker as the supervisor sees it: started, given sockets, and replaced if it dies."""

import logging
import socket
import subprocess
import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import SimpleQueue

from railtrainer.serving.link import Closed, Handover, Link, Notice, Ready, Taken
from railtrainer.serving.roles import Role

logger = logging.getLogger(__name__)

# A worker that has said nothing for this long is stuck, and is replaced.
LONGEST_SILENCE_S = 30
LONGEST_START_S = 300
LONGEST_PAUSE_S = 10


class WorkerProcess:
    """Connections that wait for it are kept while it starts, and while it is replaced."""

    def __init__(
        self,
        command: Sequence[str],
        role: Role,
        relay: Callable[["WorkerProcess", Notice], None],
    ) -> None:
        self.role = role
        self._command, self._relay = command, relay
        self.is_ready = False
        # How many times in a row it has ended before it was ready.
        self.failed_starts = 0
        self._is_stopping = False
        self._process: subprocess.Popen[bytes] | None = None
        self._link: Link | None = None
        self._pid = 0
        self._changed = threading.Condition()
        # The connections that it has, and those on their way to it, by the run that each is for.
        self._held: Counter[str] = Counter()
        self._coming: Counter[str] = Counter()
        self._in_flight: Handover | None = None
        self.load = 0
        self._outbox: SimpleQueue[tuple[Handover, socket.socket] | Notice] = SimpleQueue()
        for work in (self._keep_alive, self._deliver):
            threading.Thread(target=work, name=f"{role} worker", daemon=True).start()

    def has(self, key: str) -> bool:
        return key in self._held or key in self._coming

    def give(self, client: socket.socket, handover: Handover) -> None:
        with self._changed:
            self._coming[handover.key] += 1
            self.load += 1
        self._outbox.put((handover, client))

    def tell(self, notice: Notice) -> None:
        if self._held:
            self._outbox.put(notice)

    def stop(self) -> None:
        """Whatever a worker has acknowledged is already committed, so it needs no warning."""
        with self._changed:
            self._is_stopping = True
            process = self._process
        if process:
            process.kill()
            process.wait()

    def _keep_alive(self) -> None:
        while True:
            try:
                with self._changed:
                    if self._is_stopping:
                        return
                    link, self._process = Link.to_new_worker(self._command, self.role)
            except OSError as error:
                cause = f"could not be started ({error})"
            else:
                cause = self._follow(link, self._process)
            with self._changed:
                self.failed_starts = 0 if self.is_ready else self.failed_starts + 1
                self.is_ready = False
                self.load -= self._held.total()
                self._held.clear()
                self._changed.notify_all()
            # A service manager may have signalled every process at once.
            time.sleep(min(0.1 * 4 ** min(self.failed_starts, 5), LONGEST_PAUSE_S))
            if not self._is_stopping:
                logger.warning("A worker for %s %s. Starting another.", self.role, cause)

    def _follow(self, link: Link, process: "subprocess.Popen[bytes]") -> str:
        """Take in what the worker says until it ends, and give the cause."""
        cause = ""
        try:
            while True:
                self._hear(link)
        except TimeoutError:
            cause = "stopped answering"
        except (OSError, EOFError):
            with suppress(subprocess.TimeoutExpired):
                process.wait(1)
        process.kill()
        link.close()
        return cause or f"ended with code {process.wait()}"

    def _hear(self, link: Link) -> None:
        message = link.receive(LONGEST_SILENCE_S if self.is_ready else LONGEST_START_S)
        if isinstance(message, Notice):
            return self._relay(self, message)
        with self._changed:
            if isinstance(message, Ready):
                self._link, self._pid, self.is_ready = link, message.pid, True
            elif isinstance(message, Taken) and self._in_flight:
                _take_one(self._coming, self._in_flight.key)
                self._held[self._in_flight.key] += 1
                self._in_flight = None
            elif isinstance(message, Closed):
                _take_one(self._held, message.key)
                self.load -= 1
            self._changed.notify_all()
        return None

    def _deliver(self) -> None:
        while True:
            item = self._outbox.get()
            if isinstance(item, Notice):
                with suppress(OSError):
                    self._ready_link().send(item)
                continue
            handover, client = item
            with client:
                self._hand_over(handover, client)

    def _ready_link(self) -> Link:
        with self._changed:
            self._changed.wait_for(lambda: self.is_ready)
            assert self._link
            return self._link

    def _hand_over(self, handover: Handover, client: socket.socket) -> None:
        """One at a time, so that a crowd waits here and holds up no run. Each is tried once."""
        link, self._in_flight = self._ready_link(), handover

        def is_settled() -> bool:
            return self._in_flight is None or not self.is_ready or self._link is not link

        with suppress(OSError):
            link.send_socket(handover, client, self._pid)
            # Some systems lose a socket that is closed here before the worker has its copy.
            with self._changed:
                self._changed.wait_for(is_settled)
        with self._changed:
            if self._in_flight:
                self._in_flight = None
                _take_one(self._coming, handover.key)
                self.load -= 1


def _take_one(counts: Counter[str], key: str) -> None:
    counts[key] -= 1
    if counts[key] <= 0:
        del counts[key]
