"""The real trains. Their drivers obey the signals, whatever the PC believes."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from simulators.kernel.event_kinds import EventKind
from simulators.kernel.events import Value
from simulators.kernel.motion import Motion, drive
from simulators.kernel.timeline import Timeline
from simulators.station import events
from simulators.station.equipment.card import Card
from simulators.station.equipment.controller import Controller
from simulators.station.equipment.routines import Routines
from simulators.station.scenario import ARRIVAL, DEPARTURE, SensorName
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
from simulators.station.trains.timetable import Direction

# In automatic mode a stay is counted from the sensor, but passengers still need this long.
SHORTEST_CALL_MS = 20_000
CLEARING_MS = 120_000
Listener = Callable[[Journey, SensorName], None]


class Traffic:
    def __init__(self, timeline: Timeline, card: Card, controller: Controller) -> None:
        self._timeline, self._card, self._controller = timeline, card, controller
        # From its offer until it is out of sight, in the order of running.
        self.journeys: dict[str, Journey] = {}
        self.failed: set[SensorName] = set()
        self.departed = 0
        self.on_sensor_reached: list[Listener] = []
        self.on_sensor_left: Listener = lambda journey, name: None
        self.on_signal_passed: Listener = lambda journey, name: None
        self.on_removed: Callable[[Journey], None] = lambda journey: None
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
        if journey.has_platform:
            return journey.platform
        return self._controller.points.get(journey.train.direction, journey.platform)

    def at_platform(self, platform: str) -> Iterator[Journey]:
        return (j for j in self.journeys.values() if j.has_platform and j.platform == platform)

    def look(self) -> None:
        """Have every driver look at the signals, once whatever is happening now is over."""
        self._timeline.after(0, "drivers", self._drive_all)

    def _drive_all(self) -> None:
        now_ms = self._timeline.now_ms
        taken: set[Direction] = set()
        for journey in self.journeys.values():
            direction = journey.train.direction
            motion = journey.motion
            if motion is None and direction not in taken and journey.entry_ms <= now_ms:
                motion = Motion.steady(now_ms, 0, SPEED_MPS)
            if not journey.is_in:
                taken.add(direction)
            if motion is None or journey.wrecked:
                continue
            stop_m = self._stopping_place(journey)
            if journey.motion is None or stop_m != journey.stop_m:
                journey.stop_m, journey.standing = stop_m, False
                journey.move(drive(motion.at(now_ms), PERFORMANCE, SPEED_MPS, stop_m))
                self._await_next(journey)

    def _stopping_place(self, journey: Journey) -> float | None:
        train, greens = journey.train, self._card.greens
        if journey.passed_m < ARRIVAL_SIGNAL_M and ARRIVAL[train.direction] not in greens:
            return ARRIVAL_SIGNAL_M - SHORT_OF_SIGNAL_M
        if journey.passed_m >= DEPARTURE_SIGNAL_M:
            return None
        if train.stops and not journey.ready:
            return STOP_M
        if DEPARTURE[train.direction] in greens and self._is_turn_of(journey):
            return None
        if journey.can_stop_at(STOP_M, self._timeline.now_ms):
            return STOP_M
        return DEPARTURE_SIGNAL_M - SHORT_OF_SIGNAL_M

    def _is_turn_of(self, journey: Journey) -> bool:
        """One departure signal serves every platform, and trains take it one at a time."""
        train = journey.train
        return self._controller.may_leave(train, self.bound_for(journey)) and not any(
            other is not journey
            and other.train.direction == train.direction
            and other.motion is not None
            and other.passed_m < DEPARTURE_SENSOR_M
            and (other.stop_m is None or other.stop_m > STOP_M)
            and (other.passed_m >= DEPARTURE_SIGNAL_M or self._keeps_turn(other))
            for other in self.journeys.values()
        )

    def _keeps_turn(self, journey: Journey) -> bool:
        return not journey.can_stop_at(STOP_M, self._timeline.now_ms) and (
            self._controller.may_leave(journey.train, journey.platform)
        )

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
        if journey.stop_m != STOP_M or not train.stops:
            journey.halted = not train.stops
            signal = (DEPARTURE if journey.is_in else ARRIVAL)[train.direction]
            self._tell(events.TRAIN_HELD, journey, signal=signal)
        elif not journey.called:
            journey.called = True
            self._tell(events.TRAIN_ARRIVED, journey, platform=journey.platform)
            ready_ms = now_ms + train.stay_s * 1000
            if isinstance(self._controller, Routines):
                booked_ms = journey.entry_ms + TO_SENSOR_MS + train.stay_s * 1000
                ready_ms = min(ready_ms, max(booked_ms, now_ms + SHORTEST_CALL_MS))
            self._timeline.at(ready_ms, f"call {train.number}", partial(self._end_call, journey))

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
        self._pass_signal(journey, ARRIVAL[direction])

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
            self._tell(events.SIGNAL_PASSED_AT_DANGER, journey, signal=signal)
        self.on_signal_passed(journey, signal)
        self.look()

    def _meet_obstruction(self, journey: Journey) -> None:
        now_ms, train = self._timeline.now_ms, journey.train
        struck = [
            other
            for other in self.at_platform(journey.platform)
            if other is not journey
            and other.passed_m >= STOP_M - TRAIN_M
            # One that is already drawing away down the same line is missed.
            and (other.train.direction != train.direction or other.can_stop_at(STOP_M, now_ms))
        ]
        if not struck and journey.platform not in self._controller.blocked:
            return
        other = struck[0].train.number if struck else None
        self._tell(events.COLLISION, journey, other=other, platform=journey.platform)
        for each in (journey, *struck):
            assert each.motion is not None
            each.wrecked = True
            each.move(Motion.steady(now_ms, each.motion.at(now_ms).start_m))
            self._timeline.cancel(f"call {each.train.number}")
            name = f"train {each.train.number}"
            self._timeline.after(CLEARING_MS, name, partial(self._take_away, each))

    def _clear_points(self, journey: Journey) -> None:
        self._tell(events.TRAIN_IN, journey, platform=journey.platform)
        self.look()

    def _take_away(self, journey: Journey) -> None:
        self._tell(events.WRECK_CLEARED, journey)
        self._leave(journey)
        self.on_removed(journey)
        self._controller.on_platform_cleared()
        self.look()

    def _leave(self, journey: Journey) -> None:
        del self.journeys[journey.train.number]

    def _tell(self, kind: EventKind, journey: Journey, **data: Value) -> None:
        self._timeline.record(kind, train=journey.train.number, **data)
