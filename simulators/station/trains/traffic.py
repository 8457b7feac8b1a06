"""The real trains. Their drivers obey the signals, whatever the PC believes."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from simulators.kernel.event_kinds import EventKind
from simulators.kernel.events import Value
from simulators.kernel.motion import Motion, Phase, drive
from simulators.kernel.timeline import Timeline
from simulators.station import events
from simulators.station.equipment.card import Card
from simulators.station.equipment.controller import Controller
from simulators.station.equipment.routines import Routines
from simulators.station.scenario import ARRIVAL, DEPARTURE, SensorName
from simulators.station.trains.collisions import first_contact
from simulators.station.trains.drivers import Drivers
from simulators.station.trains.journey import (
    ARRIVAL_SENSOR_M,
    ARRIVAL_SIGNAL_M,
    DEPARTURE_SENSOR_M,
    DEPARTURE_SIGNAL_M,
    LINE_M,
    PERFORMANCE,
    PLATFORM_M,
    SHORT_OF_SIGNAL_M,
    SPEED_MPS,
    STOP_M,
    TO_SENSOR_MS,
    TRAIN_M,
    Journey,
)
from simulators.station.trains.routes import Route, Routes
from simulators.station.trains.timetable import Direction

# In automatic mode a stay is counted from the sensor, but passengers still need this long.
SHORTEST_CALL_MS = 20_000
CLEARING_MS = 120_000
# A train that has passed a red signal stands this long, while its driver reports it.
REPORTING_MS = 30_000
SETTING_BACK_MPS = 2.0
Listener = Callable[[Journey, SensorName], None]


class Traffic:
    def __init__(
        self, timeline: Timeline, card: Card, controller: Controller, platforms: Sequence[str] = ()
    ) -> None:
        self._timeline, self._card, self._controller = timeline, card, controller
        self.routes = Routes(platforms)
        self._drivers = Drivers(timeline, card, controller, self.routes)
        # From its offer until it is out of sight, in the order of running.
        self.journeys: dict[str, Journey] = {}
        self.failed: set[SensorName] = set()
        self.departed = 0
        self.on_sensor_reached: list[Listener] = []
        self.on_sensor_left: Listener = lambda journey, name: None
        self.on_signal_passed: Listener = lambda journey, name: None
        self.on_removed: Callable[[Journey], None] = lambda journey: None
        # Called when a route is freed that its train has not used.
        self.on_route_given_up: Callable[[Route], None] = lambda route: None
        self._marks: dict[float, Callable[[Journey], None]] = {
            ARRIVAL_SENSOR_M: self._reach_arrival_sensor,
            ARRIVAL_SENSOR_M + TRAIN_M: partial(self._leave_sensor, ARRIVAL),
            ARRIVAL_SIGNAL_M: self._pass_arrival_signal,
            STOP_M - TRAIN_M: self._meet_obstruction,
            PLATFORM_M + TRAIN_M: self._clear_points,
            DEPARTURE_SIGNAL_M: self._pass_departure_signal,
            DEPARTURE_SENSOR_M: self._reach_departure_sensor,
            DEPARTURE_SENSOR_M + TRAIN_M: partial(self._leave_sensor, DEPARTURE),
            LINE_M + TRAIN_M: self._leave,
        }
        self._next_mark = dict(zip([0, *self._marks], self._marks, strict=False))
        card.on_aspects = self.look

    def offer(self, journey: Journey) -> None:
        train = journey.train
        self.journeys[train.number] = journey
        self._tell(
            events.TRAIN_OFFERED,
            journey,
            platform=journey.platform,
            title=train.title,
            direction=train.direction,
            stops=train.stops,
        )
        self._timeline.at(journey.entry_ms, f"train {train.number}", self.look)

    def first_in_line(self, direction: Direction) -> Journey | None:
        """The one train that may use the approach. Those behind it wait out of sight."""
        return next(
            (j for j in self.journeys.values() if j.train.direction == direction and not j.is_in),
            None,
        )

    def approaching(self, direction: Direction) -> Journey | None:
        """The train that is in sight, and has not yet passed the arrival signal."""
        first = self.first_in_line(direction)
        return first if first and first.motion and first.passed_m < ARRIVAL_SIGNAL_M else None

    def bound_for(self, journey: Journey) -> str:
        """The platform that a train has, or that the points now lead it to."""
        return self._drivers.bound_for(journey)

    def at_platform(self, platform: str) -> Iterator[Journey]:
        return (j for j in self.journeys.values() if j.has_platform and j.platform == platform)

    def look(self) -> None:
        """Have every driver look at the signals, once whatever is happening now is over."""
        self._timeline.after(0, "drivers", self._drive_all)

    def _drive_all(self) -> None:
        now_ms = self._timeline.now_ms
        for route in [*self.routes.held.values()]:
            if self._drivers.has_no_use_for(route):
                self.routes.release(route.journey, route.signal)
                self.on_route_given_up(route)
        taken: set[Direction] = set()
        for journey in self.journeys.values():
            direction = journey.train.direction
            motion = journey.motion
            if motion is None and direction not in taken and journey.entry_ms <= now_ms:
                motion = Motion.steady(now_ms, 0, SPEED_MPS)
            if not journey.is_in:
                taken.add(direction)
            if motion is None or journey.wrecked or journey.overrun:
                continue
            stop_m = self._drivers.stopping_place(journey)
            if journey.motion is None or stop_m != journey.stop_m:
                journey.stop_m, journey.standing = stop_m, False
                journey.move(drive(motion.at(now_ms), PERFORMANCE, SPEED_MPS, stop_m))
                self._await_next(journey)
        self._await_collision()

    def _await_collision(self) -> None:
        contact = first_contact(self.journeys.values(), self.routes, self._timeline.now_ms)
        if contact:
            collide = partial(self._collide, contact.one, contact.other)
            self._timeline.at(contact.at_ms, "collision", collide)
        else:
            self._timeline.cancel("collision")

    def _await_next(self, journey: Journey) -> None:
        assert journey.motion is not None
        name, mark_m = f"train {journey.train.number}", self._next_mark[journey.passed_m]
        last = journey.motion.phases[-1]
        due_ms = journey.motion.reaches_ms(mark_m)
        if due_ms is None:
            self._timeline.at(math.ceil(last.start_ms), name, partial(self._stand, journey))
        else:
            self._timeline.at(due_ms, name, partial(self._pass, journey, mark_m))

    def _pass(self, journey: Journey, mark_m: float) -> None:
        journey.passed_m = mark_m
        if mark_m in self._next_mark:
            self._await_next(journey)
        self._marks[mark_m](journey)

    def _stand(self, journey: Journey) -> None:
        train, now_ms = journey.train, self._timeline.now_ms
        journey.standing = True
        if self.routes.of(journey):
            self.look()
        if journey.overrun:
            journey.halted = not train.stops
            self._tell(events.OVERRUN_STOPPED, journey, sets_back=not journey.is_in)
            then = self._go_on if journey.is_in else self._set_back
            self._timeline.after(REPORTING_MS, f"train {train.number}", partial(then, journey))
        elif journey.stop_m != STOP_M or not train.stops:
            journey.halted = not train.stops
            signal = (DEPARTURE if journey.is_in else ARRIVAL)[train.direction]
            self._tell(events.TRAIN_HELD, journey, signal=signal, other=journey.gives_way_to)
        elif not journey.called:
            journey.called = True
            self._tell(events.TRAIN_ARRIVED, journey, platform=journey.platform)
            ready_ms = now_ms + train.stay_s * 1000
            if isinstance(self._controller, Routines):
                booked_ms = journey.entry_ms + TO_SENSOR_MS + train.stay_s * 1000
                ready_ms = min(ready_ms, max(booked_ms, now_ms + SHORTEST_CALL_MS))
            self._timeline.at(ready_ms, f"call {train.number}", partial(self._end_call, journey))

    def _set_back(self, journey: Journey) -> None:
        assert journey.motion is not None
        now_ms, to_m = self._timeline.now_ms, ARRIVAL_SIGNAL_M - SHORT_OF_SIGNAL_M
        from_m = journey.motion.at(now_ms).start_m
        end_ms = now_ms + (from_m - to_m) / SETTING_BACK_MPS * 1000
        back = Phase(now_ms, from_m, -SETTING_BACK_MPS, 0)
        journey.move(Motion((back, Phase(end_ms, to_m, 0, 0))))
        name = f"train {journey.train.number}"
        self._timeline.at(math.ceil(end_ms), name, partial(self._end_set_back, journey))
        self.look()

    def _end_set_back(self, journey: Journey) -> None:
        journey.passed_m = ARRIVAL_SENSOR_M + TRAIN_M
        self._tell(events.TRAIN_SET_BACK, journey)
        self._go_on(journey)
        self._controller.on_platform_cleared()

    def _go_on(self, journey: Journey) -> None:
        journey.overrun = False
        self.look()

    def _end_call(self, journey: Journey) -> None:
        journey.ready = True
        self._tell(events.TRAIN_READY, journey, platform=journey.platform)
        self.look()

    def _reach_arrival_sensor(self, journey: Journey) -> None:
        train, controller = journey.train, self._controller
        expected = controller.expected[train.direction] if isinstance(controller, Routines) else []
        if expected and expected[0] is not train and ARRIVAL[train.direction] not in self.failed:
            self._tell(events.TRAIN_MISTAKEN, journey, other=expected[0].number)
        self._reach_sensor(journey, ARRIVAL[train.direction])

    def _reach_departure_sensor(self, journey: Journey) -> None:
        # Its rear is now clear of the points.
        self.routes.release(journey, DEPARTURE[journey.train.direction])
        self._reach_sensor(journey, DEPARTURE[journey.train.direction])

    def _reach_sensor(self, journey: Journey, sensor: SensorName) -> None:
        self._tell(events.TRAIN_AT_SENSOR, journey, sensor=sensor)
        for listener in self.on_sensor_reached:
            listener(journey, sensor)
        if sensor not in self.failed:
            self._card.sense_train(sensor, True)
        self.look()

    def _leave_sensor(self, sensors: dict[Direction, SensorName], journey: Journey) -> None:
        sensor = sensors[journey.train.direction]
        self._card.sense_train(sensor, False)
        self.on_sensor_left(journey, sensor)

    def _pass_arrival_signal(self, journey: Journey) -> None:
        direction = journey.train.direction
        journey.platform = self._controller.points.get(direction, journey.platform)
        self.routes.lock(Route(ARRIVAL[direction], journey, journey.platform))
        self._pass_signal(journey, ARRIVAL[direction])
        self._controller.train_entered(direction)

    def _pass_departure_signal(self, journey: Journey) -> None:
        train, delay_s = journey.train, journey.delay_s(self._timeline.now_ms)
        self.departed += 1
        self._tell(
            events.TRAIN_DEPARTED,
            journey,
            platform=journey.platform,
            as_booked=journey.platform == train.platform,
            halted=journey.halted,
            delay_s=delay_s,
            delay_min=delay_s // 60,
        )
        self._pass_signal(journey, DEPARTURE[train.direction])
        self._controller.on_platform_cleared()

    def _pass_signal(self, journey: Journey, signal: SensorName) -> None:
        if signal not in self._card.greens:
            journey.overrun = True
            self._tell(events.SIGNAL_PASSED_AT_DANGER, journey, signal=signal)
        self.on_signal_passed(journey, signal)
        self.look()

    def _meet_obstruction(self, journey: Journey) -> None:
        if journey.platform in self._controller.blocked:
            self._tell(events.COLLISION, journey, other=None, platform=journey.platform)
            self._wreck(journey)

    def _collide(self, *pair: Journey) -> None:
        now_ms = self._timeline.now_ms
        journey, other = sorted(pair, key=lambda j: (not j.is_moving(now_ms), j.passed_m))
        is_at_platform = STOP_M - TRAIN_M <= other.passed_m < DEPARTURE_SIGNAL_M
        platform = journey.platform if is_at_platform and journey.platform == other.platform else ""
        self._tell(events.COLLISION, journey, other=other.train.number, platform=platform)
        self._wreck(journey)
        self._wreck(other)

    def _wreck(self, journey: Journey) -> None:
        assert journey.motion is not None
        now_ms, number = self._timeline.now_ms, journey.train.number
        journey.wrecked = True
        journey.move(Motion.steady(now_ms, journey.motion.at(now_ms).start_m))
        self._timeline.cancel(f"call {number}")
        self._timeline.after(CLEARING_MS, f"train {number}", partial(self._take_away, journey))
        self.look()

    def _clear_points(self, journey: Journey) -> None:
        self.routes.release(journey, ARRIVAL[journey.train.direction])
        self._tell(events.TRAIN_IN, journey, platform=journey.platform)
        self.look()

    def _take_away(self, journey: Journey) -> None:
        self._tell(events.WRECK_CLEARED, journey)
        for route in self.routes.of(journey):
            self.routes.release(journey, route.signal)
        if DEPARTURE_SENSOR_M <= journey.passed_m < DEPARTURE_SENSOR_M + TRAIN_M:
            self._leave_sensor(DEPARTURE, journey)
        self._leave(journey)
        self.on_removed(journey)
        self._controller.on_platform_cleared()
        self.look()

    def _leave(self, journey: Journey) -> None:
        del self.journeys[journey.train.number]

    def _tell(self, kind: EventKind, journey: Journey, **data: Value) -> None:
        self._timeline.record(kind, train=journey.train.number, **data)
