"""A server on loopback, and what it costs."""

import socket
import subprocess
import sys
import time
from typing import Self

import psutil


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
                    return
            time.sleep(0.05)
        self.kill()
        sys.exit("The server did not start.")

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def cpu_s(self) -> float:
        times = self._process.cpu_times()
        return times.user + times.system

    def memory_kb(self) -> float:
        return float(self._process.memory_info().rss) / 1000

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *error: object) -> None:
        self.kill()
