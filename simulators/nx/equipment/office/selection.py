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
    # A train has passed the signal, so nothing more is sent for it. It ends when the scan says so.
    spent: bool = False

    @property
    def lies(self) -> Mapping[str, Lie]:
        return self.route.settings(self.call_on)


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
        if call_on and to in self.plan.exits_from(entrance):
            return (
                "no_route",
                f"A call-on goes only as far as the next signal: {listed(exits, 'or')}.",
            )
        known = f"Its nearest exits are {listed(exits)}." if exits else "It has no exits."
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
        if obstacle := self._overlap_obstacle(route, call_on):
            return obstacle
        for key, lie in route.settings(call_on).items():
            if self.keys.get(key, lie) != lie:
                need = f"It needs switch {key} {lie}{_purpose(route, key)}"
                return "keyed", f"{need}; its key holds it {self.keys[key]}."
            if obstacle := self.switch_obstacle(key, lie):
                why = _purpose(route, key)
                return obstacle[0], (why and f"It needs switch {key} {lie}{why}. ") + obstacle[1]
        return None

    def overlap_across(self, route: Route) -> str | None:
        """A signal whose overlap lies on a route's track, and is held or has been asked for."""
        for signal, overlap in self.plan.overlaps.items():
            is_across = signal != route.entrance and set(route.needs) & set(overlap.needs)
            if is_across and self._is_wanted(signal):
                return signal
        return None

    def _is_wanted(self, overlap_of: str) -> bool:
        return self.told.lamp("overlap", overlap_of) != "free" or any(
            call.route.exit == overlap_of and not call.call_on for call in self.calls.values()
        )

    def _overlap_obstacle(self, route: Route, call_on: bool) -> Obstacle | None:
        names = self.plan.names
        if signal := self.overlap_across(route):
            if self.told.lamp("overlap", signal) == "stale":
                return _stale(f"the overlap of signal {names[signal]}")
            why = "That is kept clear in case a train runs past the signal."
            return "overlap", f"It runs over the overlap beyond signal {names[signal]}. {why}"
        for circuit in route.overlap_for(call_on).needs:
            need = f"It needs track {circuit} as its overlap beyond {names[route.exit]}"
            lamp, last = self.told.lamp("track", circuit), self.last.get(circuit)
            if lamp == "stale":
                return _stale(f"track {circuit}")
            if lamp == "occupied":
                return "overlap", f"{need}, and {self._occupation(circuit)}"
            own = route.exit, route.entrance
            for other in self.called().values():
                if circuit in other.circuits and other.entrance not in own:
                    return "overlap", f"{need}, and that is held by route {other.label}."
            if lamp == "locked" and not (last and last.entrance in own):
                return "overlap", f"{need}, and that is held by {self._holder(circuit)}."
        return None

    def switch_obstacle(self, key: str, lie: Lie) -> Obstacle | None:
        lamp = self.told.lamp("switch", key)
        for call in self.calls.values():
            if call.lies.get(key, lie) != lie:
                route = call.route
                rule = (
                    "locked" if key in route.lies else "flank" if key in route.flank else "overlap"
                )
                holder = f"route {route.label}{_purpose(route, key)}"
                return rule, f"Switch {key} is held {call.lies[key]} by {holder}."
        if lamp == lie:
            return None
        if lamp == "stale":
            return _stale(f"switch {key}")
        if key in self.collared_keys:
            return "collared", f"Switch {key} would have to move, and its key has a collar on."
        if key in self.plan.flank_keys and self.told.lamp("flank", key) != "free":
            return "flank", f"Switch {key} is held, to protect the flank of a route that is in use."
        for signal, overlap in self.plan.overlaps.items():
            if key in overlap.lies and self._is_wanted(signal):
                name = self.plan.names[signal]
                return "overlap", f"Switch {key} is held in the overlap beyond signal {name}."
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


def _purpose(route: Route, key: str) -> str:
    """Why a route needs a switch that it does not run over."""
    if key in route.lies:
        return ""
    return ", to protect its flank" if key in route.flank else ", for its overlap"


def _stale(what: str) -> Obstacle:
    return "stale", f"The indication of {what} is stale, so the office cannot tell that it is free."


def _clash(route: Route, other: Route, circuit: str, holder: str) -> Obstacle:
    if circuit in route.fouls:
        return "crossing", f"It crosses track {circuit} on the flat, and that is held by {holder}."
    if any(leg.back in other.legs for leg in route.legs):
        return "opposing", f"Track {circuit} is held the opposite way by {holder}."
    return "conflicting", f"Track {circuit} is held by {holder}."
