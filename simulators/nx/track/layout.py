"""A layout as it is written: signals, switches and ends, and the tracks that join them."""

from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Name, Schema

FORMAT = 1
MOST_OF_A_KIND = 4000
MOST_CALLS = 50
FASTEST_KMH = 120

Lie = Literal["normal", "reversed"]
Id = Annotated[str, msgspec.Meta(min_length=1, max_length=60, pattern=r"^[^:]*$")]
Coordinate = Annotated[float, msgspec.Meta(ge=-1e6, le=1e6)]
Point = tuple[Coordinate, Coordinate]
Metres = Annotated[float, msgspec.Meta(ge=1, le=100_000)]
TrainLength = Annotated[float, msgspec.Meta(ge=10, le=1000)]
Speed = Annotated[float, msgspec.Meta(ge=5, le=FASTEST_KMH)]
TrainName = Annotated[str, msgspec.Meta(min_length=1, max_length=12)]
# Hours from 24 on are the next day.
TimeOfDay = Annotated[
    str, msgspec.Meta(pattern=r"^([0-3]?[0-9]|4[0-7]):[0-5][0-9](:[0-5][0-9])?\Z")
]
MANY = msgspec.Meta(max_length=MOST_OF_A_KIND)
FEWER = msgspec.Meta(max_length=1000)


class Part(Schema, frozen=True, omit_defaults=True):
    pass


class Joint(Part, frozen=True):
    """Where two tracks meet end to end."""

    id: Id
    at: Point


class End(Part, frozen=True):
    """Where the line runs off the panel, or stops at a buffer."""

    id: Id
    at: Point
    buffer: bool = False
    name: Name | None = None


class Signal(Part, frozen=True):
    """It faces a train on the track joined to its `rear`."""

    id: Id
    at: Point
    name: Name | None = None
    plant: Name | None = None


class Switch(Part, frozen=True):
    """Switches with the same `key` move together, as the two ends of a crossover do."""

    id: Id
    at: Point
    key: Id | None = None
    circuit: Name | None = None
    length_m: Metres = 30
    reversed_kmh: Speed = 40
    crosses: Annotated[tuple[Id, ...], msgspec.Meta(max_length=20)] = ()
    plant: Name | None = None


class Track(Part, frozen=True):
    """`from` and `to` each name a joint, an end, or a side such as `2R:rear` or `5:common`."""

    id: Id
    start: Name = msgspec.field(name="from")
    to: Name
    length_m: Metres
    via: Annotated[tuple[Point, ...], msgspec.Meta(max_length=20)] = ()
    circuit: Name | None = None
    speed_kmh: Speed | None = None
    crosses: Annotated[tuple[Id, ...], msgspec.Meta(max_length=20)] = ()
    hidden: bool = False
    plant: Name | None = None


class Label(Part, frozen=True):
    text: Name
    at: Point


class Platform(Part, frozen=True):
    corners: tuple[Point, Point]


class Flow(Part, frozen=True):
    """A journey that generated trains make, and its share of those going that way."""

    start: Id
    to: Id
    way: Literal["departing", "arriving"]
    share: Annotated[int, msgspec.Meta(ge=1, le=100)] = 1


class BookedCall(Part, frozen=True):
    """A track on a service's way. If the train `stops` there, it stays at least `until` a time."""

    track: Id
    stops: bool = True
    until: TimeOfDay | None = None


class BookedService(Part, frozen=True):
    """One journey of the layout's own timetable, from an end or a signal to an end."""

    name: TrainName
    start: Id
    to: Id
    at: TimeOfDay
    calls: Annotated[tuple[BookedCall, ...], msgspec.Meta(max_length=MOST_CALLS)] = ()
    # The service that the same train works next, from the buffer where this one ends.
    forms: TrainName | None = None
    length_m: TrainLength | None = None
    speed_kmh: Speed = FASTEST_KMH


class Layout(Part, frozen=True):
    format: Literal[1]
    name: Name
    tracks: Annotated[tuple[Track, ...], MANY]
    signals: Annotated[tuple[Signal, ...], FEWER] = ()
    switches: Annotated[tuple[Switch, ...], FEWER] = ()
    ends: Annotated[tuple[End, ...], FEWER] = ()
    joints: Annotated[tuple[Joint, ...], MANY] = ()
    labels: Annotated[tuple[Label, ...], MANY] = ()
    platforms: Annotated[tuple[Platform, ...], MANY] = ()
    flows: Annotated[tuple[Flow, ...], msgspec.Meta(max_length=200)] = ()
    speed_kmh: Speed = 70
    train_length_m: TrainLength = 100
    services: Annotated[tuple[BookedService, ...], MANY] = ()
    # How much track beyond a route's exit signal is kept clear, and for how long after the train
    # has reached the last circuit before that signal.
    overlap_m: Annotated[float, msgspec.Meta(ge=0, le=1000)] = 0
    overlap_release_s: Annotated[float, msgspec.Meta(ge=10, le=900)] = 60
    flank_protection: bool = False


def seconds_of(time_of_day: str) -> int:
    hours, minutes, *seconds = map(int, time_of_day.split(":"))
    return hours * 3600 + minutes * 60 + sum(seconds)


def time_of_day(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
