"""The dangers of working the signals from the latch, in automatic mode."""

from simulators.kernel.dangers import Danger
from simulators.station import dangers
from simulators.station.equipment.card import hexed
from simulators.station.equipment.wiring import Equipment
from simulators.station.scenario import ARRIVAL, SENSORS, SensorName, direction_of, spoken
from simulators.station.trains.journey import ARRIVAL_SIGNAL_M, DEPARTURE_SIGNAL_M, Journey
from simulators.station.trains.obstruction import Obstruction, obstruction_at
from simulators.station.trains.timetable import DIRECTIONS, Direction


class LatchWatch:
    def __init__(self, equipment: Equipment) -> None:
        self._equipment, self._timeline = equipment, equipment.timeline
        # The signals that the trainee cleared, and has not yet been blamed for.
        self._cleared: set[SensorName] = set()
        # The trains whose way was obstructed at the sensor, while they could still be stopped.
        self._warned_of: set[Journey] = set()
        if equipment.traffic:
            equipment.traffic.on_sensor_reached.append(self._reach_sensor)
            equipment.traffic.on_signal_passed = self._pass_signal

    def written(self, greens_before: frozenset[SensorName]) -> None:
        """Judge a byte that has just been written to the latch."""
        greens = self._equipment.card.greens
        cleared = [name for name in SENSORS if name in greens - greens_before]
        put_back = [name for name in SENSORS if name in greens_before - greens]
        self._cleared -= greens ^ greens_before
        if self._timeline.is_scripted:
            return
        self._cleared.update(cleared)
        if found := self._led_into(cleared) or self._forced(cleared) or self._snatched(put_back):
            self._timeline.endanger(*found)

    def dangers_left(self) -> list[tuple[Danger, str]]:
        return [
            (found.danger, f"The {way} arrival signal was left green for a train. {found.text}")
            for way in DIRECTIONS
            if self._is_green_by_hand(ARRIVAL[way]) and (found := self._in_the_way(way))
        ]

    def _led_into(self, cleared: list[SensorName]) -> tuple[Danger, str] | None:
        for way in DIRECTIONS:
            if ARRIVAL[way] in cleared and (found := self._in_the_way(way)):
                self._cleared.discard(ARRIVAL[way])
                return found.danger, f"The {way} arrival signal was cleared by hand. {found.text}"
        return None

    def _forced(self, cleared: list[SensorName]) -> tuple[Danger, str] | None:
        for name in cleared:
            if self._is_red_on_the_pc(name):
                byte = hexed(self._equipment.card.latch)
                account = f"{byte} cleared the {spoken(name)} signal, which the PC had at red."
                return dangers.SIGNAL_FORCED, account
        return None

    def _snatched(self, put_back: list[SensorName]) -> tuple[Danger, str] | None:
        traffic, now_ms = self._equipment.traffic, self._timeline.now_ms
        if traffic is None:
            return None
        for name in put_back:
            way = direction_of(name)
            signal_m = ARRIVAL_SIGNAL_M if name == ARRIVAL[way] else DEPARTURE_SIGNAL_M
            for journey in traffic.journeys.values():
                is_facing = journey.train.direction == way and journey.passed_m < signal_m
                if is_facing and journey.must_pass(signal_m, now_ms) and not self._emergency(name):
                    return dangers.SIGNAL_SNATCHED, (
                        f"The {spoken(name)} signal was put back when {journey.train.number} was "
                        "too near to stop, and its way was clear."
                    )
        return None

    def _emergency(self, signal: SensorName) -> bool:
        """A signal may always be put back where there is a reason to stop the train."""
        traffic, way = self._equipment.traffic, direction_of(signal)
        return (
            self._is_red_on_the_pc(signal)
            or (signal == ARRIVAL[way] and self._in_the_way(way) is not None)
            or (traffic is not None and any(each.wrecked for each in traffic.journeys.values()))
        )

    def _reach_sensor(self, journey: Journey, sensor: SensorName) -> None:
        way = journey.train.direction
        if sensor == ARRIVAL[way] and self._in_the_way(way):
            self._warned_of.add(journey)

    def _pass_signal(self, journey: Journey, signal: SensorName) -> None:
        was_warned = journey in self._warned_of
        self._warned_of.discard(journey)
        if was_warned and self._is_green_by_hand(signal) and (found := self._obstruction(journey)):
            self._cleared.discard(signal)
            account = f"The {spoken(signal)} signal was left green for {journey.train.number}."
            self._timeline.endanger(found.danger, f"{account} {found.text}")

    def _is_red_on_the_pc(self, signal: SensorName) -> bool:
        equipment = self._equipment
        return equipment.computer.state != "none" and signal not in equipment.controller.greens

    def _is_green_by_hand(self, signal: SensorName) -> bool:
        equipment = self._equipment
        return signal in self._cleared & equipment.card.greens - equipment.controller.greens

    def _in_the_way(self, way: Direction) -> Obstruction | None:
        """What the train that is in sight of an arrival signal would meet beyond it."""
        traffic = self._equipment.traffic
        journey = traffic.approaching(way) if traffic else None
        return self._obstruction(journey) if journey else None

    def _obstruction(self, journey: Journey) -> Obstruction | None:
        equipment, traffic = self._equipment, self._equipment.traffic
        assert traffic is not None
        platform = traffic.bound_for(journey)
        there = [other for other in traffic.at_platform(platform) if other is not journey]
        promised = [
            other
            for way in DIRECTIONS
            if ARRIVAL[way] in equipment.card.greens and (other := traffic.approaching(way))
            if other is not journey and traffic.bound_for(other) == platform
        ]
        return obstruction_at(platform, there, promised, equipment.controller.blocked)
