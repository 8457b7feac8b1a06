"""Everything that can be proved of a frame. It can be heavy: run it where it can be stopped."""

from collections.abc import Iterator

import msgspec
from oxidd.bcdd import BCDDFunction

from simulators.lever_frame.frames import frame_for
from simulators.lever_frame.interlocking.locking import bits, is_reversed
from simulators.lever_frame.interlocking.notation import in_words
from simulators.lever_frame.interlocking.single_locks import single_locks
from simulators.lever_frame.interlocking.table import LockingTable, Rule
from simulators.lever_frame.proof.diagrams import DecisionDiagrams
from simulators.lever_frame.proof.safety import accidents, forbidden_routes, traps
from simulators.lever_frame.proof.space import StateSpace

Space = StateSpace[BCDDFunction]


class Finding(msgspec.Struct, frozen=True):
    kind: str
    text: str
    # Levers to move in turn, from the frame normal.
    strokes: tuple[int, ...]


class Proof(msgspec.Struct, frozen=True):
    levers: int
    locks: int
    reachable_states: int
    dead_levers: list[int]
    redundant_rules: list[str]
    # Pairs of levers that can each move, but can never both stand reversed.
    never_together: list[tuple[int, int]]
    # Whether no accident can happen, or None if there is no track plan to tell by.
    safe: bool | None
    findings: list[Finding]


def prove(table: LockingTable, plan: str | None = None) -> Proof:
    """`plan` names the built-in frame whose track plan the table is for."""
    track = frame_for(table, plan).plan
    sets = DecisionDiagrams(table)
    space = StateSpace(sets, table)
    live = [n for n in space.levers if sets.any(space.reachable & sets.reversed(n))]
    unsafe = list(accidents(space, track)) if track else []
    failures = [*unsafe, *(forbidden_routes(space, track) if track else ()), *traps(space)]
    return Proof(
        levers=len(space.levers),
        locks=len(single_locks(table.rules)),
        reachable_states=sets.count(space.reachable),
        dead_levers=[n for n in space.levers if n not in live],
        redundant_rules=[in_words(lock) for lock in redundant_locks(space)],
        never_together=list(_never_together(sets, space.reachable, live)),
        safe=not unsafe if track else None,
        findings=[Finding(f.setting.kind, f.setting.text, f.strokes) for f in failures],
    )


def redundant_locks(space: Space) -> list[Rule]:
    """The locks that never stop a stroke alone. Any one of them could be taken out."""
    sets, locks = space.sets, single_locks(space.table.rules)
    # The states that break no lock, and those that break just one.
    none, one = sets.everything, space.nothing
    for lock in locks:
        if not lock.both_ways:
            broken = space.breaking(lock)
            none, one = none & ~broken, broken.ite(none, one)
    refused = space.nothing
    for lever in space.levers:
        refused |= space.tried(space.reachable, lever) & one

    def is_needed(lock: Rule) -> bool:
        if not lock.both_ways:
            return sets.any(refused & space.breaking(lock))
        alone = space.active(lock)
        for other in locks:
            if other.both_ways == lock.both_ways and other is not lock:
                alone &= ~space.active(other)
        return sets.any(alone & space.reachable & space.legal_either_way(lock.both_ways[0]))

    return [lock for lock in locks if not is_needed(lock)]


def _never_together(
    sets: DecisionDiagrams, reachable: BCDDFunction, levers: list[int]
) -> Iterator[tuple[int, int]]:
    # One state with many levers reversed answers for many pairs.
    unseen_with = dict.fromkeys(levers, bits(levers))
    for one in levers:
        states = reachable & sets.reversed(one)
        while True:
            unseen = (n for n in levers if is_reversed(unseen_with[one], n))
            with_another = states & ~sets.standing((), unseen)
            if not sets.any(with_another):
                break
            state = sets.pick(with_another, unseen_with[one])
            for lever in levers:
                if is_reversed(state, lever):
                    unseen_with[lever] &= ~state
        yield from ((one, n) for n in levers if n > one and is_reversed(unseen_with[one], n))
