"""A station's timetable: its trains, its platforms, and where the trains clash."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import msgspec

from simulators.kernel.errors import InputError
from simulators.kernel.events import Schema

MOST_TRAINS = 2000
MOST_PLATFORMS = 30
# A feed's trip id serves as the number where there is no other, and some are very long.
LONGEST_NUMBER = 255
LONGEST_NAME = 80
LONGEST_PLATFORM = 12
DAY_S = 24 * 3600
# A platform is needed this long between one train's departure and the next one's arrival.
REOCCUPATION_S = 90
# One train must be in its platform before the next may approach on the same line.
HEADWAY_S = 60

Direction = Literal["up", "down"]
DIRECTIONS: tuple[Direction, ...] = ("up", "down")
# The panel joins numbers and platforms with commas.
LABEL = r"^[^,\x00-\x1f]+\Z"
Number = Annotated[str, msgspec.Meta(pattern=LABEL, max_length=LONGEST_NUMBER)]
Platform = Annotated[str, msgspec.Meta(pattern=LABEL, max_length=LONGEST_PLATFORM)]
# A service day runs on past midnight, to 47:59:59.
TimeOfDay = Annotated[str, msgspec.Meta(pattern=r"^([0-3]?[0-9]|4[0-7])(:[0-5][0-9]){1,2}\Z")]


def seconds_of(time: str) -> int:
    hours, minutes, seconds = f"{time}:0".split(":")[:3]
    return int(hours) * 3600 + int(minutes) * 60 + int(seconds)


def full_time(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def short_time(seconds: int) -> str:
    """10:30, with the seconds only if there are any."""
    return full_time(seconds).removesuffix(":00")


class Train(Schema, frozen=True):
    """One line of a timetable. A train with no stay runs through without stopping."""

    number: Number
    direction: Direction
    platform: Platform
    arrival: TimeOfDay
    stay_s: Annotated[int, msgspec.Meta(ge=0, le=DAY_S)]
    name: Annotated[str, msgspec.Meta(pattern=r"^[^\x00]*\Z", max_length=LONGEST_NAME)] = ""

    @property
    def stops(self) -> bool:
        return self.stay_s > 0

    @property
    def arrival_s(self) -> int:
        return seconds_of(self.arrival)

    @property
    def departure_s(self) -> int:
        return self.arrival_s + self.stay_s

    @property
    def title(self) -> str:
        return f"{self.number} {self.name}".strip()


Trains = Annotated[tuple[Train, ...], msgspec.Meta(max_length=MOST_TRAINS)]

TIMETABLES = {
    # Table 1 of Chowdhry, Memon, Makhdoom and Gautam's paper.
    "table-1": (
        Train("145dw", "down", "1", "10:05", 0, "Quetta Express"),
        Train("139up", "up", "3", "10:30", 180, "Shalimar Express"),
        Train("163dw", "down", "1", "10:50", 300, "Awami Express"),
        Train("150up", "up", "3", "12:30", 300, "Tezrow"),
    )
}


def definition_of(name: str) -> list[dict[str, Any]]:
    """A built-in timetable as a scenario would list it."""
    return [msgspec.to_builtins(train) for train in TIMETABLES[name]]


def in_order(trains: Iterable[Train]) -> tuple[Train, ...]:
    """The trains by arrival. Raises InputError if one station could not work them."""
    ordered = tuple(sorted(trains, key=lambda train: train.arrival_s))
    if len(ordered) > MOST_TRAINS:
        raise InputError(f"The timetable is over the limit of {MOST_TRAINS:,} trains.")
    numbers: set[str] = set()
    for train in ordered:
        if train.number in numbers:
            raise InputError(f"Two trains have the number {train.number}. Give each its own.")
        numbers.add(train.number)
    platforms_of(ordered)
    return ordered


def platforms_of(trains: Iterable[Train], spare: Iterable[str] = ()) -> tuple[str, ...]:
    """Every platform named, in the order people count them: 2, 2A, 10."""
    names = {train.platform for train in trains} | set(spare)
    if len(names) > MOST_PLATFORMS:
        raise InputError(f"There are {len(names)} platforms, over the limit of {MOST_PLATFORMS}.")
    return tuple(
        sorted(names, key=lambda name: (re.sub(r"\d+", lambda n: n[0].zfill(12), name), name))
    )


@dataclass(frozen=True)
class Clash:
    """`train` cannot keep its time because of `other`, which is booked no later."""

    train: str
    other: str
    text: str


def clashes(trains: Sequence[Train]) -> Iterator[Clash]:
    """The clashes in a timetable that is in order of arrival."""
    last_to_leave: dict[str, Train] = {}
    last_on_line: dict[Direction, Train] = {}
    for train in trains:
        there, ahead = last_to_leave.get(train.platform), last_on_line.get(train.direction)
        due = f"{train.number} is due at {short_time(train.arrival_s)}"
        if there and (gap_s := train.arrival_s - there.departure_s) < REOCCUPATION_S:
            cause = (
                f"while {there.number} has platform {train.platform} "
                f"until {short_time(there.departure_s)}"
                if gap_s < 0
                else f"{gap_s} s after {there.number} leaves platform {train.platform}; "
                f"a platform needs {REOCCUPATION_S} s between trains"
            )
            yield Clash(train.number, there.number, f"{due}, {cause}.")
        elif ahead and (gap_s := train.arrival_s - ahead.arrival_s) < HEADWAY_S:
            cause = f"{gap_s} s behind {ahead.number} on the {train.direction} line"
            yield Clash(train.number, ahead.number, f"{due}, {cause}; trains need {HEADWAY_S} s.")
        if there is None or train.departure_s > there.departure_s:
            last_to_leave[train.platform] = train
        last_on_line[train.direction] = train
