"""A timetable made ready to work, and shared between every run that uses it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from simulators.kernel.errors import InputError, OutOfRangeError, one_of
from simulators.station.scenario import Scenario
from simulators.station.trains.timetable import (
    TIMETABLES,
    Train,
    in_order,
    platforms_of,
    seconds_of,
)

LEAD_IN_S = 180


@dataclass(frozen=True)
class Bookings:
    trains: tuple[Train, ...]
    by_number: Mapping[str, Train]
    # From the top of the diagram, which is the up side, to the bottom.
    platforms: tuple[str, ...]
    # The time of day at which the run begins.
    start_s: int
    # When each train is booked to arrive, on the run's own clock.
    due_ms: Mapping[str, int]

    def train(self, number: str) -> Train:
        if number not in self.by_number:
            raise OutOfRangeError(f"There is no train {number} in the timetable.")
        return self.by_number[number]

    def check_platform(self, name: str) -> None:
        if name not in self.platforms:
            raise OutOfRangeError(
                f"There is no platform {name}. The platforms are: {one_of(self.platforms)}."
            )


def bookings_for(scenario: Scenario) -> Bookings:
    trains = scenario.timetable
    if isinstance(trains, str):
        if trains not in TIMETABLES:
            raise InputError(
                f"There is no built-in timetable {trains!r:.80}. Built in: {one_of(TIMETABLES)}."
            )
        trains = TIMETABLES[trains]
    return _bookings(trains, scenario.platforms, scenario.starts_at)


@lru_cache(maxsize=64)
def _bookings(listed: tuple[Train, ...], spare: tuple[str, ...], starts_at: str | None) -> Bookings:
    trains = in_order(listed)
    if not trains:
        raise InputError("The timetable has no trains.")
    platforms = platforms_of(trains, spare)
    middle = (len(platforms) - 1) / 2
    up_side_last = sum(
        (platforms.index(train.platform) - middle) * (1 if train.direction == "up" else -1)
        for train in trains
    )
    start_s = seconds_of(starts_at) if starts_at else (trains[0].arrival_s - LEAD_IN_S) // 60 * 60
    trains = tuple(train for train in trains if train.arrival_s >= start_s)
    if not trains:
        raise InputError(f"No train arrives at or after {starts_at}.")
    return Bookings(
        trains,
        {train.number: train for train in trains},
        platforms[::-1] if up_side_last > 0 else platforms,
        start_s,
        {train.number: (train.arrival_s - start_s) * 1000 for train in trains},
    )
