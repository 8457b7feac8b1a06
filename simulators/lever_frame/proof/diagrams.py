"""Sets of states as binary decision diagrams, for a frame of any size."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from statistics import fmean

from oxidd.bcdd import BCDDFunction, BCDDManager

from simulators.lever_frame.interlocking.locking import is_reversed
from simulators.lever_frame.interlocking.single_locks import single_locks
from simulators.lever_frame.interlocking.table import LockingTable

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
        self._depth = {lever: depth for depth, lever in enumerate(self._order)}

    def reversed(self, lever: int) -> BCDDFunction:
        return self._reversed[lever]

    def standing(self, pulled: Iterable[int], normal: Iterable[int]) -> BCDDFunction:
        positions = [(n, True) for n in pulled] + [(n, False) for n in normal]
        states = self.everything
        # From the bottom of the diagram up, each lever adds one node and rebuilds none.
        for lever, out in sorted(positions, key=lambda each: -self._depth[each[0]]):
            states &= self._reversed[lever] if out else ~self._reversed[lever]
        return states

    def either_way(self, states: BCDDFunction, lever: int) -> BCDDFunction:
        return states.exists(self._reversed[lever])

    def any(self, states: BCDDFunction) -> bool:
        return states.satisfiable()

    def count(self, states: BCDDFunction) -> int:
        return states.sat_count(len(self._order))

    def pick(self, states: BCDDFunction, preferably_reversed: int = 0) -> int:
        state = preferably_reversed
        while (variable := states.node_var()) is not None and (branches := states.cofactors()):
            lever = self._order[variable]
            wanted, other = branches if is_reversed(state, lever) else branches[::-1]
            states = wanted
            if not wanted.satisfiable():
                states, state = other, state ^ 1 << lever
        return state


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
    """Breadth first from a far end of the layout. From its middle, the two halves would mingle."""
    neighbours: dict[int, set[int]] = {lever: set() for lever in levers}
    for lock in locks:
        for lever in lock:
            neighbours[lever] |= lock

    def busyness(lever: int) -> tuple[int, int]:
        return len(neighbours[lever]), lever

    def spreading_from(start: int) -> list[int]:
        group = [start]
        for lever in group:
            group += sorted(neighbours[lever].difference(group), key=busyness)
        return group

    order: list[int] = []
    for start in sorted(levers, key=busyness):
        if start not in order:
            order += spreading_from(spreading_from(start)[-1])
    return order
