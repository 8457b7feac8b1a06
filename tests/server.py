"""A real server in its own process."""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MANAGE = [sys.executable, str(ROOT / "manage.py")]


class Server:
    def __init__(self, data, *options, command=MANAGE, cwd=None):
        self.command = [*command, "serve", "--data", str(data), *options]
        self.cwd = cwd
        self.port = 0

    def start(self):
        self._errors = tempfile.TemporaryFile("w+")  # noqa: SIM115
        self.process = subprocess.Popen(
            [*self.command, "--port", str(self.port)],
            stdout=subprocess.PIPE,
            stderr=self._errors,
            text=True,
            cwd=self.cwd,
        )
        self.printed = ""
        while "Ctrl+C" not in self.printed:
            line = self.process.stdout.readline()
            assert line, f"The server did not start:\n{self.errors()}"
            self.printed += line
        self.port = int(re.search(r":(\d+)/", self.printed)[1])
        self.url = f"http://127.0.0.1:{self.port}"
        return self

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()
        self._errors.close()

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
