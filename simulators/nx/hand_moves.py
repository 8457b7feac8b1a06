"""Moves that no signal allows: a hand signal past a signal at stop, and a set-back.

The interlocking checks neither, so a hand signaller on the ground does. That person sees the real
track, whatever the panel shows. The rules are this trainer's own, after usual practice.
"""

from collections.abc import Iterable, Mapping

from simulators.kernel.events import Refusal, Value
from simulators.kernel.faults import Fault
from simulators.kernel.timeline import Timeline
from simulators.kernel.words import listed
from simulators.nx import events
from simulators.nx.equipment.field.interlocking import Interlocking
from simulators.nx.equipment.field.route_lock import RouteLock
from simulators.nx.equipment.office.selection import Obstacle, Selection
from simulators.nx.faults import Faults
from simulators.nx.track.layout import Lie
from simulators.nx.track.legs import Leg
from simulators.nx.track.routes import Route, route_over
from simulators.nx.trains.traffic import Traffic
from simulators.nx.trains.train import Train


class HandMoves:
    def __init__(
        self,
        timeline: Timeline,
        selection: Selection,
        field: Interlocking,
        traffic: Traffic,
        faults: Faults,
    ) -> None:
        self._timeline = timeline
        self._selection = selection
        self._plan = selection.plan
        self._field = field
        self._traffic = traffic
        self._faults = faults

    def hand_signal(self, signal: str, to: str) -> Refusal | None:
        names = self._plan.names
        text = f"No hand signal is given from {names[signal]} to {names[to]}."
        facts: dict[str, Value] = {"signal": signal, "exit": to}
        routes = [route for route in self._plan.routes[signal] if route.exit == to]
        if not routes:
            exits = dict.fromkeys(names[route.exit] for route in self._plan.routes[signal])
            why = f"A hand signal goes only to the next signal: {listed(exits or ['none'], 'or')}."
            return Refusal("no_route", text, why, facts)
        trains = [each for each in self._traffic.trains() if each.legs[-1].signal == signal]
        train = next((each for each in trains if each.is_waiting_at_signal), None)
        if train is None:
            why = f"No train is waiting at {names[signal]}. The driver must stop there first."
            return Refusal("not_standing", text, why, facts)
        lies = self._field.switches.called.items()
        route = next((each for each in routes if each.lies.items() <= lies), routes[0])
        if obstacle := self._against_hand_signal(train, route):
            return Refusal(obstacle[0], text, obstacle[1], facts)
        self._timeline.record(events.HAND_SIGNALLED, train=train.name, route=route.label, **facts)
        self._selection.last.update(dict.fromkeys(route.circuits, route))
        train.wave_on(self._field.hold_by_hand(route, train.name, passed=False))
        return None

    def _against_hand_signal(self, train: Train, route: Route) -> Obstacle | None:
        call = self._selection.calls.get(route.entrance)
        if call and (call.fleeted or call.route is not route):
            said = "is fleeted. End the fleeting" if call.fleeted else "is set. Cancel it"
            return "already_set", f"Route {call.route.label} {said} first."
        # The same route may be locked already, as it is when only the signal's lamp has failed.
        own = [x for x in self._field.locks if x.route is route and not x.passed]
        unlocked = {} if own else {**route.flank, **route.lies}
        return (
            self._against_track(train, route, route.needs, own)
            or self._against_switches(unlocked)
            or self._against_the_maintainer(route.lies)
        )

    def set_back(self, name: str) -> Refusal | None:
        text, service = f"Train {name} cannot set back.", self._traffic.running.get(name)
        facts: dict[str, Value] = {"train": name}
        if service is None or service.train is None or service.has_arrived:
            why = "It has arrived at its buffer." if service else "It is not on the panel."
            return Refusal("no_train", text, why, facts)
        train = service.train
        if not train.is_at_a_stand:
            return Refusal("not_standing", text, "It must stop first.", facts)
        label = f"train {name}, which is setting back"
        way = route_over("", label, self._way_back(train), self._plan.fouls)
        own = self._locks_of(train)
        if obstacle := self._against_set_back(train, way, own):
            return Refusal(obstacle[0], text, obstacle[1], facts)
        self._timeline.record(
            events.SET_BACK, train=name, exit=way.exit, name=self._plan.names[way.exit]
        )
        for circuit in way.circuits:
            self._selection.last.pop(circuit, None)
        self._traffic.set_back(service, way)
        self._field.give_up([lock for lock in own if lock in self._field.locks])
        return None

    def _way_back(self, train: Train) -> list[Leg]:
        """From the train's head, past its tail, and on as the blades lie."""
        legs, lies = [leg.back for leg in reversed(train.under)], self._field.switches.called
        while not (legs[-1].signal or legs[-1].end) and len(legs) <= 2 * len(self._plan.pieces):
            onward = legs[-1].onward
            legs.append(onward[len(onward) > 1 and lies[onward[0].key] == "reversed"])
        return legs

    def _locks_of(self, train: Train) -> list[RouteLock]:
        """The routes that it is in, unless another train is in them too."""
        others = {leg for x in self._traffic.trains() if x is not train for leg in x.legs}
        return [
            lock
            for lock in self._field.locks
            if (lock.touched or lock.passed)
            and (legs := {x for x in lock.route.legs if x.circuit in lock.held}) & set(train.legs)
            and (lock.hand_move == train.name or legs.isdisjoint(others))
        ]

    def _against_set_back(self, train: Train, way: Route, own: list[RouteLock]) -> Obstacle | None:
        if not way.exit:
            return (
                "no_route",
                "With the switches in this position, no signal or end of the line would stop it.",
            )
        signal = train.legs[-1].signal
        is_first = not any(self._is_ahead(x, train) for x in self._traffic.trains())
        if is_first and (signal in self._selection.calls or signal in self._field.proceed):
            name = self._plan.names[signal]
            return "already_set", f"It has a route from signal {name}. Cancel that first."
        under = {leg.circuit for leg in train.under}
        for other in self._traffic.trains():
            is_near = other is not train and any(leg.circuit in under for leg in other.legs)
            if is_near and not self._is_ahead(other, train):
                return "occupied", f"Train {other.name} is close behind it, and must move first."
        beyond = [circuit for circuit in way.needs if circuit not in under]
        # A train that is ahead in the same circuit may still hold the track under this one.
        shared = [x for x in self._field.locks if x.passed and set(x.held).isdisjoint(beyond)]
        lies = {leg.key: leg.lie for leg in way.legs[len(train.under) :] if leg.key}
        stood_on = {leg.key for leg in train.under}
        return (
            self._against_track(train, way, beyond, own + shared)
            or self._against_switches({k: lie for k, lie in lies.items() if k not in stood_on})
            or self._against_the_maintainer(lies)
        )

    def _is_ahead(self, other: Train, train: Train) -> bool:
        """Whether another train is in front of this one, before the signal, facing the same way."""
        if other is train or other.legs[0] not in train.legs:
            return False
        before_m = sum(leg.length_m for leg in train.legs[: train.legs.index(other.legs[0])])
        return before_m + other.tail_into_m > train.tail_into_m

    def _against_track(
        self, train: Train, way: Route, must_be_empty: Iterable[str], allowed: list[RouteLock]
    ) -> Obstacle | None:
        field, selection, names = self._field, self._selection, self._plan.names
        for place in (way.entrance, way.exit):
            if place in selection.collared_buttons:
                return "collared", f"There is a collar on {names[place]}."
        for circuit in must_be_empty:
            for other in self._traffic.trains():
                if other is not train and any(leg.circuit == circuit for leg in other.legs):
                    return "occupied", f"Train {other.name} is on track {circuit}, or coming to it."
            if circuit in field.tracks.wagons:
                return "occupied", f"The hand signaller can see a wagon on track {circuit}."
        called = [route for route in selection.called().values() if route is not way]
        for circuit in way.needs:
            routes = [x.route for x in field.holders.get(circuit, ()) if x not in allowed]
            routes += [x for x in called if circuit in x.circuits]
            if routes:
                holder = f"route {routes[0].label}" if routes[0].entrance else routes[0].label
                return "conflicting", f"Track {circuit} is held by {holder}."
        if signal := field.protection.overlap_across(way) or selection.overlap_across(way):
            return "overlap", f"It would run over the overlap beyond signal {names[signal]}."
        return None

    def _against_switches(self, lies: Mapping[str, Lie]) -> Obstacle | None:
        """No route holds these switches, so their keys must."""
        switches, keys = self._field.switches, self._selection.keys
        if wrong := [f"{key} to {lie}" for key, lie in lies.items() if keys.get(key) != lie]:
            return "not_keyed", f"Each switch on the way must be held. Turn key {listed(wrong)}."
        for key, lie in lies.items():
            if switches.called[key] != lie or key in switches.moving:
                return "not_keyed", f"The hand signaller sees that switch {key} is not yet {lie}."
        return None

    def _against_the_maintainer(self, keys: Iterable[str]) -> Obstacle | None:
        for key in keys:
            is_undetected = self._field.switches.detected[key] is None
            if is_undetected and self._faults.working_on == Fault("switch_failed", key):
                return "maintainer", f"The maintainer is at switch {key}, and may move its blades."
        return None
