"""Heavy work in a process of its own, so that it neither stalls live runs nor outgrows its caps."""

import faulthandler
import logging
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import psutil

from railtrainer.jobs.children import start_child
from railtrainer.jobs.control import JobStoppedError, current_job
from railtrainer.storage.data_folder import PACKAGE
from simulators.kernel.errors import InputError

logger = logging.getLogger(__name__)

T = TypeVar("T")

LONGEST_QUEUE_S = 600
NICENESS = 19


class OverCapError(Exception):
    """The work was stopped. The message says at which cap."""


def run_isolated(work: Callable[..., T], *arguments: Any, seconds: float, megabytes: int) -> T:
    """Return or raise what `work(*arguments)` does. It blocks, so keep it off the event loop.

    `work` must be a module-level function that needs no Django. If this is part of a job that
    is then cancelled, it raises JobStoppedError.
    """
    returned, outcome = _run(pickle.dumps((work, arguments)), seconds, megabytes)
    if not returned:
        raise outcome
    return cast(T, outcome)


def try_isolated(
    work: Callable[..., T], *arguments: Any, seconds: float, megabytes: int
) -> tuple[T | None, str]:
    """As `run_isolated`, but it gives either the result or a sentence about why there is none."""
    try:
        return run_isolated(work, *arguments, seconds=seconds, megabytes=megabytes), ""
    except (InputError, OverCapError) as error:
        return None, str(error)
    except JobStoppedError:
        raise
    except Exception:
        logger.exception("Work in a child process failed")
        return None, "The simulator failed. The server's log has the details."


def _run(work: bytes, seconds: float, megabytes: int) -> tuple[bool, Any]:
    job = current_job()
    job.check()
    job.let_go()
    give_up = time.monotonic() + seconds
    command = [sys.executable, "-m", "railtrainer.jobs.isolation", str(seconds)]
    pipe = subprocess.PIPE
    child = start_child(command, niceness=NICENESS, stdin=pipe, stdout=pipe, cwd=PACKAGE.parent)
    reply: list[tuple[bool, Any]] = []
    talking = threading.Thread(target=lambda: reply.extend(_exchange(child, work)))
    talking.start()
    try:
        while talking.is_alive():
            job.check()
            if time.monotonic() > give_up:
                raise OverCapError(f"It was stopped at the limit of {seconds:g} seconds.")
            if _memory_mb(child.pid) > megabytes:
                raise OverCapError(f"It was stopped at the limit of {megabytes} MB of memory.")
            talking.join(0.05)
    finally:
        child.kill()
        talking.join()
        child.communicate()
    if not reply:
        raise OverCapError("It stopped without an answer, perhaps because it ran out of memory.")
    return reply[0]


def _exchange(child: "subprocess.Popen[bytes]", work: bytes) -> list[tuple[bool, Any]]:
    """The child's input is left open, because its end tells the child that its parent has gone."""
    assert child.stdin
    assert child.stdout
    try:
        child.stdin.write(work)
        child.stdin.flush()
        return [pickle.load(child.stdout)]
    except (OSError, EOFError, pickle.UnpicklingError):
        return []


def _memory_mb(pid: int) -> float:
    """With its children: on Windows, a virtual environment's python only launches the real one."""
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        family = [process, *process.children()] if os.name == "nt" else [process]
        return sum(int(each.memory_info().rss) for each in family) / 1e6
    return 0


def _serve_one_job() -> None:
    # This timer ends even work that never gives up Python's lock, if nobody is left to stop it.
    faulthandler.dump_traceback_later(float(sys.argv[1]) + 5, exit=True)
    try:
        work, arguments = pickle.load(sys.stdin.buffer)
    except (EOFError, pickle.UnpicklingError):
        # The parent was stopped before it had sent the work.
        return
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    try:
        reply = (True, work(*arguments))
    except Exception as error:
        reply = (False, error)
    sys.stdout.buffer.write(pickle.dumps(reply))
    sys.stdout.buffer.flush()


def _end_with_the_parent() -> None:
    if sys.platform == "win32":
        # There, a thread that waits on standard input can stop a library from loading.
        psutil.wait_procs(psutil.Process().parents()[:1])
    else:
        os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    _serve_one_job()
