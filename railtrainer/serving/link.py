"""The private connection between the supervisor and one worker, and what is said on it."""

import multiprocessing
import os
import socket
import subprocess
import sys
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from railtrainer.jobs.children import start_child
from railtrainer.serving.roles import Role

if sys.platform == "win32":
    from multiprocessing.connection import PipeConnection as Connection
else:
    from multiprocessing.connection import Connection

VARIABLE = "RAILTRAINER_WORKER"
ALIVE_EVERY_S = 2


@dataclass(frozen=True)
class Ready:
    """From a worker that has started. On Windows, its id is not that of the process launched."""

    pid: int


@dataclass(frozen=True)
class Alive:
    """From a worker's event loop, which shows that it is not stuck."""


@dataclass(frozen=True)
class Handover:
    """To a worker, with a socket. `head` is what the supervisor has already read from it."""

    head: bytes
    # The run that it is for, if any.
    key: str = ""
    # On Windows, what the worker makes its copy of the socket from.
    shared: bytes = b""


@dataclass(frozen=True)
class Taken:
    """From a worker that has its own copy of the last socket."""


@dataclass(frozen=True)
class Closed:
    """From a worker, when a connection that it was given has ended."""

    key: str


@dataclass(frozen=True)
class Notice:
    """In both directions: the supervisor passes it on to the other workers."""

    topics: list[str]


Message = Ready | Alive | Handover | Taken | Closed | Notice


class Link:
    """Any thread may send, and one may receive. Both raise OSError or EOFError once it is lost."""

    def __init__(self, connection: "Connection[Any, Any]") -> None:
        self._connection = connection
        self._sending = threading.Lock()

    @classmethod
    def to_new_worker(
        cls, command: Sequence[str], role: Role
    ) -> tuple[Self, "subprocess.Popen[bytes]"]:
        ours, theirs = multiprocessing.Pipe()
        with theirs:
            handle = theirs.fileno()
            options: dict[str, Any] = {"env": os.environ | {VARIABLE: f"{role} {handle}"}}
            if sys.platform == "win32":
                os.set_handle_inheritable(handle, True)
                inherited = {"handle_list": [handle]}
                options["startupinfo"] = subprocess.STARTUPINFO(lpAttributeList=inherited)
            else:
                options["pass_fds"] = [handle]
            quiet = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL}
            return cls(ours), start_child(command, niceness=role.niceness, **quiet, **options)

    @classmethod
    def to_supervisor(cls) -> tuple[Self, Role] | None:
        """This process's link and role, if it was started as a worker."""
        if not (given := os.environ.pop(VARIABLE, "")):
            return None
        role, handle = given.split()
        return cls(Connection(int(handle))), Role(role)

    def send(self, message: Message) -> None:
        with self._sending:
            self._connection.send(message)

    def receive(self, timeout_s: float | None = None) -> Message:
        if timeout_s is not None and not self._connection.poll(timeout_s):
            raise TimeoutError
        message: Message = self._connection.recv()
        return message

    def send_socket(self, handover: Handover, client: socket.socket, pid: int) -> None:
        with self._sending:
            if sys.platform == "win32":
                self._connection.send(replace(handover, shared=client.share(pid)))
            else:
                self._connection.send(handover)
                with self._as_socket() as carrier:
                    socket.send_fds(carrier, [b"."], [client.fileno()])

    def receive_socket(self, handover: Handover) -> socket.socket | None:
        """The socket that came with this message, or None if this process can open no more."""
        if sys.platform == "win32":
            return socket.fromshare(handover.shared)
        with self._as_socket() as carrier:
            descriptors = socket.recv_fds(carrier, 1, 1)[1]
        return socket.socket(fileno=descriptors[0]) if descriptors else None

    def close(self) -> None:
        with self._sending:
            self._connection.close()

    def _as_socket(self) -> socket.socket:
        return socket.socket(fileno=os.dup(self._connection.fileno()))
