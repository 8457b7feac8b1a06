"""What must be true of a track plan that comes as data, before trains or proofs can use it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from simulators.kernel.errors import InputError
from simulators.kernel.words import listed
from simulators.lever_frame.interlocking.table import LeverType, LockingTable
from simulators.lever_frame.track.plan import Plan, Point, Way
from simulators.lever_frame.track.route import intended
from simulators.lever_frame.trains.train import STOCK

SHORTEST_TRACK_M = 10
# A proof tries every lie of the points that one signal reads over, and every two routes.
MOST_POINTS_A_SIGNAL = 6
MOST_TRACKS_A_ROUTE = 12
MOST_ROUTES = 60
HALF_A_TRAIN_M = max(stock.length_m for stock in STOCK.values()) / 2


def check_plan(plan: Plan, table: LockingTable) -> None:
    """Raises InputError for the first fault. Each check relies on those before it."""
    faults = chain(
        _names(plan), _levers(plan, table), _joints(plan), _positions(plan), _routes(plan)
    )
    if fault := next(faults, None):
        raise InputError(f"The track plan: {fault}")


def _twice(what: str, names: Iterable[object]) -> Iterator[str]:
    return (f"{what} {name!r} is listed twice." for name, n in Counter(names).items() if n > 1)


def _names(plan: Plan) -> Iterator[str]:
    yield from _twice("track", (track.name for track in plan.tracks))
    yield from _twice("signal", (signal.lever for signal in plan.signals))
    yield from _twice("the spot", chain((t.at for t in plan.turnouts), (e.at for e in plan.ends)))
    yield from _twice("the name", [*(p.name for p in plan.places), *{e.name for e in plan.ends}])
    named = [name for each in plan.turnouts for name in (each.toe, each.normal, each.reversed)]
    named += [signal.track for signal in plan.signals] + [place.track for place in plan.places]
    named += [name for fouling in plan.foulings for name in fouling.tracks]
    named += [name for crossing in plan.crossings for name in crossing.tracks]
    yield from (f"there is no track {name!r}." for name in named if name not in plan.track)
    yield from (f"the name of track {name!r} has a comma." for name in plan.track if "," in name)


def spot(point: Point) -> str:
    """As a plan's file writes it."""
    return f"[{point[0]:g}, {point[1]:g}]"


def levers_needed(plan: Plan) -> list[tuple[int, tuple[LeverType, ...]]]:
    """Each lever that the plan names, with the types that it may have."""
    needed: list[tuple[int, tuple[LeverType, ...]]] = []
    needed += [(each.lever, ("points",)) for each in plan.turnouts]
    needed += [(each.lock, ("lock",)) for each in plan.turnouts if each.lock]
    needed += [(each.gates, ("gates",)) for each in plan.crossings]
    needed += [(each.lock, ("gates", "lock")) for each in plan.crossings]
    for signal in plan.signals:
        needed.append((signal.lever, ("distant" if signal.kind == "distant" else "signal",)))
        needed += [(n, ("points",)) for reading in signal.reads for n in reading.reversed]
    return needed


def _levers(plan: Plan, table: LockingTable) -> Iterator[str]:
    types = {lever.number: lever.type for lever in table.levers}
    for number, kinds in levers_needed(plan):
        if types.get(number) not in kinds:
            found = f"gives it the type {types[number]}" if number in types else "has no such lever"
            yield (
                f"it needs a lever {number} of the type {listed(kinds, 'or')}, but the locking "
                f"table {found}. Change the table or the plan."
            )
    # Drivers, the assessor and the proof all need to know where a signal stands.
    signals = (number for number, kind in types.items() if kind in ("signal", "distant"))
    if missing := [number for number in signals if number not in plan.signal]:
        yield (
            f"it does not say where every signal stands. Missing: {listed(missing)}. Add each "
            "to `signals`, or give its lever another type in the locking table."
        )


def _is_rightwards(way: Way) -> bool:
    return way.forward == (way.track.end[0] > way.track.start[0])


def _joints(plan: Plan) -> Iterator[str]:
    meeting: dict[Point, list[str]] = {}
    for track in plan.tracks:
        if abs(track.end[0] - track.start[0]) < SHORTEST_TRACK_M:
            yield f"track {track.name!r} must run at least {SHORTEST_TRACK_M} m left or right."
        for end in (track.start, track.end):
            meeting.setdefault(end, []).append(track.name)
    for each in plan.turnouts:
        if sorted(meeting.get(each.at, ())) != sorted((each.toe, each.normal, each.reversed)):
            there = listed([repr(name) for name in meeting.get(each.at, ())] or ["none"])
            yield (
                f"the three tracks of points {each.lever}, and no others, must meet at "
                f"{spot(each.at)}. The tracks that start or end there are: {there}."
            )
    for line_end in plan.ends:
        if len(meeting.get(line_end.at, ())) != 1:
            at = line_end.at
            yield f"exactly one track must end at {spot(at)}, for line end {line_end.name!r}."
    for at, names in meeting.items():
        if len(names) > 2 and at not in plan.turnout_at:
            yield f"{len(names)} tracks meet at {spot(at)}, where there are no points."
    # So no train can go round for ever.
    for way in (Way(track, forward) for track in plan.tracks for forward in (True, False)):
        if any(_is_rightwards(each) != _is_rightwards(way) for each in plan.onward(way)):
            yield f"the line turns back on itself at {spot(way.far_end)}."


def _positions(plan: Plan) -> Iterator[str]:
    for signal in plan.signals:
        if not 0 < signal.at_m < plan.track[signal.track].length_m:
            yield (
                f"signal {signal.lever} is not between the ends of its track. Its `at_m` must be "
                f"more than 0 and less than {plan.track[signal.track].length_m:g}."
            )
    for place in plan.places:
        if not HALF_A_TRAIN_M <= place.at_m <= plan.track[place.track].length_m - HALF_A_TRAIN_M:
            yield f"place {place.name!r} must be {HALF_A_TRAIN_M:g} m from each end of its track."
    for span, _ in (*plan.fouls, *plan.roads):
        if not 0 < span.middle_m < plan.track[span.track].length_m or span.high_m <= span.low_m:
            yield f"a fouling or a level crossing does not lie on track {span.track!r}."


def _routes(plan: Plan) -> Iterator[str]:
    if sum(len(signal.reads) for signal in plan.signals) > MOST_ROUTES:
        yield f"its signals can read over {MOST_ROUTES} routes at most."
    stop_signals = {signal.lever for signal in plan.signals if signal.kind == "stop"}
    for signal in plan.signals:
        name, is_distant = f"signal {signal.lever}", signal.kind == "distant"
        if bool(signal.repeats) != is_distant or bool(signal.reads) == is_distant:
            yield f"{name} needs `repeats` alone if it is a distant, and `reads` alone if not."
        if not stop_signals.issuperset(signal.repeats):
            yield f"{name} repeats a lever that works no stop signal."
        routes = [intended(plan, signal, reading) for reading in signal.reads]
        if any(len(route.ways) > MOST_TRACKS_A_ROUTE for route in routes):
            yield f"a route of {name} has more than {MOST_TRACKS_A_ROUTE} tracks."
        if any(len(set(route.points)) > len(dict(route.points)) for route in routes):
            yield f"a route of {name} needs one lever's points to lie both ways."
        if len({lever for route in routes for lever, _ in route.points}) > MOST_POINTS_A_SIGNAL:
            yield f"{name} reads over more than {MOST_POINTS_A_SIGNAL} sets of points."
