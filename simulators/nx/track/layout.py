"""A layout as it is written: signals, switches and ends, and the tracks that join them."""

from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Name, Schema

FORMAT = 1
MOST_OF_A_KIND = 4000
FASTEST_KMH = 120

Lie = Literal["normal", "reversed"]
Id = Annotated[str, msgspec.Meta(min_length=1, max_length=60, pattern=r"^[^:]*$")]
Coordinate = Annotated[float, msgspec.Meta(ge=-1e6, le=1e6)]
Point = tuple[Coordinate, Coordinate]
Metres = Annotated[float, msgspec.Meta(ge=1, le=100_000)]
TrainLength = Annotated[float, msgspec.Meta(ge=10, le=1000)]
Speed = Annotated[float, msgspec.Meta(ge=5, le=FASTEST_KMH)]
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
