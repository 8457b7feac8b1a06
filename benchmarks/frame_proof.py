"""How long proofs and drills take, in processor time.

It exits 1 if the proof of a frame of up to 100 levers takes over 2 s.

Run as `python -m benchmarks.frame_proof [TABLE...]`. Any tables named are measured too.
"""

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median

from railtrainer.imports.locking_table.reader import read_locking_table
from simulators.kernel.chance import Chance
from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.interlocking.single_locks import single_locks, without
from simulators.lever_frame.interlocking.table import Lever, LockingTable, Rule
from simulators.lever_frame.proof.planner import plan_tasks
from simulators.lever_frame.proof.survey import prove
from simulators.lever_frame.tasks.design import verdict_on

TARGET_S = 2
REPEATS = 3


def ladder(size: int) -> LockingTable:
    """Four tracks joined by a run of bolted crossovers, with its levers numbered at random.

    Each bay has points, their lock, and a signal each way that reads over the next four bays.
    """
    bays = size // 4
    numbers = Chance(size, "numbers").shuffled(range(1, 4 * bays + 1))
    points, locks, downs, ups = (numbers[start::4] for start in range(4))
    levers = [Lever(n, "points") for n in points] + [Lever(n, "lock") for n in locks]
    levers += [Lever(n, "signal") for n in downs + ups]
    levers += [Lever(n, "spare") for n in range(4 * bays + 1, size + 1)]
    rules = [Rule(lock, both_ways=(each,)) for lock, each in zip(locks, points, strict=True)]
    for signals, opposing, step in ((downs, ups, 1), (ups, downs, -1)):
        for bay, signal in enumerate(signals):
            ahead = [n for n in range(bay, bay + 4 * step, step) if 0 <= n < bays]
            for depth, there in enumerate(ahead):
                turned = tuple(points[n] for n in ahead[:depth])
                rules += [
                    Rule(signal, reversed=(locks[there],), when_reversed=turned),
                    Rule(
                        signal,
                        normal=(opposing[there],),
                        when_normal=(points[there],),
                        when_reversed=turned,
                    ),
                ]
    return LockingTable(tuple(levers), tuple(rules))


def cpu_s(work: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return median(times)


def subjects(paths: list[str]) -> Iterator[tuple[str, LockingTable, str | None]]:
    yield "marlbrook, with its plan", FRAMES["marlbrook"].table, "marlbrook"
    for size in (68, 250):
        yield "generated", ladder(size), None
    for path in map(Path, paths):
        yield path.name, read_locking_table(path.read_bytes())[0], None


def slowest_design_ms() -> float:
    """The proof inside a design exercise, on the largest frame used, whole and less each lock."""
    frame = FRAMES["fenwick-junction"]
    tables = [frame.table, *(without(frame.table, [n]) for n in single_locks(frame.table.rules))]
    assert frame.plan
    return 1000 * max(cpu_s(partial(verdict_on.__wrapped__, each, frame.plan)) for each in tables)


def main(paths: list[str]) -> int:
    slowest_s = 0.0
    print(f"{'frame':26}{'levers':>7}{'locks':>7}{'states':>10}{'proof s':>9}{'drills s':>10}")
    for name, table, plan in subjects(paths):
        proof = prove(table, plan)
        proof_s, drills_s = cpu_s(partial(prove, table, plan)), cpu_s(partial(plan_tasks, table))
        slowest_s = max(slowest_s, proof_s if proof.levers <= 100 else 0)
        print(
            f"{name:26}{proof.levers:7}{proof.locks:7}{proof.reachable_states:10.2g}"
            f"{proof_s:9.2f}{drills_s:10.2f}"
        )
    print(f"A design exercise's proof: {slowest_design_ms():.2f} ms at its slowest")
    return int(slowest_s > TARGET_S)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
