"""Manual mode. The PC keeps the lists, locks the routes and works the signals.

Nothing detects a train that stands in a platform, so only the station master can check that.
"""

from collections.abc import Sequence

from simulators.kernel.event_kinds import Data
from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline
from simulators.station import dangers, events
from simulators.station.equipment.card import Card
from simulators.station.equipment.controller import Controller
from simulators.station.scenario import ARRIVAL, DEPARTURE, SensorName, direction_of, spoken
from simulators.station.trains.journey import (
    ARRIVAL_SENSOR_M,
    ARRIVAL_SIGNAL_M,
    DEPARTURE_SENSOR_M,
    DEPARTURE_SIGNAL_M,
    Journey,
)
from simulators.station.trains.obstruction import Obstruction, obstruction_at
from simulators.station.trains.routes import Route
from simulators.station.trains.timetable import Direction, Train
from simulators.station.trains.traffic import Traffic

_CONFLICTS = {
    "same_line": "Only one train at a time can use the line.",
    "same_platform": "The two trains would meet head on.",
    "crossing": "The two routes cross on the points.",
}


def _refused(train: Train, rule: str, text: str, why: str = "") -> Refusal:
    return Refusal(rule, text, why, {"train": train.number})


class StationMaster(Controller):
    def __init__(self, timeline: Timeline, card: Card, platforms: Sequence[str] = ()) -> None:
        super().__init__(timeline)
        self.traffic = Traffic(timeline, card, self, platforms)
        self._routes = self.traffic.routes
        self.traffic.on_route_given_up = self._note_release
        self.traffic.on_signal_passed = self._replace_signal
        self.traffic.on_removed = self._forget
        # The train that each arrival signal is green for.
        self.accepted: dict[Direction, Journey] = {}
        # The train that has each line out, until the departure sensor counts it.
        self.leaving: dict[Direction, Journey] = {}
        # Platforms changed for trains that have not yet been offered.
        self.altered: dict[str, str] = {}
        self._counted_in: set[str] = set()
        self._gone: set[str] = set()

    def offer(self, journey: Journey) -> None:
        journey.platform = self.altered.pop(journey.train.number, journey.platform)
        self.traffic.offer(journey)

    def is_accepted(self, journey: Journey) -> bool:
        passed = journey.passed_m >= ARRIVAL_SIGNAL_M and (journey.is_in or not journey.overrun)
        return passed or self.accepted.get(journey.train.direction) is journey

    def obstruction(self, platform: str) -> str:
        """What is really in a platform's way, if anything."""
        found = self._in_the_way(platform)
        return found.text if found else ""

    def why_not_accept(self, journey: Journey) -> Refusal | None:
        train = journey.train
        text = f"{train.number} cannot be accepted yet."
        if self.is_accepted(journey):
            return _refused(train, "already_there", f"{train.number} has been accepted already.")
        first = self.traffic.first_in_line(train.direction)
        if first and first is not journey:
            why = (
                f"{first.train.number} is ahead of it on the {train.direction} line, "
                "and must be in its platform first."
            )
            return _refused(train, "not_first", text, why)
        if journey.overrun:
            why = "It has passed the red signal. Wait until it is behind the signal again."
            return _refused(train, "overrun", text, why)
        return self._conflict(Route(ARRIVAL[train.direction], journey, journey.platform), text)

    def accept(self, train: Train) -> Refusal | None:
        journey = self.traffic.journeys.get(train.number)
        if journey is None:
            return self._absent(train)
        if refusal := self.why_not_accept(journey):
            return refusal
        platform = journey.platform
        obstruction = self._in_the_way(platform, journey)
        self.timeline.record(events.TRAIN_ACCEPTED, train=train.number, platform=platform)
        if obstruction:
            self.timeline.record(
                events.SIGNALLED_INTO_OBSTRUCTION, train=train.number, **obstruction.data
            )
            account = f"{train.number} was accepted. {obstruction.text}"
            self.timeline.endanger(obstruction.danger, account)
        self.accepted[train.direction], self.points[train.direction] = journey, platform
        self._routes.lock(Route(ARRIVAL[train.direction], journey, platform))
        self.greens.add(ARRIVAL[train.direction])
        if train in self.waiting:
            self.waiting.remove(train)
            self.busy[platform] = train
        self._changed()
        return None

    def hold(self, train: Train) -> Refusal | None:
        """Put back a train's arrival signal, and its departure signal if that is green too.

        A signal can always be put back. It is the route that stays locked.
        """
        journey, direction = self.traffic.journeys.get(train.number), train.direction
        if journey is None:
            return self._absent(train)
        arriving = self.accepted.get(direction) is journey
        leaving = self.leaving.get(direction) is journey and DEPARTURE[direction] in self.greens
        if not arriving and not leaving:
            return _refused(train, "already_there", f"No signal is green for {train.number}.")
        self.timeline.record(events.HOLD_ORDERED, train=train.number)
        self._judge_hold(journey, (ARRIVAL if arriving else DEPARTURE)[direction])
        if journey.is_moving(self.timeline.now_ms):
            self.timeline.record(
                events.ROUTE_APPROACH_LOCKED, train=train.number, platform=journey.platform
            )
        if leaving:
            del self.leaving[direction]
            self.greens.discard(DEPARTURE[direction])
        if arriving:
            del self.accepted[direction]
            self.greens.discard(ARRIVAL[direction])
            self._unlist(train)
            if train.number in self._counted_in:
                self.waiting.append(train)
        self._changed()
        return None

    def replatform(self, train: Train, platform: str) -> Refusal | None:
        journey = self.traffic.journeys.get(train.number)
        if journey is None and train.number in self._gone:
            return self._absent(train)
        text = f"{train.number} cannot be moved now."
        if journey and self.is_accepted(journey):
            why = "Its route is set. If it has not passed the arrival signal, hold it first."
            return _refused(train, "route_set", text, why)
        if journey and self._routes.of(journey):
            why = (
                f"Its route into platform {journey.platform} stays locked, because it was "
                "approaching when its signal was put back. That is approach locking. Wait until "
                "it is standing behind the signal."
            )
            return _refused(train, "approach_locked", text, why)
        now = journey.platform if journey else self.altered.get(train.number, train.platform)
        if platform == now:
            text = f"{train.number} is for platform {platform} already."
            return _refused(train, "already_there", text)
        if journey:
            journey.platform = platform
        else:
            self.altered[train.number] = platform
        self.timeline.record(events.TRAIN_REPLATFORMED, train=train.number, platform=platform)
        return None

    def why_not_depart(self, journey: Journey) -> Refusal | None:
        train = journey.train
        text, ahead = f"{train.number} cannot leave yet.", self.leaving.get(train.direction)
        if ahead is journey or journey.passed_m >= DEPARTURE_SIGNAL_M:
            return _refused(
                train, "already_there", f"{train.number} has already been told to leave."
            )
        if journey.wrecked:
            return _refused(train, "wrecked", f"{train.number} cannot move.")
        if not self.is_accepted(journey):
            return _refused(train, "not_accepted", text, "It must be accepted first.")
        if train.stops and not journey.ready:
            return _refused(train, "not_ready", text, "It has not finished its booked stay.")
        if ahead:
            why = (
                f"The {train.direction} line out is held for {ahead.train.number} until the "
                "departure sensor counts it out. If the sensor has missed it, work the switch."
            )
            return _refused(train, "line_in_use", text, why)
        return self._conflict(Route(DEPARTURE[train.direction], journey, journey.platform), text)

    def depart(self, train: Train) -> Refusal | None:
        journey = self.traffic.journeys.get(train.number)
        if journey is None:
            return self._absent(train)
        if refusal := self.why_not_depart(journey):
            return refusal
        self.timeline.record(events.DEPARTURE_GIVEN, train=train.number, platform=journey.platform)
        self.leaving[train.direction] = journey
        self._routes.lock(Route(DEPARTURE[train.direction], journey, journey.platform))
        self.greens.add(DEPARTURE[train.direction])
        self._changed()
        return None

    def no_train_for(self, sensor: SensorName) -> Data | None:
        return None if self._at_sensor(sensor) else {"sensor": sensor, "cause": "none_uncounted"}

    def serve(self, sensor: SensorName) -> None:
        journey = self._at_sensor(sensor)
        assert journey is not None
        train = journey.train
        if sensor == DEPARTURE[train.direction]:
            self._forget(journey)
            self.timeline.record(
                events.PLATFORM_FREED,
                train=train.number,
                platform=journey.platform,
                line_freed=train.direction,
            )
            return
        self._counted_in.add(train.number)
        if self.is_accepted(journey):
            self.busy[journey.platform] = train
        else:
            self.waiting.append(train)

    def may_leave(self, train: Train, platform: str) -> bool:
        leaving = self.leaving.get(train.direction)
        return leaving is not None and leaving.train is train

    def reopened(self) -> None:
        """Waiting trains stay where they are until the station master accepts them."""

    def _in_the_way(self, platform: str, of: Journey | None = None) -> Obstruction | None:
        promised = (
            route.journey
            for route in self._routes.held.values()
            if route.is_arrival and route.platform == platform and route.journey is not of
        )
        return obstruction_at(platform, self.traffic.at_platform(platform), promised, self.blocked)

    def _conflict(self, wanted: Route, text: str) -> Refusal | None:
        found = self._routes.conflict(wanted)
        if found is None:
            return None
        kind, held = found
        other = held.journey.train.number
        why = (
            f"{other} has the route {held.name}. {_CONFLICTS[kind]} "
            f"Wait until {other} has cleared that route, or has been held and has stopped."
        )
        return _refused(wanted.journey.train, "route_conflict", text, why)

    def _judge_hold(self, journey: Journey, signal: SensorName) -> None:
        is_arrival = signal == ARRIVAL[journey.train.direction]
        signal_m = ARRIVAL_SIGNAL_M if is_arrival else DEPARTURE_SIGNAL_M
        is_emergency = (is_arrival and self._in_the_way(journey.platform, journey)) or any(
            each.wrecked for each in self.traffic.journeys.values()
        )
        if journey.must_pass(signal_m, self.timeline.now_ms) and not is_emergency:
            account = (
                f"The {spoken(signal)} signal was put back when {journey.train.number} was "
                "too near to stop, and its way was clear."
            )
            self.timeline.endanger(dangers.SIGNAL_SNATCHED, account)

    def _note_release(self, route: Route) -> None:
        self.timeline.record(
            events.ROUTE_RELEASED,
            train=route.journey.train.number,
            platform=route.platform,
            route=route.name,
        )
        self.on_platform_cleared()

    def _at_sensor(self, sensor: SensorName) -> Journey | None:
        """The train that has passed a sensor and has not been counted by it."""
        direction = direction_of(sensor)
        if sensor == DEPARTURE[direction]:
            leaving = self.leaving.get(direction)
            return leaving if leaving and leaving.passed_m >= DEPARTURE_SENSOR_M else None
        uncounted = [
            journey
            for number, journey in self.traffic.journeys.items()
            if journey.train.direction == direction
            and ARRIVAL_SENSOR_M <= journey.passed_m < DEPARTURE_SENSOR_M
            and number not in self._counted_in
        ]
        return uncounted[-1] if uncounted else None

    def _absent(self, train: Train) -> Refusal:
        if train.number in self._gone:
            return _refused(train, "gone", f"{train.number} has gone.")
        why = "A train is offered about three minutes before it arrives."
        return _refused(train, "not_offered", f"{train.number} has not been offered yet.", why)

    def _replace_signal(self, journey: Journey, signal: SensorName) -> None:
        self.greens.discard(signal)
        if signal == ARRIVAL[journey.train.direction]:
            self.accepted.pop(journey.train.direction, None)
        else:
            # It has the line out even if the signal had been put back.
            self.leaving[journey.train.direction] = journey
            self._gone.add(journey.train.number)
        self._changed()

    def _forget(self, journey: Journey) -> None:
        train = journey.train
        self._unlist(train)
        self._counted_in.discard(train.number)
        self._gone.add(train.number)
        if self.leaving.get(train.direction) is journey:
            del self.leaving[train.direction]
            self.greens.discard(DEPARTURE[train.direction])
        self._changed()

    def _unlist(self, train: Train) -> None:
        self.busy = {name: each for name, each in self.busy.items() if each is not train}

    def _changed(self) -> None:
        self.on_change()
        self.traffic.look()
