"""Checking a table against its track plan."""

from collections.abc import Iterator
from dataclasses import dataclass

from simulators.lever_frame.proof.requirements import Setting, hazards, wanted_routes
from simulators.lever_frame.proof.sets import S
from simulators.lever_frame.proof.space import StateSpace
from simulators.lever_frame.track.plan import Plan


@dataclass(frozen=True)
class Failure:
    """`strokes` start from the frame normal. For a forbidden route, the last of them is refused."""

    setting: Setting
    strokes: tuple[int, ...]


def accidents(space: StateSpace[S], plan: Plan) -> Iterator[Failure]:
    said = set()
    for hazard in hazards(plan):
        states = space.standing(hazard.reversed, hazard.normal)
        last = () if hazard.moves is None else (hazard.moves,)
        for lever in last:
            states &= space.free(lever)
        if hazard.text not in said and space.sets.any(states & space.reachable):
            said.add(hazard.text)
            strokes = space.towards(hazard.reversed + last).strokes(0, states) or ()
            yield Failure(hazard, strokes + last)


def forbidden_routes(space: StateSpace[S], plan: Plan) -> Iterator[Failure]:
    forbidden: list[set[int]] = []
    for wanted in wanted_routes(plan):
        levers = wanted.reversed
        # What includes a forbidden route is forbidden too, and need not be said again.
        if any(each <= set(levers) for each in forbidden):
            continue
        if space.sets.any(space.standing(levers, wanted.normal) & space.reachable):
            continue
        forbidden.append(set(levers))
        states = space.standing(normal=wanted.normal)
        for count, lever in enumerate(levers):
            further = states & space.sets.reversed(lever)
            if not space.sets.any(further & space.reachable):
                strokes = space.towards(levers[:count]).strokes(0, states) or ()
                yield Failure(wanted, (*strokes, lever))
                break
            states = further


def traps(space: StateSpace[S]) -> Iterator[Failure]:
    trapped = space.trapped()
    if space.sets.any(trapped):
        text = "The levers can be locked so that the frame can never be put back to normal."
        yield Failure(Setting("trapped", text, ()), space.strokes(0, trapped) or ())
