"""Platforms for trains that come without one."""

from collections.abc import Sequence
from itertools import count

from msgspec.structs import replace

from simulators.station.trains.timetable import DIRECTIONS, REOCCUPATION_S, Train


def allot_platforms(trains: Sequence[Train]) -> list[Train]:
    """Give each direction as few new platforms as let its trains in without a clash."""
    taken = {train.platform for train in trains}
    names = (str(number) for number in count(1) if str(number) not in taken)
    allotted = sorted(trains, key=lambda train: train.arrival_s)
    for direction in DIRECTIONS:
        free_s: dict[str, int] = {}
        for place, train in enumerate(allotted):
            if train.direction == direction and not train.platform:
                free = (name for name, from_s in free_s.items() if from_s <= train.arrival_s)
                name = next(free, None) or next(names)
                free_s[name] = train.departure_s + REOCCUPATION_S
                allotted[place] = replace(train, platform=name)
    return allotted
