"""Looking ahead, so that no train is let in or routed where it would block another for ever.

Each train is taken to stand at the end of the routes that it has. The trains can all get away if
they can do so one move at a time. A move takes a train off the panel, or into the platform where it
turns back, or to a signal where it is out of another train's way. So a train claims no track that
it has not been given, and many can be under way at once.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from simulators.nx.track.legs import Leg
from simulators.nx.track.plan import Plan, Way
from simulators.nx.track.routes import Route
from simulators.nx.trains.services import Service, next_service

MARGIN_M = 10
MOST_STAGES = 12


class Stage(NamedTuple):
    """A run to an end."""

    way: Way
    length_m: float
    due_ms: int

    @property
    def needs(self) -> frozenset[str]:
        return _needs(self.way)


class Mover(NamedTuple):
    stands: frozenset[str]
    stages: tuple[Stage, ...]


class Outlook:
    def __init__(self, plan: Plan, running: Mapping[str, Service]) -> None:
        self._plan = plan
        self._running = running
        # The route that has been asked for from each signal, and that no train has used yet.
        self.called: Callable[[], Mapping[str, Route]] = dict

    def allows_entry(self, service: Service) -> bool:
        run_in, called = service.way[0], self.called()
        if not _needs(tuple(called.values())).isdisjoint(run_in.circuits):
            return False
        if not self._running:
            return True
        movers = self._movers(called)
        newcomer = self._mover(service, run_in.legs, self._not_taken(called))
        return _is_no_worse(movers, movers | {service.name: newcomer})

    def allows_route(self, name: str, route: Route) -> bool:
        if len(self._running) == 1:
            return True
        called = self.called()
        before = self._movers(called)
        # A train that has only just come on may not show on the panel yet.
        if not _is_clear(name, [Stage((route,), 0, 0)], before):
            return False
        return _is_clear(name, before[name].stages, before) or _is_no_worse(
            before, self._movers({**called, route.entrance: route})
        )

    def _movers(self, called: Mapping[str, Route]) -> dict[str, Mover]:
        free = self._not_taken(called)
        movers = {}
        for name, service in self._running.items():
            if service.train:
                own = service.train.legs[-1].signal
                routes = {**free, own: called[own]} if own in called else free
                movers[name] = self._mover(service, service.train.legs, routes)
        return movers

    def _not_taken(self, called: Mapping[str, Route]) -> dict[str, Route]:
        """A route belongs to the train that is heading for its signal, if there is one."""
        taken = {each.train.legs[-1].signal for each in self._running.values() if each.train}
        return {signal: route for signal, route in called.items() if signal not in taken}

    def _mover(self, service: Service, under: Sequence[Leg], called: Mapping[str, Route]) -> Mover:
        legs, used = list(under), set()
        while (signal := legs[-1].signal) in called and signal not in used:
            used.add(signal)
            legs += called[signal].legs
        stands = _standing_on(legs, service.length_m)
        if legs[-1].end and not self._plan.ends[legs[-1].end].buffer:
            stands = frozenset()
        way = service.way_on(self._plan, legs[-1].signal)
        stages = [Stage(way, service.length_m, service.due_ms)]
        is_as_booked = (way[-1].exit if way else legs[-1].end) == service.to
        later = next_service(self._plan, service) if is_as_booked else None
        while later and len(stages) < MOST_STAGES:
            stages.append(Stage(later.way, later.length_m, later.due_ms))
            later = next_service(self._plan, later)
        return Mover(stands, tuple(stages))


@lru_cache(maxsize=4096)
def _needs(way: Way) -> frozenset[str]:
    return frozenset(circuit for route in way for circuit in route.needs + route.overlap.needs)


@lru_cache(maxsize=4096)
def _standing_after(way: Way, length_m: float) -> frozenset[str]:
    return _standing_on([leg for route in way for leg in route.legs], length_m)


def _standing_on(legs: Sequence[Leg], length_m: float) -> frozenset[str]:
    circuits, left_m = set(), length_m + MARGIN_M
    for leg in reversed(legs):
        circuits.add(leg.circuit)
        left_m -= leg.length_m
        if left_m <= 0:
            break
    return frozenset(circuits)


def _is_no_worse(before: Mapping[str, Mover], after: Mapping[str, Mover]) -> bool:
    """An operator may have blocked some trains already. That need not stop the others."""
    stuck = _stuck(after)
    return not stuck or stuck <= _stuck(before)


def _stuck(movers: Mapping[str, Mover]) -> set[str]:
    """The trains for which no way out is found. Each possible move is tried as the first."""
    movers = _without_those_that_can_finish(movers)
    least = set(movers)
    for first in _moves(movers):
        left, move = movers, first
        while move:
            left = _without_those_that_can_finish(left | move)
            move = next(_moves(left), {})
        least = min(least, set(left), key=len)
        if not least:
            break
    return least


def _without_those_that_can_finish(movers: Mapping[str, Mover]) -> dict[str, Mover]:
    left, before = dict(movers), -1
    while len(left) != before:
        before = len(left)
        for name in list(left):
            if _is_clear(name, left[name].stages, left):
                del left[name]
    return left


def _moves(movers: Mapping[str, Mover]) -> Iterator[dict[str, Mover]]:
    """Runs to a buffer, in the order of the timetable, and then moves out of the way."""
    in_order = sorted(movers.items(), key=lambda each: each[1].stages[0].due_ms)
    for name, (stands, (stage, *later)) in in_order:
        if _is_clear(name, [stage], movers):
            yield {name: Mover(_standing_after(stage.way, stage.length_m) or stands, tuple(later))}
    for name, (stands, (stage, *later)) in in_order:
        needs = [each.stages[0].needs for other, each in in_order if other != name]
        blocked = [each for each in needs if not each.isdisjoint(stands)]
        for count in range(1, len(stage.way)) if blocked else ():
            gone, rest = stage.way[:count], stage._replace(way=stage.way[count:])
            if not _is_clear(name, [stage._replace(way=gone)], movers):
                break
            aside = _standing_after(gone, stage.length_m)
            if any(each.isdisjoint(aside) for each in blocked):
                yield {name: Mover(aside, (rest, *later))}
                break


def _is_clear(name: str, stages: Iterable[Stage], movers: Mapping[str, Mover]) -> bool:
    taken = [mover.stands for other, mover in movers.items() if other != name]
    return all(all(map(stage.needs.isdisjoint, taken)) for stage in stages)
