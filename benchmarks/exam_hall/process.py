"""A server on loopback, and what it costs."""

import socket
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Self

import psutil

from railtrainer.serving.link import VARIABLE

SERVE = ("-m", "railtrainer", "serve", "--port", "{port}")


def is_alive(process: psutil.Process) -> bool:
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def workers_of(supervisor: psutil.Process, role: str) -> list[psutil.Process]:
    found = []
    for each in supervisor.children():
        with suppress(psutil.Error):
            if is_alive(each) and each.environ().get(VARIABLE, "").startswith(role):
                found.append(each)
    return found


class ServerProcess:
    def __init__(self, *arguments: str) -> None:
        """`{port}` in an argument stands for a free port, which is kept across restarts."""
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port: int = probe.getsockname()[1]
        self._command = [sys.executable, *(each.format(port=self.port) for each in arguments)]

    def start(self) -> None:
        self._process = psutil.Popen(self._command, stdout=subprocess.DEVNULL)
        for _ in range(1200):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    # Any answer will do. The port opens before the workers are ready.
                    probe.sendall(b"GET /health/ HTTP/1.1\r\nHost: localhost\r\n\r\n")
                    probe.settimeout(120)
                    probe.recv(1)
                    return
            time.sleep(0.05)
        self.kill()
        sys.exit("The server did not start.")

    def kill(self) -> None:
        workers = self.family()[1:]
        self._process.kill()
        self._process.wait()
        give_up = time.monotonic() + 20
        while any(map(is_alive, workers)):
            if time.monotonic() > give_up:
                raise RuntimeError("A process outlived its server.")
            time.sleep(0.02)

    def family(self) -> list[psutil.Process]:
        """The server first, and then all that it has started."""
        with suppress(psutil.NoSuchProcess):
            return [self._process, *self._process.children(recursive=True)]
        return []

    def workers(self, role: str) -> list[psutil.Process]:
        return workers_of(self._process, role)

    def cpu_s(self) -> float:
        """It includes processes that have ended, which their parents account for."""
        return self._total(lambda each: sum(each.cpu_times()[:4]))

    def memory_kb(self) -> float:
        return self._total(lambda each: each.memory_info().rss) / 1000

    def _total(self, measure: Callable[[psutil.Process], float]) -> float:
        total = 0.0
        for each in self.family():
            with suppress(psutil.NoSuchProcess):
                total += measure(each)
        return total

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *error: object) -> None:
        self.kill()
