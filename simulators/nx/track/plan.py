"""Everything that follows from a layout. One plan is shared by every run on that layout."""

import heapq
from collections import Counter
from functools import lru_cache
from itertools import count
from typing import Any

import msgspec

from simulators.kernel.errors import InputError, convert, one_of
from simulators.nx.track.diamond_street import diamond_street
from simulators.nx.track.layout import End, Layout, Signal, Switch, Track
from simulators.nx.track.legs import lay_track
from simulators.nx.track.links import circuits_of, crossings, join
from simulators.nx.track.protection import overlap_beyond, protected
from simulators.nx.track.quarry_junction import quarry_junction
from simulators.nx.track.routes import NO_OVERLAP, Route, RouteFinder, route_over

LAYOUTS = {"diamond-street": diamond_street, "quarry-junction": quarry_junction}
# A journey would rather run this much further than take one more reversed switch.
TURN_COST_M = 2000

Way = tuple[Route, ...]


class Plan:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        sides = join(layout)
        circuit_of = circuits_of(layout, sides)
        if not layout.signals:
            raise InputError("The layout has no signals, so there is no route to set.")
        self.pieces, self.leaving = lay_track(layout, sides, circuit_of)
        self.ends = {end.id: end for end in layout.ends}
        self.names = _names([*layout.signals, *layout.ends])

        # The plant that each signal, switch key and circuit belongs to.
        self.signals = {each.id: each.plant or layout.name for each in layout.signals}
        self.keys = {each.key or each.id: each.plant or layout.name for each in layout.switches}
        self.circuits: dict[str, str] = {}
        parts: list[Switch | Track] = [*layout.switches, *layout.tracks]
        for part in parts:
            self.circuits.setdefault(circuit_of[part.id], part.plant or layout.name)

        self.key_circuits: dict[str, tuple[str, ...]] = dict.fromkeys(self.keys, ())
        for switch in layout.switches:
            self.key_circuits[switch.key or switch.id] += (circuit_of[switch.id],)
        self.switched = {circuit_of[switch.id] for switch in layout.switches}
        self.fouls: dict[str, tuple[str, ...]] = {}
        for name, other in crossings(layout):
            pair = circuit_of[name], circuit_of[other]
            for one, two in (pair, pair[::-1]):
                if one != two and two not in self.fouls.get(one, ()):
                    self.fouls[one] = (*self.fouls.get(one, ()), two)

        finder = RouteFinder(self.names, self.fouls)
        self.berths = {name: self.leaving[f"{name}:rear"].circuit for name in self.signals}
        self.routes = {
            name: tuple(finder.routes(name, self.leaving[f"{name}:ahead"], self.berths[name]))
            for name in self.signals
        }
        if layout.overlap_m or layout.flank_protection:
            self._protect_routes()
        every_route = [route for routes in self.routes.values() for route in routes]
        self.overlaps = {each.exit: each.overlap for each in every_route if each.overlap.legs}
        self.flank_keys = {key: self.keys[key] for each in every_route for key in each.flank}
        self.ahead = {
            name: frozenset(circuit for route in routes for circuit in route.circuits)
            for name, routes in self.routes.items()
        }
        # Trains come on only where plain track leads to a signal.
        self.run_ins = {
            name: route
            for name in self.ends
            if (route := next(finder.routes(name, self.leaving[name]), None))
            and route.exit in self.signals
            and not route.lies
        }
        self.fastest_mps = max(piece.leg.limit_mps for piece in self.pieces)
        self.costs = {route: _cost(route) for each in self.routes.values() for route in each}
        self._ends_from: dict[str, dict[str, Route]] = {}
        self._journeys: dict[tuple[str, str], Way] = {}
        self._standing_room: dict[str, Route] = {}
        for flow in layout.flows:
            self.journey(flow.start, flow.to)

    def _protect_routes(self) -> None:
        layout = self.layout
        beyond = {
            name: overlap_beyond(self.leaving[f"{name}:ahead"], layout.overlap_m, self.fouls)
            for name in self.signals
        }
        self.routes = {
            name: tuple(
                protected(each, beyond.get(each.exit, NO_OVERLAP), flanks=layout.flank_protection)
                for each in routes
            )
            for name, routes in self.routes.items()
        }

    def run_in(self, start: str) -> Route:
        """The track on which a train comes on: from an end, or standing in rear of a signal."""
        if start not in self.signals:
            return self.run_ins[start]
        if start not in self._standing_room:
            away = [self.leaving[f"{start}:rear"]]
            while (ahead := away[-1].onward) and ahead[0].circuit == away[0].circuit:
                if ahead[0].key:
                    break
                away.append(ahead[0])
            legs = [leg.back for leg in reversed(away)]
            self._standing_room[start] = route_over("", self.names[start], legs, self.fouls)
        return self._standing_room[start]

    def way_on(self, place: str, to: str) -> Way:
        """The routes of the best way from a signal to an end that it leads to."""
        way: list[Route] = []
        while place != to:
            way.append(self.ends_from(place)[to])
            place = way[-1].exit
        return tuple(way)

    def ends_from(self, place: str) -> dict[str, Route]:
        """Each end that a signal, or an end, leads to, with the first route of the best way."""
        if place not in self._ends_from:
            found = self.exits_from(place)
            self._ends_from[place] = {end: found[end] for end in found if end in self.ends}
        return self._ends_from[place]

    def journey(self, start: str, to: str) -> Way:
        """The routes of the best way from one end to another."""
        if (start, to) not in self._journeys:
            if start not in self.run_ins:
                raise InputError(
                    f"No train can start at `{start}`. "
                    f"Trains start at: {one_of(self.run_ins):.400}."
                )
            if to not in self.ends_from(start):
                raise InputError(
                    f"No routes lead from `{start}` to `{to}`. "
                    f"They lead to: {one_of(self.ends_from(start)):.400}."
                )
            run_in = self.run_ins[start]
            self._journeys[start, to] = (run_in, *self.way_on(run_in.exit, to))
        return self._journeys[start, to]

    def exits_from(self, place: str) -> dict[str, Route]:
        """Every exit that can be reached, with the first route towards it."""
        best: dict[str, Route] = {}
        order = count()
        firsts = (self.run_ins[place],) if place in self.run_ins else self.routes.get(place, ())
        queue = [(_cost(first), next(order), first, first.exit) for first in firsts]
        heapq.heapify(queue)
        while queue:
            cost, _, first, at = heapq.heappop(queue)
            if at not in best:
                best[at] = first
                for route in self.routes.get(at, ()):
                    if route.exit not in best:
                        step = cost + self.costs[route], next(order), first, route.exit
                        heapq.heappush(queue, step)
        return best


def _cost(route: Route) -> float:
    """Signals that face the other way suggest that the line is meant for other trains."""
    turns = sum(lie == "reversed" for lie in route.lies.values())
    against = sum(bool(leg.back.signal) for leg in route.legs)
    return route.length_m + TURN_COST_M * (turns + against)


def _names(places: list[Signal | End]) -> dict[str, str]:
    """What each is called on the panel: its name if no other has it, else its id."""
    uses = Counter(each.name or each.id for each in places)
    return {
        each.id: each.name if each.name and uses[each.name] == 1 else each.id for each in places
    }


def definition_of(name: str) -> dict[str, Any]:
    """A built-in layout as plain data, which a scenario takes in place of the name."""
    if name not in LAYOUTS:
        raise InputError(f"There is no layout {name!r:.80}. Built in: {one_of(LAYOUTS)}.")
    return msgspec.json.decode(msgspec.json.encode(LAYOUTS[name]()), type=dict[str, Any])


@lru_cache(maxsize=32)
def plan_of(layout: str | Layout) -> Plan:
    """Equal layouts share a plan. A name is read through its definition, so it shares it too."""
    if isinstance(layout, str):
        return plan_of(convert(definition_of(layout), Layout, "The layout"))
    return Plan(layout)
