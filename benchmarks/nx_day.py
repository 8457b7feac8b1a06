"""A whole day of NX traffic under automatic routing, and what one run costs.

Run it as `python -m benchmarks.nx_day`. Times are CPU time. It fails if a day does not finish.
"""

import time
import tracemalloc
from collections.abc import Callable

from simulators.kernel.chance import Chance
from simulators.kernel.core import Core
from simulators.nx.simulator import NX

HOUR_MS = 3_600_000
LONGEST_DAY_S = 10
DAY = {"traffic": "day", "automatic": True}
RUSH = DAY | {"clock": "07:00"}


def cpu_s(work: Callable[[], object], times: int = 1) -> float:
    began = time.process_time()
    for _ in range(times):
        work()
    return (time.process_time() - began) / times


def whole_day(seed: int) -> bool:
    core = NX.start(DAY, seed)
    took_s = cpu_s(lambda: core.advance(26 * HOUR_MS))
    state = core.state()
    delays = [int(str(row[-1])) for row in core.records()["train-sheet"][1:]]
    print(
        f"seed {seed}: {state['trains_done']} trains in {took_s:.2f} s, "
        f"{state['trains_to_go']} left over, {state['trains_astray']} astray, "
        f"mean delay {sum(delays) / len(delays):.1f} s"
    )
    return state["trains_done"] == 337 and not state["trains_astray"] and took_s < LONGEST_DAY_S


def busy_hour() -> None:
    core, chance = NX.start(RUSH, 0), Chance(0, "presses")
    harmless = [each for each in core.controls() if each.name in ("entrance", "exit", "cancel")]
    for press in range(1800):
        core.advance(press * 2000)
        core.apply(chance.pick(harmless))


def ten_minutes_in(seed: int) -> Core:
    core = NX.start(RUSH, seed)
    core.advance(600_000)
    core.panel()
    return core


def main() -> int:
    finished = [whole_day(seed) for seed in range(5)]
    print(f"starting a run: {cpu_s(lambda: NX.start(RUSH, 0), 200) * 1000:.2f} ms")
    print(f"panel(): {cpu_s(ten_minutes_in(0).panel, 5000) * 1e6:.0f} microseconds")
    print(f"a rush hour with 1,800 presses: {cpu_s(busy_hour, 5) * 1000:.0f} ms")
    tracemalloc.start()
    runs = [ten_minutes_in(seed) for seed in range(20)]
    print(f"memory ten minutes in: {tracemalloc.get_traced_memory()[0] / len(runs) / 1000:.0f} kB")
    return 0 if all(finished) else 1


if __name__ == "__main__":
    raise SystemExit(main())
