"""The same railway, connected to its levers in another way, for a table written from blank."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from msgspec.structs import replace

from simulators.kernel.errors import InputError
from simulators.lever_frame.frames.frame import Frame
from simulators.lever_frame.interlocking.table import Lever
from simulators.lever_frame.track.plan import Plan, Reading, Signal, Turnout
from simulators.lever_frame.track.route import intended


@lru_cache(maxsize=64)
def refit(frame: Frame, numbers: tuple[int, ...], other_way: tuple[int, ...]) -> Frame:
    """The frame with no locking, and with `numbers` for its levers, from the lowest up.

    The points in `other_way`, named by their old numbers, lie the other way when normal.
    """
    old = sorted(lever.number for lever in frame.table.levers)
    if numbers and not len(old) == len(numbers) == len(set(numbers)):
        raise InputError(f"`numbers` needs {len(old)} different numbers, one for each lever.")
    new = dict(zip(old, numbers or old, strict=True))
    turnouts = frame.plan.turnouts if frame.plan else ()
    for lever in other_way:
        if all(turnout.lever != lever for turnout in turnouts):
            raise InputError(f"`other_way` names lever {lever}, which works no points on the plan.")
    levers = sorted((_lever(each, new) for each in frame.table.levers), key=lambda n: n.number)
    table = replace(frame.table, levers=tuple(levers), rules=())
    return Frame(table, frame.plan and _plan(frame.plan, new, other_way))


def _lever(lever: Lever, new: dict[int, int]) -> Lever:
    def renumbered(found: re.Match[str]) -> str:
        return str(new.get(int(found[0]), found[0]))

    description = re.sub(r"(?<=points )[0-9]+", renumbered, lever.description)
    return Lever(new[lever.number], lever.type, description)


def _plan(plan: Plan, new: dict[int, int], other_way: Collection[int]) -> Plan:
    def renumbered(levers: Sequence[int]) -> tuple[int, ...]:
        return tuple(new[lever] for lever in levers)

    def turnout(each: Turnout) -> Turnout:
        if each.lever in other_way:
            each = replace(each, normal=each.reversed, reversed=each.normal)
        return replace(each, lever=new[each.lever], lock=each.lock and new[each.lock])

    def reading(signal: Signal, each: Reading) -> Reading:
        lies = dict(intended(plan, signal, each).points)
        pulled = [n for n, lie in lies.items() if (lie == "reversed") != (n in other_way)]
        return Reading(each.to, renumbered(pulled))

    def signal(each: Signal) -> Signal:
        reads = tuple(reading(each, one) for one in each.reads)
        return replace(each, lever=new[each.lever], reads=reads, repeats=renumbered(each.repeats))

    return replace(
        plan,
        turnouts=tuple(map(turnout, plan.turnouts)),
        signals=tuple(map(signal, plan.signals)),
        crossings=tuple(replace(c, gates=new[c.gates], lock=new[c.lock]) for c in plan.crossings),
    )
