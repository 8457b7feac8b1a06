"""Start the real server on loopback, fill it with simulated students, and print what it cost."""

import argparse
import asyncio
import os
import resource
import signal
import tempfile

import django
from django.core.management import call_command

from railtrainer.storage import data_folder

LONGEST_S = 1800


async def measure(runs: int, size: int, seconds: int, parts: list[str], *, cold: bool) -> None:
    # These use models, so they can be imported only once Django is set up.
    from benchmarks.exam_hall import growth, load
    from benchmarks.exam_hall.process import ServerProcess
    from benchmarks.exam_hall.school import School

    school = School()
    serve = ("-m", "railtrainer", "serve", "--port", "{port}")
    if "load" in parts:
        echo_ms = await load.baseline(runs, seconds)
        with ServerProcess(*serve) as server:
            own_ms = await load.hall(server, school, runs, size, seconds, cold=cold)
        print(f"CPU for each action: {own_ms / echo_ms:.1f} times the bare echo's")
    if "growth" in parts:
        with ServerProcess(*serve) as server:
            await growth.resuming(server, school)
            await growth.classes(server, school, size)
            await growth.history(server, school)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=2000, help="live runs, up to 5000")
    parser.add_argument("--class-size", type=int, default=300)
    parser.add_argument("--seconds", type=int, default=30, help="of steady load, up to 300")
    parser.add_argument("--empty-caches", action="store_true", help="fetch static files too")
    parser.add_argument("--only", choices=["load", "growth"])
    options = parser.parse_args()
    if not (20 <= 2 * options.class_size <= options.runs <= 5000 and 1 <= options.seconds <= 300):
        parser.error("a class has at least 10, and there are at least two classes' worth of runs")
    # So that being told to stop also stops the servers.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard, 10_240) if hard > 0 else 10_240, hard))

    with tempfile.TemporaryDirectory(prefix="railtrainer-benchmark-") as folder:
        for name in ("DATABASE_URL", "REDIS_URL", "RAILTRAINER_URL"):
            os.environ.pop(name, None)
        os.environ[data_folder.VARIABLE] = folder
        os.environ["DJANGO_SETTINGS_MODULE"] = "railtrainer.settings"
        # The benchmark itself uses the database from its event loop, between measurements.
        os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
        data_folder.prepare()
        django.setup()
        call_command("migrate", verbosity=0)
        parts = [options.only] if options.only else ["load", "growth"]
        work = measure(
            options.runs, options.class_size, options.seconds, parts, cold=options.empty_caches
        )
        asyncio.run(asyncio.wait_for(work, LONGEST_S))


main()
