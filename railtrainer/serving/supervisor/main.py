"""Starting the workers, sending each connection to one of them, and stopping cleanly."""

import signal
import socket
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from http import HTTPStatus

from django.db import connections

from railtrainer.runs import notifications
from railtrainer.serving.capacity import allow_many_connections
from railtrainer.serving.link import Handover, Notice
from railtrainer.serving.refusals import refusal
from railtrainer.serving.roles import Role
from railtrainer.serving.supervisor.entrance import Entrance, turn_away
from railtrainer.serving.supervisor.pool import Pool
from railtrainer.serving.supervisor.process import WorkerProcess
from railtrainer.serving.supervisor.routing import place_for_run, run_asked_for
from railtrainer.storage.database import checkpoint

FULL = refusal(
    HTTPStatus.SERVICE_UNAVAILABLE,
    "This server has as many connections as it can hold. Try again in a moment.",
)
STOP_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


class StartError(Exception):
    """The first workers could not be started."""


class Supervisor:
    def __init__(self, listener: socket.socket, command: Sequence[str], *, workers: int) -> None:
        """`command` starts a worker. A role has up to `workers` of them to share its work."""
        self._listener, self._command, self._size = listener, command, workers
        self._capacity = allow_many_connections()
        self._pools: dict[Role, Pool] = {}
        # Finding a run needs the database, and pages must not wait for that.
        self._finder = ThreadPoolExecutor(1, "routing")
        self._is_stopping = False

    def run(self, when_ready: Callable[[], None]) -> None:
        """Serve until a signal says to stop."""
        for name in STOP_SIGNALS:
            number = getattr(signal, name, None)
            is_under_nohup = (
                name == "SIGHUP" and number and signal.getsignal(number) == signal.SIG_IGN
            )
            if number and not is_under_nohup:
                signal.signal(number, self._ask_to_stop)
        notifications.share_origin_with_children()
        connections.close_all()
        try:
            for role in Role:
                self._pools[role] = Pool(
                    role, self._start, size=self._size, capacity=self._capacity
                )
            # Connections are taken at once, so that exams need not wait for the pages to start.
            entrance = Entrance(self._listener, self._admit, self._capacity)
            while not self._is_stopping and not self._have_started():
                entrance.work(timeout_s=0.02)
            if not self._is_stopping:
                when_ready()
            while not self._is_stopping:
                entrance.work(timeout_s=0.25)
        finally:
            self._stop()

    def _ask_to_stop(self, *signal_and_frame: object) -> None:
        self._is_stopping = True

    def _workers(self) -> list[WorkerProcess]:
        return [each for pool in list(self._pools.values()) for each in pool.workers]

    def _start(self, role: Role) -> WorkerProcess:
        return WorkerProcess(self._command, role, self._relay)

    def _have_started(self) -> bool:
        if any(each.failed_starts > 1 for each in self._workers()):
            raise StartError("A worker process could not start. Its message is above.")
        return all(each.is_ready for each in self._workers())

    def _relay(self, sender: WorkerProcess, notice: Notice) -> None:
        for each in self._workers():
            if each is not sender:
                each.tell(notice)

    def _admit(self, client: socket.socket, head: bytes) -> None:
        if run_id := run_asked_for(head):
            self._finder.submit(self._pass_on_run, run_id, client, head)
        else:
            self._pass_on(Role.PAGES, client, Handover(head))

    def _pass_on_run(self, run_id: str, client: socket.socket, head: bytes) -> None:
        role, key = place_for_run(run_id)
        self._pass_on(role, client, Handover(head, key))

    def _pass_on(self, role: Role, client: socket.socket, handover: Handover) -> None:
        if worker := self._pools[role].choose(handover.key):
            worker.give(client, handover)
        else:
            turn_away(client, FULL)

    def _stop(self) -> None:
        self._listener.close()
        self._finder.shutdown(cancel_futures=True)
        for each in self._workers():
            each.stop()
        checkpoint()
