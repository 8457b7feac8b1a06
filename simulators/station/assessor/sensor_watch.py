"""The dangers of misleading the PC while it signals real trains.

The PC knows only what its sensors tell it. Each count that it makes is compared with where the
trains really are, and a false or a missing one is a danger if the trainee brought it about.
"""

from simulators.kernel.dangers import Danger
from simulators.station import dangers
from simulators.station.assessor.hearing import HINDRANCES, Hearing
from simulators.station.equipment.routines import Routines
from simulators.station.equipment.wiring import Equipment
from simulators.station.scenario import (
    ARRIVAL,
    DEPARTURE,
    SENSORS,
    SensorName,
    direction_of,
    spoken,
)
from simulators.station.trains.journey import (
    ARRIVAL_SENSOR_M,
    DEPARTURE_SENSOR_M,
    DEPARTURE_SIGNAL_M,
    Journey,
)
from simulators.station.trains.timetable import DIRECTIONS, Direction
from simulators.station.trains.traffic import Traffic


class SensorWatch:
    def __init__(self, equipment: Equipment, traffic: Traffic, routines: Routines) -> None:
        self._equipment, self._traffic, self._routines = equipment, traffic, routines
        self._timeline = equipment.timeline
        self.hearing = Hearing(equipment)
        # The trains that have passed an arrival sensor, and that the PC has not counted.
        self._uncounted: dict[Direction, list[Journey]] = {way: [] for way in DIRECTIONS}
        # The switches whose next count is the trainee's.
        self._pressed: set[SensorName] = set()
        # The sensors whose coming train the trainee has counted already.
        self._anticipated: set[SensorName] = set()
        # For each sensor that has a train on it unheard, what the trainee did to the card.
        self._unheard: dict[SensorName, str] = {}
        # What the trainee did to the card and has been blamed for, so that it is raised once.
        self._blamed: set[str] = set()
        traffic.on_sensor_reached.append(self._reach)
        traffic.on_sensor_left = self._leave
        equipment.computer.on_routine = self._count

    def closing(self, sensor: SensorName) -> None:
        """Someone is about to close a switch."""
        (self._pressed.discard if self._timeline.is_scripted else self._pressed.add)(sensor)

    def start_afresh(self) -> None:
        """The lists have been corrected, so every train is counted and none is counted early."""
        self._anticipated.clear()
        for trains in self._uncounted.values():
            trains.clear()

    def dangers_left(self) -> list[tuple[Danger, str]]:
        running = self._equipment.running
        coming = [train.direction for train in running.to_come] if running else []
        for sensor in SENSORS:
            way = direction_of(sensor)
            sensor_m = ARRIVAL_SENSOR_M if sensor == ARRIVAL[way] else DEPARTURE_SENSOR_M
            is_needed = way in coming or any(
                each.train.direction == way and each.passed_m < sensor_m
                for each in self._traffic.journeys.values()
            )
            causes = [each for each in self.hearing.spoilt(sensor) if each not in self._blamed]
            if is_needed and causes:
                but = HINDRANCES[causes[0]]
                account = f"A train had still to pass the {spoken(sensor)} sensor, but {but}."
                return [(dangers.CARD_LEFT_UNFIT, account)]
        return []

    def _reach(self, journey: Journey, sensor: SensorName) -> None:
        self._pressed.discard(sensor)
        if sensor in self._anticipated:
            return
        is_arrival = sensor == ARRIVAL[journey.train.direction]
        if is_arrival:
            self._uncounted[journey.train.direction].append(journey)
        causes = [each for each in self.hearing.spoilt(sensor) if each != "level_triggered"]
        if causes and sensor not in self._traffic.failed:
            self._unheard[sensor] = causes[0]
            # It will take the green of the train ahead, however soon the PC hears of it.
            if is_arrival and sensor in self._equipment.card.greens:
                self._leave(journey, sensor)

    def _leave(self, journey: Journey, sensor: SensorName) -> None:
        self._anticipated.discard(sensor)
        if cause := self._unheard.pop(sensor, ""):
            passed = f"{journey.train.number} passed the {spoken(sensor)} sensor"
            account = f"{passed} while {HINDRANCES[cause]}."
            self._blame(cause, dangers.SENSOR_SILENCED, account)

    def _count(self, sensor: SensorName) -> None:
        """The PC is about to run a sensor's routine."""
        way, by_hand = direction_of(sensor), sensor in self._pressed
        is_repeated = self.hearing.is_trainees(sensor, "level_triggered")
        is_trainees = by_hand or sensor in self._anticipated
        self._pressed.discard(sensor)
        self._unheard.pop(sensor, None)
        if self._routines.unaccounted(sensor):
            return
        if sensor == ARRIVAL[way]:
            danger, account = dangers.FALSE_ARRIVAL, self._false_arrival(way, by_hand=by_hand)
        else:
            danger, account = dangers.FALSE_DEPARTURE, self._false_departure(way, by_hand=by_hand)
        if account and is_trainees:
            self._anticipated.discard(sensor)
            self._timeline.endanger(danger, account)
        elif account and is_repeated:
            self._blame("level_triggered", danger, f"{account} The 8259A was level-triggered.")

    def _false_arrival(self, way: Direction, *, by_hand: bool) -> str:
        uncounted, first = self._uncounted[way], self._traffic.first_in_line(way)
        counted = f"The PC counted {self._routines.expected[way][0].number} in"
        is_counted = first and first.passed_m >= ARRIVAL_SENSOR_M and first not in uncounted
        if first and is_counted and ARRIVAL[way] in self._routines.greens:
            return f"{counted} while {first.train.number}, counted already, was still running in."
        if uncounted:
            uncounted.pop()
            return ""
        is_about_to_pass = first and first.motion and first.passed_m < ARRIVAL_SENSOR_M
        if by_hand and is_about_to_pass and ARRIVAL[way] not in self._anticipated:
            self._anticipated.add(ARRIVAL[way])
            return ""
        return f"{counted}, but no train had passed the {way} arrival sensor uncounted."

    def _false_departure(self, way: Direction, *, by_hand: bool) -> str:
        traffic, platform = self._traffic, self._routines.ready[way][0].platform
        freed = f"The PC freed platform {platform}"
        if there := next(traffic.at_platform(platform), None):
            return f"{freed} while {there.train.number} was still there."
        coming = traffic.approaching(way)
        if (
            coming
            and ARRIVAL[way] in self._routines.greens
            and traffic.bound_for(coming) == platform
        ):
            return f"{freed} while {coming.train.number} was signalled into it."
        if by_hand and any(
            each.train.direction == way and DEPARTURE_SIGNAL_M <= each.passed_m < DEPARTURE_SENSOR_M
            for each in traffic.journeys.values()
        ):
            self._anticipated.add(DEPARTURE[way])
        return ""

    def _blame(self, cause: str, danger: Danger, account: str) -> None:
        if cause not in self._blamed:
            self._blamed.add(cause)
            self._timeline.endanger(danger, account)
