"""Heavy work in a process of its own, so that it neither stalls live runs nor outgrows its caps."""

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

from railtrainer.storage.data_folder import PACKAGE
from simulators.kernel.errors import InputError

logger = logging.getLogger(__name__)

T = TypeVar("T")

# More at once would only take processor time from the students.
_PLACES = threading.BoundedSemaphore(2)
LONGEST_QUEUE_S = 600


class OverCapError(Exception):
    """The work was stopped. The message says at which cap."""


def run_isolated(work: Callable[..., T], *arguments: Any, seconds: float, megabytes: int) -> T:
    """Return or raise what `work(*arguments)` does. It blocks, so keep it off the event loop.

    `work` must be a module-level function that needs no Django.
    """
    if not _PLACES.acquire(timeout=LONGEST_QUEUE_S):
        raise OverCapError("The server is busy with other heavy work. Try again shortly.")
    try:
        returned, outcome = _run(pickle.dumps((work, arguments)), seconds, megabytes)
    finally:
        _PLACES.release()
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
    except Exception:
        logger.exception("Work in a child process failed")
        return None, "The simulator failed. The server's log has the details."


def _run(job: bytes, seconds: float, megabytes: int) -> tuple[bool, Any]:
    give_up = time.monotonic() + seconds
    command = [sys.executable, "-m", "railtrainer.jobs.isolation", str(seconds)]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=PACKAGE.parent) as child:
        reply: list[bytes] = []
        talking = threading.Thread(target=lambda: reply.append(child.communicate(job)[0]))
        talking.start()
        try:
            while talking.is_alive():
                if time.monotonic() > give_up:
                    raise OverCapError(f"It was stopped at the limit of {seconds:g} seconds.")
                if _memory_mb(child.pid) > megabytes:
                    raise OverCapError(f"It was stopped at the limit of {megabytes} MB of memory.")
                talking.join(0.05)
        finally:
            child.kill()
            talking.join()
    if not reply[0]:
        raise OverCapError("It stopped without an answer, perhaps for want of memory.")
    return cast(tuple[bool, Any], pickle.loads(reply[0]))


def _memory_mb(pid: int) -> float:
    """With its children: on Windows, a virtual environment's python only launches the real one."""
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        family = [process, *process.children()] if os.name == "nt" else [process]
        return sum(int(each.memory_info().rss) for each in family) / 1e6
    return 0


def _serve_one_job() -> None:
    if sys.platform != "win32":
        os.nice(10)
    # If the server dies, nobody is left to stop this process.
    orphaned = threading.Timer(float(sys.argv[1]) + 5, os._exit, [1])
    orphaned.daemon = True
    orphaned.start()
    work, arguments = pickle.load(sys.stdin.buffer)
    try:
        reply = (True, work(*arguments))
    except Exception as error:
        reply = (False, error)
    sys.stdout.buffer.write(pickle.dumps(reply))


if __name__ == "__main__":
    _serve_one_job()
