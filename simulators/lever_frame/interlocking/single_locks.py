"""A table taken apart into its single locks."""

from collections.abc import Hashable, Iterable, Iterator

from msgspec.structs import replace

from simulators.kernel.errors import InputError
from simulators.lever_frame.interlocking.notation import in_words
from simulators.lever_frame.interlocking.table import LockingTable, Rule


def single_locks(rules: Iterable[Rule]) -> list[Rule]:
    """One rule for each lock. A lock written twice, or in both levers' rows, comes once."""
    found: dict[Hashable, Rule] = {}
    for rule in rules:
        for lock in _taken_apart(rule):
            found.setdefault(_meaning(lock), lock)
    return list(found.values())


def without(table: LockingTable, rules: Iterable[Rule]) -> LockingTable:
    """The table less these locks, wherever it has them."""
    locks = {_meaning(lock): lock for lock in single_locks(table.rules)}
    for lock in single_locks(rules):
        if locks.pop(_meaning(lock), None) is None:
            raise InputError(f"The frame has no lock “{in_words(lock)}” to take out.")
    return replace(table, rules=tuple(locks.values()))


def _taken_apart(rule: Rule) -> Iterator[Rule]:
    bare = Rule(rule.lever, when_normal=rule.when_normal, when_reversed=rule.when_reversed)
    for field in ("reversed", "normal", "both_ways"):
        for lever in getattr(rule, field):
            yield replace(bare, **{field: (lever,)})
    if rule.any_reversed:
        yield replace(bare, any_reversed=rule.any_reversed)


def _meaning(lock: Rule) -> Hashable:
    """The levers reversed and normal in the states that it forbids, or holds a lever in."""
    return (
        frozenset((lock.lever, *lock.when_reversed, *lock.normal)),
        frozenset((*lock.when_normal, *lock.reversed, *lock.any_reversed)),
        lock.both_ways,
    )
