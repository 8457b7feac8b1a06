"""A scratch installation, for a command that fills a real server with simulated students."""

import asyncio
import gc
import os
import signal
import tempfile
from collections.abc import Callable, Coroutine
from typing import Any

import django
import uvloop
from django.core.management import call_command

from railtrainer.serving.capacity import allow_many_connections
from railtrainer.storage import data_folder


def run_on_scratch_data(work: Callable[[], Coroutine[Any, Any, None]], longest_s: float) -> None:
    allow_many_connections()
    with tempfile.TemporaryDirectory(prefix="railtrainer-benchmark-") as folder:
        for name in ("DATABASE_URL", "REDIS_URL", "RAILTRAINER_URL"):
            os.environ.pop(name, None)
        os.environ[data_folder.VARIABLE] = folder
        os.environ["DJANGO_SETTINGS_MODULE"] = "railtrainer.settings"
        # The command itself uses the database from its event loop, between measurements.
        os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
        data_folder.prepare()
        django.setup()
        call_command("migrate", verbosity=0)
        # A full collection here would be counted as the server's delay.
        gc.set_threshold(2000, 10, 2**30)
        uvloop.run(_until_stopped(work(), longest_s))


async def _until_stopped(work: Coroutine[Any, Any, None], longest_s: float) -> None:
    """Being told to stop cancels the work, which then stops its servers."""
    task = asyncio.create_task(work)
    asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, task.cancel)
    await asyncio.wait_for(task, longest_s)
