"""Sets of states as binary decision diagrams, for a frame of any size."""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from operator import and_
from statistics import fmean

from oxidd.bcdd import BCDDFunction, BCDDManager

from simulators.lever_frame.locking import bits
from simulators.lever_frame.single_locks import single_locks
from simulators.lever_frame.table import LockingTable

MOST_NODES = 1 << 23
CACHE_ENTRIES = 1 << 19
ORDERING_ROUNDS = 40


class DecisionDiagrams:
    """An operation raises MemoryError if the diagrams outgrow `MOST_NODES`."""

    def __init__(self, table: LockingTable) -> None:
        self._order = lever_order(table)
        manager = BCDDManager(MOST_NODES, CACHE_ENTRIES, 1)
        variables = map(manager.var, manager.add_vars(len(self._order)))
        self._reversed = dict(zip(self._order, variables, strict=True))
        self.everything = manager.true()
        self._all_reversed = reduce(and_, reversed(self._reversed.values()))
        self._all_normal = reduce(and_, (~each for each in reversed(self._reversed.values())))

    def reversed(self, lever: int) -> BCDDFunction:
        return self._reversed[lever]

    def either_way(self, states: BCDDFunction, lever: int) -> BCDDFunction:
        return states.exists(self._reversed[lever])

    def any(self, states: BCDDFunction) -> bool:
        return states.satisfiable()

    def count(self, states: BCDDFunction) -> int:
        return states.sat_count(len(self._order))

    def pick(self, states: BCDDFunction) -> int:
        cube = states.pick_cube_dd_set(self._all_normal).pick_cube() or []
        return bits(lever for lever, value in zip(self._order, cube, strict=True) if value)

    def pick_busy(self, states: BCDDFunction) -> int:
        """One of the states, with many levers reversed."""
        cube = states.pick_cube_dd_set(self._all_reversed).pick_cube() or []
        return bits(n for n, value in zip(self._order, cube, strict=True) if value is not False)


def lever_order(table: LockingTable) -> list[int]:
    """An order that keeps interlocked levers close, on which a diagram's size depends.

    Each lever is moved again and again to the mean place of its locks, and the best order is kept.
    """
    locks = [{lock.lever, *lock.held, *lock.conditions} for lock in single_locks(table.rules)]
    numbered = sorted(lever.number for lever in table.levers)
    tried = []
    for order in (numbered, _neighbours_first(numbered, locks)):
        for _ in range(ORDERING_ROUNDS):
            place = {lever: index for index, lever in enumerate(order)}
            pulls: defaultdict[int, list[float]] = defaultdict(list)
            stretch = 0
            for lock in locks:
                places = [place[lever] for lever in lock]
                stretch += max(places) - min(places)
                centre = sum(places) / len(places)
                for lever in lock:
                    pulls[lever].append(centre)
            tried.append((stretch, order))
            order = sorted(order, key=lambda lever: fmean(pulls.get(lever, [-1])))
            if order == tried[-1][1]:
                break
    return min(tried)[1]


def _neighbours_first(levers: Sequence[int], locks: Sequence[set[int]]) -> list[int]:
    """Breadth first from the least locked levers, which lie at the edges of a layout."""
    neighbours: dict[int, set[int]] = {lever: set() for lever in levers}
    for lock in locks:
        for lever in lock:
            neighbours[lever] |= lock

    def busyness(lever: int) -> tuple[int, int]:
        return len(neighbours[lever]), lever

    order: list[int] = []
    for start in sorted(levers, key=busyness):
        group = [] if start in order else [start]
        for lever in group:
            group += sorted(neighbours[lever].difference(group), key=busyness)
        order += group
    return order
