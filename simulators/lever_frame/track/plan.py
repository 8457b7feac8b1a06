"""A track plan. Coordinates are metres, so the diagram and the distances always agree."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Name, Schema
from simulators.lever_frame.interlocking.table import Number, Position

HALF_A_ROAD_M = 14
FARTHEST_M = 20_000

# A whole number stays whole, so that a plan read from data is drawn exactly as it was written.
Metres = (
    Annotated[int, msgspec.Meta(ge=-FARTHEST_M, le=FARTHEST_M)]
    | Annotated[float, msgspec.Meta(ge=-FARTHEST_M, le=FARTHEST_M)]
)
Point = tuple[Metres, Metres]
A_FEW = msgspec.Meta(max_length=8)
SOME = msgspec.Meta(max_length=40)


class Track(Schema, frozen=True, dict=True):
    """Straight track. Tracks join where their ends share a point."""

    name: Name
    start: Point
    end: Point

    @cached_property
    def length_m(self) -> float:
        across, down = self.end[0] - self.start[0], self.end[1] - self.start[1]
        return math.sqrt(across * across + down * down)

    def point(self, at_m: float) -> Point:
        (x, y), share = self.start, at_m / self.length_m
        return x + (self.end[0] - x) * share, y + (self.end[1] - y) * share

    def span_about(self, x: float, reach_m: float) -> "Span":
        at_m = (x - self.start[0]) / (self.end[0] - self.start[0]) * self.length_m
        return Span(self.name, at_m - reach_m, at_m + reach_m)


@dataclass(frozen=True)
class Way:
    """A track, taken in one direction."""

    track: Track
    forward: bool

    @property
    def far_end(self) -> Point:
        return self.track.end if self.forward else self.track.start

    @property
    def written(self) -> str:
        """As a panel names it."""
        return f"{self.track.name}{'+' if self.forward else '-'}"

    def along(self, at_m: float) -> float:
        """A distance from the track's start as a distance along this way, or the converse."""
        return at_m if self.forward else self.track.length_m - at_m

    def turned(self) -> "Way":
        return Way(self.track, not self.forward)


class Turnout(Schema, frozen=True):
    """One end of a set of points. A crossover is two, worked by one lever.

    `lock` is the lever of its facing point lock, which is bolted while that lever is reversed.
    """

    lever: Number
    at: Point
    toe: Name
    normal: Name
    reversed: Name
    lock: Number | None = None

    def leg(self, lie: Position) -> str:
        return self.normal if lie == "normal" else self.reversed


class Reading(Schema, frozen=True):
    """A route that a signal is meant for. Facing points not in `reversed` lie normal."""

    to: Name
    reversed: Annotated[tuple[Number, ...], A_FEW] = ()


class Signal(Schema, frozen=True):
    """Signals at one spot share a post. `doll` is -1 for an arm on its left, 1 on its right."""

    lever: Number
    kind: Literal["distant", "stop", "shunt"]
    track: Name
    at_m: Metres
    forward: bool
    reads: Annotated[tuple[Reading, ...], A_FEW] = ()
    # The stop signals that a distant promises are clear.
    repeats: Annotated[tuple[Number, ...], A_FEW] = ()
    doll: Literal[-1, 0, 1] = 0


@dataclass(frozen=True)
class Span:
    """Part of a track, in metres from the track's start."""

    track: str
    low_m: float
    high_m: float

    @staticmethod
    def along(way: Way, from_m: float, to_m: float) -> "Span":
        return Span(way.track.name, *sorted((way.along(from_m), way.along(to_m))))

    @property
    def middle_m(self) -> float:
        return (self.low_m + self.high_m) / 2

    def overlaps(self, other: "Span") -> bool:
        return self.track == other.track and self.low_m < other.high_m and other.low_m < self.high_m


class Fouling(Schema, frozen=True):
    """Two tracks that cross or interlace: within `reach_m` of `at`, there is room for one train."""

    tracks: tuple[Name, Name]
    at: Point
    reach_m: Metres = 14


class LevelCrossing(Schema, frozen=True):
    """A road over `tracks` at `x`. With `gates` reversed it is shut, and `lock` holds it so."""

    gates: Number
    lock: Number
    x: Metres
    tracks: Annotated[tuple[Name, ...], msgspec.Meta(min_length=1, max_length=8)]


class Place(Schema, frozen=True):
    """Where a train may be sent to stand: its middle stops here."""

    name: Name
    label: Name
    track: Name
    at_m: Metres


class LineEnd(Schema, frozen=True):
    """Where the line leaves the diagram. Any other loose end is a buffer stop."""

    name: Name
    at: Point
    entry: bool
    # On a single line, trains also leave by an entry.
    single_line: bool = False


class PlanParts(Schema, frozen=True):
    """A track plan as it is written down."""

    tracks: Annotated[tuple[Track, ...], msgspec.Meta(min_length=1, max_length=100)]
    turnouts: Annotated[tuple[Turnout, ...], SOME] = ()
    signals: Annotated[tuple[Signal, ...], SOME] = ()
    ends: Annotated[tuple[LineEnd, ...], SOME] = ()
    places: Annotated[tuple[Place, ...], SOME] = ()
    labels: Annotated[tuple[tuple[Name, Point], ...], SOME] = ()
    platforms: Annotated[tuple[tuple[Point, Point], ...], SOME] = ()
    foulings: Annotated[tuple[Fouling, ...], A_FEW] = ()
    crossings: Annotated[tuple[LevelCrossing, ...], A_FEW] = ()
    # Where the box's name is written.
    title_at: Point = (640, -72)


class Plan(PlanParts, frozen=True, eq=False, dict=True):
    """A track plan in use. It is equal only to itself, which makes it a cheap key for caches."""

    @cached_property
    def track(self) -> dict[str, Track]:
        return {track.name: track for track in self.tracks}

    @cached_property
    def turnout_at(self) -> dict[Point, Turnout]:
        return {turnout.at: turnout for turnout in self.turnouts}

    @cached_property
    def end_at(self) -> dict[Point, LineEnd]:
        return {end.at: end for end in self.ends}

    @cached_property
    def place(self) -> dict[str, Place]:
        return {place.name: place for place in self.places}

    @cached_property
    def signal(self) -> dict[int, Signal]:
        return {signal.lever: signal for signal in self.signals}

    @cached_property
    def fouls(self) -> list[tuple[Span, Span]]:
        """Each span that fouls another, with that other. Both orders are listed."""
        pairs = [
            [self.track[name].span_about(each.at[0], each.reach_m) for name in each.tracks]
            for each in self.foulings
        ]
        return [pair for one, other in pairs for pair in ((one, other), (other, one))]

    @cached_property
    def roads(self) -> list[tuple[Span, LevelCrossing]]:
        return [
            (self.track[name].span_about(crossing.x, HALF_A_ROAD_M), crossing)
            for crossing in self.crossings
            for name in crossing.tracks
        ]

    @cached_property
    def _leaving(self) -> dict[Point, list[Way]]:
        ways: dict[Point, list[Way]] = {}
        for track in self.tracks:
            ways.setdefault(track.start, []).append(Way(track, True))
            ways.setdefault(track.end, []).append(Way(track, False))
        return ways

    @cached_property
    def _posts(self) -> dict[tuple[str, bool], list[tuple[float, list[Signal]]]]:
        found: dict[tuple[str, bool], dict[float, list[Signal]]] = {}
        for signal in self.signals:
            at_m = Way(self.track[signal.track], signal.forward).along(signal.at_m)
            found.setdefault((signal.track, signal.forward), {}).setdefault(at_m, []).append(signal)
        return {way: [(at_m, each[at_m]) for at_m in sorted(each)] for way, each in found.items()}

    def leaving(self, point: Point) -> list[Way]:
        return self._leaving[point]

    def fouled_by(self, spans: Sequence[Span]) -> list[Span]:
        """These spans, and those of other tracks that a train on them would foul."""
        return [*spans, *(other for one, other in self.fouls if any(map(one.overlaps, spans)))]

    def onward(self, way: Way) -> list[Way]:
        """Every way on from the far end of this one, however the points lie."""
        return self._onward[way.track.name, way.forward]

    @cached_property
    def _onward(self) -> dict[tuple[str, bool], list[Way]]:
        ways = (Way(track, forward) for track in self.tracks for forward in (True, False))
        return {(way.track.name, way.forward): self._find_onward(way) for way in ways}

    def _find_onward(self, way: Way) -> list[Way]:
        others = [each for each in self.leaving(way.far_end) if each.track is not way.track]
        turnout = self.turnout_at.get(way.far_end)
        if turnout and way.track.name != turnout.toe:
            return [each for each in others if each.track.name == turnout.toe]
        return others

    def beyond(self, way: Way, lies: Mapping[int, Position]) -> Way | None:
        """The way on as the points lie, or None at a buffer stop or the end of the line."""
        ways = self.onward(way)
        if len(ways) > 1:
            turnout = self.turnout_at[way.far_end]
            ways = [each for each in ways if each.track.name == turnout.leg(lies[turnout.lever])]
        return ways[0] if ways else None

    def ahead(self, way: Way, lies: Mapping[int, Position]) -> Iterator[tuple[Way, float]]:
        """This way and those beyond it, each with its distance from the start of the first."""
        here: Way | None = way
        distance_m = 0.0
        for _ in self.tracks:
            if here is None:
                return
            yield here, distance_m
            distance_m += here.track.length_m
            here = self.beyond(here, lies)

    def posts_facing(self, way: Way) -> list[tuple[float, list[Signal]]]:
        """The arms of each signal post that faces a driver on this way, nearest first."""
        return self._posts.get((way.track.name, way.forward), [])

    def way_to(self, way: Way, from_m: float, goal: str) -> Way | None:
        """The way on which a train would reach a place or a line end without reversing."""
        place = self.place.get(goal)
        found = [way]
        for here in found:
            if place and place.track == here.track.name:
                if here != way or here.along(place.at_m) > from_m:
                    return here
            elif (end := self.end_at.get(here.far_end)) and end.name == goal:
                return here
            found += [each for each in self.onward(here) if each not in found]
        return None
