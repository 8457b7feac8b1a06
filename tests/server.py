"""A real server in its own process."""

import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from benchmarks.exam_hall.process import is_alive, workers_of

ROOT = Path(__file__).resolve().parent.parent
MANAGE = [sys.executable, str(ROOT / "manage.py")]


def environment(**extra):
    """As a user's shell would be: without the tests' own settings or database."""
    ours = ("DJANGO_", "RAILTRAINER_", "DATABASE_URL", "REDIS_URL")
    return {k: v for k, v in os.environ.items() if not k.startswith(ours)} | extra


def manage(*arguments, command=MANAGE, cwd=None, **env):
    arguments = [*command, *map(str, arguments)]
    return subprocess.run(
        arguments, capture_output=True, text=True, env=environment(**env), cwd=cwd
    )


def after_running(code):
    """A command line on which every process of the server runs this code first."""
    return [sys.executable, "-c", f"{code}\nfrom railtrainer.cli import main\nmain()"]


def shared_database():
    """The environment that puts a process on the tests' own database."""
    from django.conf import settings

    env = {"RAILTRAINER_DATA": str(settings.DATA_DIR), "REDIS_URL": settings.REDIS_URL}
    if url := os.environ.get("DATABASE_URL"):
        env["DATABASE_URL"] = f"{url.rpartition('/')[0]}/{settings.DATABASES['default']['NAME']}"
    return env


class Server:
    def __init__(self, data, *options, command=MANAGE, cwd=None, env=None):
        self.env = environment(**(env or {}))
        self.command = [*command, "serve", "--data", str(data), *options]
        self.cwd = cwd
        self.port = 0
        # It stays true if the server dies by itself, so that no fixture hides that by a new start.
        self.is_started = False

    def start(self):
        self._errors = tempfile.TemporaryFile("w+")  # noqa: SIM115
        self.process = subprocess.Popen(
            [*self.command, "--port", str(self.port)],
            stdout=subprocess.PIPE,
            stderr=self._errors,
            text=True,
            cwd=self.cwd,
            env=self.env,
        )
        self.is_started = True
        self.printed = ""
        while "Ctrl+C" not in self.printed:
            line = self.process.stdout.readline()
            assert line, f"The server did not start:\n{self.errors()}"
            self.printed += line
        self.port = int(re.search(r":(\d+)/", self.printed)[1])
        self.url = f"http://127.0.0.1:{self.port}"
        return self

    def kill(self):
        self.is_started = False
        workers = self.descendants()
        self.process.kill()
        self.process.wait()
        eventually(lambda: not any(map(is_alive, workers)))
        self.process.stdout.close()
        self._errors.close()

    def descendants(self):
        with suppress(psutil.NoSuchProcess):
            return psutil.Process(self.process.pid).children(recursive=True)
        return []

    def workers(self, role):
        return workers_of(psutil.Process(self.process.pid), role)

    def memory_mb(self):
        total = 0
        for each in self.descendants():
            with suppress(psutil.Error):
                total += each.memory_info().rss
        return total / 1e6

    @contextmanager
    def capped(self, *, more_mb, seconds=90):
        """Kill the server, and fail, if it grows by more than this or the test is stuck."""
        most_mb, give_up = self.memory_mb() + more_mb, time.monotonic() + seconds
        done, passed = threading.Event(), []

        def watch():
            while not done.wait(0.02) and not passed:
                if (used_mb := self.memory_mb()) > most_mb or time.monotonic() > give_up:
                    passed.append(f"It was stopped at {used_mb:.0f} MB, of {most_mb:.0f}.")
                    self.process.kill()

        watcher = threading.Thread(target=watch)
        watcher.start()
        try:
            yield
        finally:
            done.set()
            watcher.join()
            assert passed == []

    def errors(self):
        self._errors.seek(0)
        return self._errors.read()

    @property
    def set_up_link(self):
        return re.search(r"http://\S+/setup/\S+", self.printed)[0]

    def __enter__(self):
        return self.start()

    def __exit__(self, *error):
        self.kill()


def eventually(check, seconds=15):
    """Wait for another process to have done something."""
    give_up = time.monotonic() + seconds
    while not (outcome := check()):
        assert time.monotonic() < give_up, "It did not happen."
        time.sleep(0.05)
    return outcome
