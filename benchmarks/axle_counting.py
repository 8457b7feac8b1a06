"""CPU time and memory of the axle counter. Run: python -m benchmarks.axle_counting"""

import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable
from typing import Any

from simulators.axle_counter import actions as do
from simulators.axle_counter.equipment.signal_chain import sweep
from simulators.axle_counter.simulator import AXLE_COUNTER
from simulators.kernel.core import Core

REPEATS = 15
TRAIN_BUDGET_MS = 50
HOUR_MS = 3_600_000
# All three sizes of wheel, and still gathering speed at the first head, so few sweeps are alike.
LONGEST: dict[str, Any] = {
    "name": "Longest",
    "start": "a",
    "speed_kmh": 100,
    "vehicles": [
        {"kind": "loco_4"},
        *[{"kind": "coach", "count": 1}, {"kind": "wagon", "count": 2}] * 33,
    ],
}


def cpu_ms(work: Callable[[], object], times: int = 1) -> float:
    taken_ms = []
    for _ in range(REPEATS):
        began_s = time.process_time()
        for _ in range(times):
            work()
        taken_ms.append((time.process_time() - began_s) * 1000 / times)
    return statistics.median(taken_ms)


def longest_train(until_ms: int = HOUR_MS) -> Core:
    core = AXLE_COUNTER.start({"trains": [LONGEST]}, 0)
    core.apply(do.Dispatch("a"))
    core.advance(until_ms)
    return core


def longest_train_cold() -> None:
    sweep.cache_clear()
    longest_train()


def busy_hour() -> None:
    """Trains of 78 axles, one after another, with an action every two seconds."""
    vehicles = [{"kind": "loco_6"}, {"kind": "coach", "count": 18}]
    trains = [{"name": str(n), "start": "a", "vehicles": vehicles} for n in range(30)]
    core = AXLE_COUNTER.start({"length_m": 2000, "trains": trains}, 0)
    actions = (do.Dispatch("a"), do.TryHead("b"), do.Select("a"), do.Verify())
    for number in range(1800):
        core.advance(number * 2000)
        core.apply(actions[number % len(actions)])


def kilobytes_a_run() -> float:
    tracemalloc.start()
    runs = [longest_train() for _ in range(20)]
    size = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    return size / len(runs) / 1000


def main() -> None:
    compared = [e.facts for e in longest_train().timeline.events if e.kind == "counts_compared"]
    if compared != [{"verdict": "crossed", "count_in": 400, "count_out": 400}]:
        sys.exit(f"The train was miscounted: {compared}")
    cold_ms, running = cpu_ms(longest_train_cold), longest_train(60_000)
    print(f"400 axles in and out, no sweep cached: {cold_ms:.1f} ms")
    print(f"400 axles in and out, sweeps cached: {cpu_ms(longest_train):.1f} ms")
    print(f"Starting a core: {cpu_ms(lambda: longest_train(0), 50):.2f} ms")
    print(f"One panel: {cpu_ms(running.panel, 1000) * 1000:.0f} microseconds")
    print(f"A busy hour of 1,800 actions: {cpu_ms(busy_hour):.0f} ms")
    print(f"Memory of a run: {kilobytes_a_run():.0f} kB")
    if cold_ms >= TRAIN_BUDGET_MS:
        sys.exit(f"The train took more than {TRAIN_BUDGET_MS} ms.")


if __name__ == "__main__":
    main()
