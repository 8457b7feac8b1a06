"""The states that a frame can reach, and the shortest strokes between them."""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from typing import Generic

from simulators.kernel.errors import OutOfRangeError
from simulators.lever_frame.interlocking.locking import is_reversed
from simulators.lever_frame.interlocking.table import LockingTable, Rule
from simulators.lever_frame.proof.sets import S, Sets


class StateSpace(Generic[S]):
    """The locking rule, on sets of states. Levers outside `movers` stay normal.

    A search that takes more than `most_rounds` raises OutOfRangeError.
    """

    def __init__(
        self,
        sets: Sets[S],
        table: LockingTable,
        movers: Collection[int] | None = None,
        most_rounds: int | None = None,
    ) -> None:
        self.sets = sets
        self.table = table
        self.most_rounds = most_rounds
        self.levers = sorted(lever.number for lever in table.levers)
        self.movers = self.levers if movers is None else sorted(movers)
        self.nothing = ~sets.everything
        self.legal = self.standing(normal=[n for n in self.levers if n not in self.movers])
        self.held = dict.fromkeys(self.levers, self.nothing)
        for rule in table.rules:
            if movers is None or rule.lever in movers:
                self.legal &= ~self.breaking(rule)
                for lever in rule.both_ways:
                    self.held[lever] |= self.active(rule)

    def standing(self, reversed: Iterable[int] = (), normal: Iterable[int] = ()) -> S:
        return self.sets.standing(reversed, normal)

    def only(self, state: int) -> S:
        return self.standing(
            (n for n in self.levers if is_reversed(state, n)),
            (n for n in self.levers if not is_reversed(state, n)),
        )

    def active(self, rule: Rule) -> S:
        return self.standing((rule.lever, *rule.when_reversed), rule.when_normal)

    def breaking(self, rule: Rule) -> S:
        met = self.standing(rule.reversed, rule.normal)
        if rule.any_reversed:
            met &= ~self.standing(normal=rule.any_reversed)
        return self.active(rule) & ~met

    def legal_either_way(self, lever: int) -> S:
        return ~self.sets.either_way(~self.legal, lever)

    def free(self, lever: int) -> S:
        """The states in which that lever can move."""
        return self.legal_either_way(lever) & ~self.held[lever]

    def tried(self, states: S, lever: int) -> S:
        """Where that lever would take these states, were it stopped by both-ways locks alone."""
        return self.sets.either_way(states & ~self.held[lever], lever)

    @cached_property
    def reachable(self) -> S:
        states = self.only(0)
        for _ in self._rounds():
            before = states
            for lever in self.movers:
                states |= self.tried(states, lever) & self.legal
            if not self.sets.any(states & ~before):
                break
        return states

    @property
    def is_reversible(self) -> bool:
        """Any stroke can be undone, unless a lever is a condition of its own both-ways lock."""
        return not any(set(rule.both_ways) & set(rule.conditions) for rule in self.table.rules)

    def trapped(self) -> S:
        """The reachable states from which the frame can never be put back to normal."""
        if self.is_reversible:
            return self.nothing
        states = self.only(0)
        for _ in self._rounds():
            before = states
            for lever in self.movers:
                states |= self.sets.either_way(states, lever) & ~self.held[lever] & self.reachable
            if not self.sets.any(states & ~before):
                break
        return self.reachable & ~states

    def strokes(self, start: int, goal: S) -> tuple[int, ...] | None:
        """The fewest strokes from a state to any of `goal`, or None if there is no way."""
        within = [self.only(start)]
        for _ in self._rounds():
            if self.sets.any(within[-1] & goal):
                break
            wider = within[-1]
            for lever in self.movers:
                wider |= self.tried(within[-1], lever)
            wider &= self.legal
            if not self.sets.any(wider & ~within[-1]):
                return None
            within.append(wider)
        state, backwards = self.sets.pick(within.pop() & goal), []
        for nearer in within[::-1]:
            here = self.only(state)
            lever = next(
                n
                for n in self._last_first
                if self.sets.any(self.sets.either_way(here, n) & ~self.held[n] & nearer)
            )
            backwards.append(lever)
            state ^= 1 << lever
        return tuple(backwards[::-1])

    @cached_property
    def _last_first(self) -> list[int]:
        """Where the order is free, a signaller sets points, then locks, and then signals."""
        ranks = ("distant", "signal", "gates", "lock", "points", "spare")
        rank = {lever.number: ranks.index(lever.type) for lever in self.table.levers}
        return sorted(self.movers, key=lambda lever: (rank[lever], -lever))

    def _rounds(self) -> Iterator[None]:
        done = 0
        while done != self.most_rounds:
            done += 1
            yield
        raise OutOfRangeError(
            f"This locking needs over {done} strokes to reach some of its states, which is the "
            "limit here. Take out the locks that only force an order."
        )

    def towards(self, levers: Iterable[int]) -> "StateSpace[S]":
        return StateSpace(self.sets, self.table, helping(self.table, levers), self.most_rounds)


def helping(table: LockingTable, levers: Iterable[int]) -> set[int]:
    """These levers, and all that can help them to move.

    Any other lever only adds locks when it is pulled. So the fewest strokes among these are the
    fewest in the whole frame, and are found far sooner.
    """
    helpers: dict[int, list[int]] = {lever.number: [] for lever in table.levers}
    for rule in table.rules:
        helpers[rule.lever] += (*rule.reversed, *rule.any_reversed, *rule.when_normal)
    found = list(dict.fromkeys(levers))
    for lever in found:
        found += [n for n in dict.fromkeys(helpers[lever]) if n not in found]
    return set(found)
