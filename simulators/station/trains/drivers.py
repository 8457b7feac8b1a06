"""Where each driver must stop, given the signals and the routes that other trains have."""

from simulators.kernel.timeline import Timeline
from simulators.station import events
from simulators.station.equipment.card import Card
from simulators.station.equipment.controller import Controller
from simulators.station.scenario import ARRIVAL, DEPARTURE, SensorName
from simulators.station.trains.journey import (
    ARRIVAL_SENSOR_M,
    ARRIVAL_SIGNAL_M,
    DEPARTURE_SIGNAL_M,
    SHORT_OF_SIGNAL_M,
    STOP_M,
    Journey,
)
from simulators.station.trains.routes import Route, Routes


class Drivers:
    """The station master locks a route before its signal clears. The PC's routines know nothing
    of routes, so there a train takes its own, and waits at a green signal until it can.
    """

    def __init__(
        self, timeline: Timeline, card: Card, controller: Controller, routes: Routes
    ) -> None:
        self._timeline, self._card, self._controller = timeline, card, controller
        self._routes = routes

    def bound_for(self, journey: Journey) -> str:
        """The platform that a train has, or that the points now lead it to."""
        if journey.passed_m >= ARRIVAL_SIGNAL_M:
            return journey.platform
        return self._controller.points.get(journey.train.direction, journey.platform)

    def stopping_place(self, journey: Journey) -> float | None:
        train, waited_for = journey.train, journey.gives_way_to
        arrival, departure = ARRIVAL[train.direction], DEPARTURE[train.direction]
        journey.gives_way_to = ""
        if journey.passed_m >= DEPARTURE_SIGNAL_M:
            return None
        if journey.passed_m < ARRIVAL_SIGNAL_M:
            is_far = journey.passed_m < ARRIVAL_SENSOR_M
            if not self._is_green_for(journey, arrival) or not (
                is_far or self._take_route(journey, arrival, waited_for)
            ):
                return ARRIVAL_SIGNAL_M - SHORT_OF_SIGNAL_M
        if train.stops and not journey.ready:
            return STOP_M
        if self._is_green_for(journey, departure) and self._take_route(
            journey, departure, waited_for
        ):
            return None
        if journey.can_stop_at(STOP_M, self._timeline.now_ms):
            return STOP_M
        return DEPARTURE_SIGNAL_M - SHORT_OF_SIGNAL_M

    def has_no_use_for(self, route: Route) -> bool:
        """Approach locking: a route outlasts its green until its train has stopped short of it."""
        journey, now_ms = route.journey, self._timeline.now_ms
        if journey.is_moving(now_ms) or self._is_green_for(journey, route.signal):
            return False
        if route.is_arrival:
            return journey.passed_m < ARRIVAL_SIGNAL_M
        return journey.can_stop_at(STOP_M, now_ms)

    def _is_green_for(self, journey: Journey, signal: SensorName) -> bool:
        """One departure signal serves every platform. A train that is on its way to it keeps it."""
        if signal not in self._card.greens:
            return False
        return (
            signal == ARRIVAL[journey.train.direction]
            or self._controller.may_leave(journey.train, self.bound_for(journey))
            or (
                self._routes.holds(journey, signal)
                and not journey.can_stop_at(STOP_M, self._timeline.now_ms)
            )
        )

    def _take_route(self, journey: Journey, signal: SensorName, waited_for: str) -> bool:
        wanted = Route(signal, journey, self.bound_for(journey))
        if self._routes.held.get(signal) == wanted:
            return True
        if journey.passed_m < ARRIVAL_SENSOR_M:
            return False
        found = self._routes.conflict(wanted)
        if found is None:
            self._routes.lock(wanted)
            return True
        if journey.can_stop_at(
            ARRIVAL_SIGNAL_M if wanted.is_arrival else STOP_M, self._timeline.now_ms
        ):
            # The PC has moved the points in front of it, and its old route is no more.
            self._routes.release(journey, signal)
        if wanted.is_arrival:
            self._controller.kept_waiting.add(wanted.direction)
        kind, held = found
        if kind != "same_line":
            other = journey.gives_way_to = held.journey.train.number
            if other != waited_for:
                self._timeline.record(
                    events.TRAIN_GIVES_WAY, train=journey.train.number, other=other
                )
        return False
