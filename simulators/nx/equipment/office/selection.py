"""The office's own checks on a route or a switch, each with its reason.

None of this is vital. It spares the code line a control that the field would only ignore.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from simulators.kernel.words import capitalised, listed
from simulators.nx.equipment.office.indications import Indications
from simulators.nx.track.layout import Lie
from simulators.nx.track.plan import Plan
from simulators.nx.track.routes import Route

# The rule, and the sentence that names what is in the way.
Obstacle = tuple[str, str]


@dataclass(eq=False, slots=True)
class Call:
    """A route that the operator has asked for, until it is used or cancelled."""

    route: Route
    call_on: bool
    # Whether the signal's control has gone, which waits for the switches.
    coded: bool = False
    cleared: bool = False
    fleeted: bool = False
    # A fleeted route that a train has taken, and that has not cleared again yet.
    used: bool = False
    by_trainee: bool = False


@dataclass
class Selection:
    plan: Plan
    told: Indications
    # For naming trains in a reason, as the describer would.
    trains: Mapping[str, Sequence[str]]
    facing: Callable[[Route], str | None]
    calls: dict[str, Call] = field(default_factory=dict)
    keys: dict[str, Lie] = field(default_factory=dict)
    collared_buttons: set[str] = field(default_factory=set)
    collared_keys: set[str] = field(default_factory=set)
    # The route last sent over each circuit.
    last: dict[str, Route] = field(default_factory=dict)

    def called(self) -> dict[str, Route]:
        return {signal: call.route for signal, call in self.calls.items()}

    def choose(self, entrance: str, to: str, call_on: bool) -> Route | Obstacle:
        """The straightest route that is free, or what is in the way of the straightest."""
        names, first = self.plan.names, None
        for route in self.plan.routes[entrance]:
            if route.exit == to:
                obstacle = self.obstacle(route, call_on)
                if obstacle is None:
                    return route
                first = first or obstacle
        if first:
            return first
        exits = list(dict.fromkeys(names[route.exit] for route in self.plan.routes[entrance]))
        known = f"Its exits are {listed(exits)}." if exits else "It has no exits."
        return "no_route", f"No route runs from {names[entrance]} to {names[to]}. {known}"

    def obstacle(self, route: Route, call_on: bool) -> Obstacle | None:
        for place in (route.entrance, route.exit):
            if place in self.collared_buttons:
                return "collared", f"There is a collar on {self.plan.names[place]}."
        if self.told.lamp("signal", route.entrance) == "stale":
            return _stale(f"signal {self.plan.names[route.entrance]}")
        for circuit in route.needs:
            if obstacle := self._track_obstacle(route, circuit, call_on):
                return obstacle
        if call_on and (train := self.facing(route)):
            return "opposing", f"Train {train} is on that track, and is not going the same way."
        for key, lie in route.lies.items():
            if self.keys.get(key, lie) != lie:
                return "keyed", f"It needs switch {key} {lie}; its key holds it {self.keys[key]}."
            if obstacle := self.switch_obstacle(key, lie):
                return obstacle
        return None

    def switch_obstacle(self, key: str, lie: Lie) -> Obstacle | None:
        lamp = self.told.lamp("switch", key)
        for call in self.calls.values():
            if call.route.lies.get(key, lie) != lie:
                holder = f"route {call.route.label}"
                return "locked", f"Switch {key} is held {call.route.lies[key]} by {holder}."
        if lamp == lie:
            return None
        if lamp == "stale":
            return _stale(f"switch {key}")
        if key in self.collared_keys:
            return "collared", f"Switch {key} would have to move, and its key has a collar on."
        for circuit in self.plan.key_circuits[key]:
            track = self.told.lamp("track", circuit)
            if track == "stale":
                return _stale(f"track {circuit}")
            if track == "occupied":
                return "detector_locked", f"Switch {key} is locked: {self._occupation(circuit)}"
            if track == "locked":
                return "locked", f"Switch {key} is locked by {self._holder(circuit)}."
        return None

    def may_hold(self, signal: str) -> bool:
        """Whether some locked track, that no call accounts for, could be held from this signal."""
        called = {circuit for call in self.calls.values() for circuit in call.route.circuits}
        return any(
            circuit not in called and self.told.has(("locked", circuit))
            for circuit in self.plan.ahead[signal]
        )

    def _track_obstacle(self, route: Route, circuit: str, call_on: bool) -> Obstacle | None:
        lamp = self.told.lamp("track", circuit)
        if lamp == "stale":
            return _stale(f"track {circuit}")
        for call in self.calls.values():
            if circuit in call.route.circuits:
                holder = f"{'fleeted ' if call.fleeted else ''}route {call.route.label}"
                return _clash(route, call.route, circuit, holder)
        if lamp == "clear":
            return None
        if lamp == "occupied" and not call_on:
            said = self._occupation(circuit)
            return "occupied", capitalised(said)
        other = self.last.get(circuit)
        if other is route or not self.told.has(("locked", circuit)):
            return None
        timing = other is not None and self.told.has(("time", other.entrance))
        if call_on and other and not timing and other.is_followed_by(route, circuit):
            return None
        if other is None or timing:
            rule = "approach_locked" if timing else "locked"
            return rule, f"Track {circuit} is locked by {self._holder(circuit)}."
        return _clash(route, other, circuit, self._holder(circuit))

    def _holder(self, circuit: str) -> str:
        route = self.last.get(circuit)
        if route is None:
            return "a route in the field"
        if self.told.has(("time", route.entrance)):
            return f"cancelled route {route.label}, until its time release has run"
        trains = [train for each in route.circuits for train in self.trains.get(each, ())]
        using = f", which train {trains[0]} has not yet released" if trains else ""
        return f"route {route.label}{using}"

    def _occupation(self, circuit: str) -> str:
        if trains := self.trains.get(circuit):
            return f"train {listed(trains)} is on track {circuit}."
        return f"track {circuit} shows occupied."


def _stale(what: str) -> Obstacle:
    return "stale", f"The indication of {what} is stale, so the office cannot tell that it is free."


def _clash(route: Route, other: Route, circuit: str, holder: str) -> Obstacle:
    if circuit in route.fouls:
        return "crossing", f"It crosses track {circuit} on the flat, and that is held by {holder}."
    if any(leg.back in other.legs for leg in route.legs):
        return "opposing", f"Track {circuit} is held the opposite way by {holder}."
    return "conflicting", f"Track {circuit} is held by {holder}."
