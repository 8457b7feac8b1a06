"""Start the real server on loopback, fill it with simulated students, and print what it cost."""

import argparse

from benchmarks.scratch import run_on_scratch_data

LONGEST_S = 1800
PARTS = ("load", "growth", "hour")


async def measure(runs: int, busy: int, size: int, seconds: int, parts: list[str]) -> None:
    # These use models, so they can be imported only once Django is set up.
    from benchmarks.exam_hall import growth, load, memory
    from benchmarks.exam_hall.process import SERVE, ServerProcess
    from benchmarks.exam_hall.school import School

    school = School()
    if "load" in parts:
        echo_ms = await load.baseline(runs, seconds)
        with ServerProcess(*SERVE) as server:
            await load.Hall(server, school, runs, busy, size).measure(seconds, echo_ms)
    if "growth" in parts:
        with ServerProcess(*SERVE) as server:
            await growth.resuming(server, school)
            await growth.classes(server, school, size)
            await growth.history(server, school)
    if "hour" in parts:
        with ServerProcess(*SERVE) as server:
            await memory.over_an_hour(server, school, runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3000, help="live runs, up to 5000")
    parser.add_argument("--busy", type=int, help="runs while it is disturbed; two thirds of all")
    parser.add_argument("--class-size", type=int, default=300)
    parser.add_argument("--seconds", type=int, default=30, help="of steady load, up to 300")
    parser.add_argument("--empty-caches", action="store_true", help="they always are")
    parser.add_argument("--only", choices=PARTS, help="`hour` is run only when it is named")
    options = parser.parse_args()
    if not (20 <= 2 * options.class_size <= options.runs <= 5000 and 1 <= options.seconds <= 300):
        parser.error("a class has at least 10, and there are at least two classes' worth of runs")
    busy = min(max(options.busy or options.runs * 2 // 3, 2 * options.class_size), options.runs)
    parts = [options.only] if options.only else ["load", "growth"]
    run_on_scratch_data(
        lambda: measure(options.runs, busy, options.class_size, options.seconds, parts),
        LONGEST_S + 3600 * ("hour" in parts),
    )


main()
