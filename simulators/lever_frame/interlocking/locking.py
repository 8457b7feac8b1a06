"""The one locking rule. Back-locking and reciprocal locking follow from it.

A move is allowed when no active rule holds that lever both ways, and every rule is satisfied
afterwards. A frame's state is an integer with bit N set while lever N is reversed.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from simulators.lever_frame.interlocking.table import LockingTable, Position, Rule


def bits(levers: Iterable[int]) -> int:
    return sum(1 << lever for lever in set(levers))


def is_reversed(state: int, lever: int) -> bool:
    return bool(state >> lever & 1)


def position(state: int, lever: int) -> Position:
    return "reversed" if is_reversed(state, lever) else "normal"


class Lock:
    """A rule, made quick to test."""

    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self._needs_reversed = bits((rule.lever, *rule.when_reversed))
        self._needs_normal = bits(rule.when_normal)
        self._normal = bits(rule.normal)
        self._reversed = bits(rule.reversed)
        self._any_reversed = bits(rule.any_reversed)

    def is_active(self, state: int) -> bool:
        return not (~state & self._needs_reversed or state & self._needs_normal)

    def is_broken(self, state: int) -> bool:
        return self.is_active(state) and bool(
            state & self._normal
            or ~state & self._reversed
            or (self._any_reversed and not state & self._any_reversed)
        )

    def holds_both_ways(self, state: int, lever: int) -> bool:
        return lever in self.rule.both_ways and self.is_active(state)


@dataclass(frozen=True)
class Obstacle:
    """A rule that stops `lever` moving from `state`."""

    rule: Rule
    lever: int
    state: int
    both_ways: bool


class Locking:
    def __init__(self, table: LockingTable) -> None:
        self.levers = sorted(lever.number for lever in table.levers)
        self.locks = [Lock(rule) for rule in table.rules]
        self.touching: dict[int, list[Lock]] = {lever: [] for lever in self.levers}
        for lock in self.locks:
            for lever in {lock.rule.lever, *lock.rule.held, *lock.rule.conditions}:
                self.touching[lever].append(lock)

    def obstacles(self, state: int, lever: int) -> Iterator[Obstacle]:
        moved = state ^ 1 << lever
        for lock in self.touching[lever]:
            if lock.holds_both_ways(state, lever):
                yield Obstacle(lock.rule, lever, state, both_ways=True)
            elif lock.is_broken(moved):
                yield Obstacle(lock.rule, lever, state, both_ways=False)

    def is_free(self, state: int, lever: int) -> bool:
        return next(self.obstacles(state, lever), None) is None

    def allows(self, state: int) -> bool:
        return not any(lock.is_broken(state) for lock in self.locks)


@lru_cache(maxsize=64)
def locking_of(table: LockingTable) -> Locking:
    """Every run on one frame shares one Locking, which never changes."""
    return Locking(table)
