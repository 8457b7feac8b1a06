"""What a track plan asks of its locking: hazards to rule out, and routes to allow."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, product
from typing import Literal

from simulators.kernel.words import listed
from simulators.lever_frame.interlocking.locking import is_reversed
from simulators.lever_frame.track.plan import Plan, Point, Signal, Turnout
from simulators.lever_frame.track.route import Route, intended, lies_with, route_from

Kind = Literal[
    "points_move",
    "wrong_lie",
    "conflict",
    "facing_points",
    "gates",
    "distant",
    "route_forbidden",
    "trapped",
]
OVERRUN_M = 45


@dataclass(frozen=True)
class Setting:
    """Levers standing so, and then perhaps one that `moves`. `reversed` is in working order."""

    kind: Kind
    text: str
    reversed: tuple[int, ...]
    normal: tuple[int, ...] = ()
    moves: int | None = None
    routes: tuple[Route, ...] = ()
    # A hazard's accident: where it happens, and how far along each route that is.
    at: Point | None = None
    runs_m: tuple[float, ...] = ()
    accident: str = ""

    def stands(self, state: int) -> bool:
        return all(is_reversed(state, n) for n in self.reversed) and not any(
            is_reversed(state, n) for n in self.normal
        )


@dataclass(frozen=True)
class Movement:
    """An intended route, with the levers that its signal and its points stand at."""

    route: Route
    name: str
    reversed: tuple[int, ...]
    normal: tuple[int, ...]

    @property
    def signal(self) -> int:
        return self.route.signal.lever


@lru_cache(maxsize=64)
def hazards(plan: Plan) -> tuple[Setting, ...]:
    movements = _movements(plan)
    return (
        *(hazard for each in movements for hazard in _points_move(each)),
        *(hazard for signal in plan.signals for hazard in _wrong_lies(plan, signal)),
        *filter(None, (_conflict(plan, *pair) for pair in combinations(movements, 2))),
        *(hazard for each in movements for hazard in _unguarded(plan, each)),
        *_idle_locks(plan),
        *(hazard for signal in plan.signals for hazard in _false_promises(plan, signal)),
    )


def hazard_met(plan: Plan, state: int, lever: int) -> Setting | None:
    """The hazard, if any, that moving this lever from this state brings about."""
    after = state ^ 1 << lever
    for hazard in hazards(plan):
        if hazard.moves is None:
            if hazard.stands(after) and not hazard.stands(state):
                return hazard
        elif hazard.moves == lever and hazard.stands(state):
            return hazard
    return None


@lru_cache(maxsize=64)
def wanted_routes(plan: Plan) -> tuple[Setting, ...]:
    """Each route, each distant's run, and every two of these that do not conflict."""
    movements = _movements(plan)
    first = {each.signal: each for each in reversed(movements)}
    runs: list[tuple[str, list[Movement], tuple[int, ...]]]
    runs = [(f"the route from {each.name}", [each], ()) for each in movements]
    runs += [
        (f"a clear run past distant {each.lever}", [first[n] for n in each.repeats], (each.lever,))
        for each in plan.signals
        if each.repeats
    ]
    wanted = [_wanted(plan, f"The table forbids {name}.", run, ends) for name, run, ends in runs]
    for (name, some, distant), (other, more, further) in combinations(runs, 2):
        if all(a is b or _go_together(plan, a, b) for a, b in product(some, more)):
            text = f"The table forbids {name} together with {other}, though they do not conflict."
            wanted.append(_wanted(plan, text, some + more, distant + further))
    return tuple(wanted)


def _wanted(plan: Plan, text: str, run: Sequence[Movement], distants: Sequence[int]) -> Setting:
    points = [n for each in run for n in each.reversed if n != each.signal]
    guards = [lever for each in run for lever, *_ in _guards(plan, each.route)]
    order = dict.fromkeys((*points, *guards, *(each.signal for each in run), *distants))
    normal = tuple(n for each in run for n in each.normal)
    routes = tuple(each.route for each in run)
    return Setting("route_forbidden", text, tuple(order), normal, routes=routes)


def _movements(plan: Plan) -> list[Movement]:
    movements = []
    for signal in plan.signals:
        for reading in signal.reads:
            route = intended(plan, signal, reading)
            lies = dict(route.points)
            pulled = (*(n for n in lies if lies[n] == "reversed"), signal.lever)
            normal = tuple(n for n in lies if lies[n] == "normal")
            name = f"signal {signal.lever} to {reading.to}"
            movements.append(Movement(route, name, pulled, normal))
    return movements


def _to_turnout_m(route: Route, turnout: Turnout) -> float:
    way = route.way_into(turnout)
    return route.distance_m(way.track.name, way.along(way.track.length_m))


def _points_move(movement: Movement) -> Iterator[Setting]:
    route = movement.route
    for turnout in {each.lever: each for each in reversed(route.turnouts)}.values():
        yield Setting(
            "points_move",
            f"Points {turnout.lever} can move while signal {movement.signal} is clear over them.",
            movement.reversed,
            movement.normal,
            turnout.lever,
            (route,),
            turnout.at,
            (_to_turnout_m(route, turnout) + 20,),
            f"The points move under the train, and it is derailed on {turnout.lever}.",
        )


def _wrong_lies(plan: Plan, signal: Signal) -> Iterator[Setting]:
    meant = [dict(intended(plan, signal, reading).points) for reading in signal.reads]
    levers = list(dict.fromkeys(lever for each in meant for lever in each))
    for choice in product((False, True), repeat=len(levers)):
        pulled = tuple(lever for lever, out in zip(levers, choice, strict=True) if out)
        lies = lies_with(plan, pulled)
        wrong = min(
            ([n for n in each if each[n] != lies[n]] for each in meant), key=len, default=[]
        )
        if wrong:
            route = route_from(plan, signal, lies)
            turnout = next(each for each in route.turnouts if each.lever in wrong)
            facing = route.way_into(turnout).track.name == turnout.toe
            yield Setting(
                "wrong_lie",
                f"Signal {signal.lever} can be cleared with points "
                f"{listed(f'{n} {lies[n]}' for n in wrong)}, which is not its route.",
                (*pulled, signal.lever),
                tuple(lever for lever in levers if lever not in pulled),
                routes=(route,),
                at=turnout.at,
                runs_m=(_to_turnout_m(route, turnout) + 20,),
                accident=f"The train is turned on to the wrong line at {turnout.lever}."
                if facing
                else f"The train runs through points {turnout.lever}, which lie against it.",
            )


def _meeting(plan: Plan, one: Route, other: Route) -> tuple[Point, float, float] | None:
    """Where trains on two routes would meet, and how far that is along each."""
    for span, second in product(one.spans, other.spans):
        if span.overlaps(second):
            at_m = (max(span.low_m, second.low_m) + min(span.high_m, second.high_m)) / 2
            at = plan.track[span.track].point(at_m)
            return at, one.distance_m(span.track, at_m), other.distance_m(span.track, at_m)
    for here, there in plan.fouls:
        if any(map(here.overlaps, one.spans)) and any(map(there.overlaps, other.spans)):
            return (
                plan.track[here.track].point(here.middle_m),
                one.distance_m(here.track, here.middle_m),
                other.distance_m(there.track, there.middle_m),
            )
    return None


def _back_to_back(one: Signal, other: Signal) -> bool:
    """Whether a train standing between two signals could be called both ways at once."""
    ahead, behind = (one, other) if one.forward else (other, one)
    return one.track == other.track and one.forward != other.forward and behind.at_m < ahead.at_m


def _points_agree(one: Movement, other: Movement) -> bool:
    return {*one.reversed, *other.reversed}.isdisjoint({*one.normal, *other.normal})


def _conflict(plan: Plan, one: Movement, other: Movement) -> Setting | None:
    if not _points_agree(one, other):
        return None
    runs_m: Sequence[float] = ()
    signal = one.route.signal
    if meeting := _meeting(plan, one.route, other.route):
        at, *runs_m = meeting
        how, accident = "over routes that conflict", "The two trains collide."
    elif _back_to_back(signal, other.route.signal):
        at = plan.track[signal.track].point((signal.at_m + other.route.signal.at_m) / 2)
        how = "in opposite directions from one stretch of line"
        accident = "A train standing between them is signalled both ways at once."
    else:
        return None
    return Setting(
        "conflict",
        f"Signals {one.signal} and {other.signal} can be clear together, {how}.",
        tuple(dict.fromkeys(one.reversed + other.reversed)),
        one.normal + other.normal,
        routes=(one.route, other.route),
        at=at,
        runs_m=tuple(runs_m),
        accident=accident,
    )


def _go_together(plan: Plan, one: Movement, other: Movement) -> bool:
    return _points_agree(one, other) and not _conflict(plan, one, other)


def _guards(plan: Plan, route: Route) -> Iterator[tuple[int, Kind, str, Point, float]]:
    """The locks and gates that a route needs: each lever, what it is without it, and where."""
    for turnout in route.turnouts:
        facing = route.way_into(turnout).track.name == turnout.toe
        if turnout.lock and facing and route.signal.kind == "stop":
            lacking = f"facing points {turnout.lever} not bolted by {turnout.lock}"
            run_m = _to_turnout_m(route, turnout) + 20
            yield turnout.lock, "facing_points", lacking, turnout.at, run_m
    for road, crossing in plan.roads:
        if any(map(road.overlaps, route.spans)):
            at = plan.track[road.track].point(road.middle_m)
            run_m = route.distance_m(road.track, road.middle_m)
            yield crossing.gates, "gates", f"gates {crossing.gates} open to the road", at, run_m
            yield crossing.lock, "gates", f"the gates not locked by {crossing.lock}", at, run_m


def _unguarded(plan: Plan, movement: Movement) -> Iterator[Setting]:
    for lever, kind, lacking, at, run_m in _guards(plan, movement.route):
        yield Setting(
            kind,
            f"Signal {movement.signal} can be cleared with {lacking}.",
            movement.reversed,
            (*movement.normal, lever),
            routes=(movement.route,),
            at=at,
            runs_m=(run_m,),
            accident="The gates swing across the line, and the train hits them."
            if kind == "gates"
            else "The blades shake open under the train, and it is derailed.",
        )


def _idle_locks(plan: Plan) -> Iterator[Setting]:
    """A lock lever that says it is holding something must hold it."""
    for turnout in plan.turnouts:
        if turnout.lock:
            text = f"Points {turnout.lever} can be worked while lock {turnout.lock} is bolted."
            accident = "The lever strains against the bolt, and the rodding bends."
            yield Setting(
                "facing_points",
                text,
                (turnout.lock,),
                moves=turnout.lever,
                at=turnout.at,
                accident=accident,
            )
    for crossing in plan.crossings:
        road = next(span for span, each in plan.roads if each is crossing)
        yield Setting(
            "gates",
            f"Gate lock {crossing.lock} can be reversed with gates {crossing.gates} open.",
            (crossing.lock,),
            (crossing.gates,),
            at=plan.track[road.track].point(road.middle_m),
            accident="The frame says that the gates are locked, while the road is open.",
        )


def _false_promises(plan: Plan, distant: Signal) -> Iterator[Setting]:
    for signal in (plan.signal[lever] for lever in distant.repeats):
        route = intended(plan, signal, signal.reads[0])
        yield Setting(
            "distant",
            f"Distant {distant.lever} can be clear while signal {signal.lever} is at danger.",
            (distant.lever,),
            (signal.lever,),
            routes=(route,),
            at=plan.track[signal.track].point(signal.at_m),
            runs_m=(route.distance_m(signal.track, signal.at_m) + OVERRUN_M,),
            accident=f"The driver cannot stop in time, and passes {signal.lever} at danger.",
        )
