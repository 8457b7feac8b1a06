"""Tasks for any frame, each with the fewest strokes that do it."""

from collections.abc import Iterator, Sequence
from functools import reduce

import msgspec

from simulators.lever_frame.interlocking.locking import Locking
from simulators.lever_frame.interlocking.table import LockingTable
from simulators.lever_frame.proof.diagrams import DecisionDiagrams
from simulators.lever_frame.proof.sets import S, Sets
from simulators.lever_frame.proof.space import StateSpace, helping
from simulators.lever_frame.tasks.drill import needless_strokes

MOST_TASKS = 250
LONGEST_TASK_STROKES = 100


class PlannedTask(msgspec.Struct, frozen=True):
    """Reverse the first of `levers`, with the others reversed too; then put the frame back."""

    levers: tuple[int, ...]
    out: tuple[int, ...]
    back: tuple[int, ...]
    # Strokes that a drill would count as needless, but that this locking forces.
    detours: int


def strokes_to_reverse(table: LockingTable, levers: Sequence[int]) -> tuple[int, ...] | None:
    """The fewest strokes that leave all these levers reversed, or None if none do."""
    space = StateSpace(DecisionDiagrams(table), table, helping(table, levers))
    return space.strokes(0, space.standing(levers))


def plan_tasks(table: LockingTable) -> list[PlannedTask]:
    """Shortest first. No two end with the same levers reversed."""
    sets, locking = DecisionDiagrams(table), Locking(table)
    tasks: dict[frozenset[int], PlannedTask] = {}
    for levers in dict.fromkeys(_goals(table)):
        if task := _plan(sets, table, locking, levers):
            tasks.setdefault(frozenset(task.out), task)
        if len(tasks) == MOST_TASKS:
            break
    return sorted(tasks.values(), key=lambda task: (len(task.out), task.levers))


def _goals(table: LockingTable) -> Iterator[tuple[int, ...]]:
    """Each signal, then each over its other routes, and then any other lever that has locking."""
    signals = sorted(n.number for n in table.levers if n.type in ("signal", "distant"))
    yield from ((signal,) for signal in signals)
    points = {lever.number for lever in table.levers if lever.type == "points"}
    for rule in table.rules:
        if rule.lever in signals:
            yield (rule.lever, *sorted(rule.when_reversed))
            either = sorted({*rule.when_normal, *rule.both_ways} & points | {*rule.any_reversed})
            yield from ((rule.lever, lever) for lever in either)
    if len(signals) < 3:
        yield from ((lever.number,) for lever in table.levers if lever.type != "spare")


def _plan(
    sets: Sets[S], table: LockingTable, locking: Locking, levers: tuple[int, ...]
) -> PlannedTask | None:
    space = StateSpace(sets, table, helping(table, levers))
    out = space.strokes(0, space.standing(levers))
    if not out or len(out) > LONGEST_TASK_STROKES:
        return None
    state = reduce(lambda state, lever: state ^ 1 << lever, out, 0)
    back = out[::-1] if space.is_reversible else space.strokes(state, space.only(0))
    if not back:
        return None
    detours = needless_strokes(locking, state, levers, len(out)) + len(back) - state.bit_count()
    return PlannedTask(levers, out, back, detours)
