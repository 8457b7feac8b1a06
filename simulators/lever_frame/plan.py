"""A track plan. Coordinates are metres, so the diagram and the distances always agree."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from simulators.lever_frame.table import Position

Point = tuple[float, float]


@dataclass(frozen=True)
class Track:
    """Straight track. Tracks join where their ends share a point."""

    name: str
    start: Point
    end: Point

    @cached_property
    def length_m(self) -> float:
        across, down = self.end[0] - self.start[0], self.end[1] - self.start[1]
        return math.sqrt(across * across + down * down)


@dataclass(frozen=True)
class Way:
    """A track, taken in one direction."""

    track: Track
    forward: bool

    @property
    def far_end(self) -> Point:
        return self.track.end if self.forward else self.track.start

    def along(self, at_m: float) -> float:
        """A distance from the track's start as a distance along this way, or the converse."""
        return at_m if self.forward else self.track.length_m - at_m

    def turned(self) -> "Way":
        return Way(self.track, not self.forward)


@dataclass(frozen=True)
class Turnout:
    """One end of a set of points. A crossover is two, worked by one lever."""

    lever: int
    at: Point
    toe: str
    normal: str
    reversed: str

    def leg(self, lie: Position) -> str:
        return self.normal if lie == "normal" else self.reversed


@dataclass(frozen=True)
class Signal:
    lever: int
    kind: Literal["distant", "stop", "shunt"]
    track: str
    at_m: float
    forward: bool


@dataclass(frozen=True)
class Place:
    """Where a train may be sent to stand: its middle stops here."""

    name: str
    label: str
    track: str
    at_m: float


@dataclass(frozen=True)
class LineEnd:
    """Where the line leaves the diagram. Any other loose end is a buffer stop."""

    name: str
    at: Point
    entry: bool


@dataclass(frozen=True)
class Plan:
    tracks: tuple[Track, ...]
    turnouts: tuple[Turnout, ...]
    signals: tuple[Signal, ...]
    places: tuple[Place, ...]
    ends: tuple[LineEnd, ...]
    labels: tuple[tuple[str, Point], ...]
    platforms: tuple[tuple[Point, Point], ...]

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

    def leaving(self, point: Point) -> list[Way]:
        return [Way(t, t.start == point) for t in self.tracks if point in (t.start, t.end)]

    def onward(self, way: Way) -> list[Way]:
        """Every way on from the far end of this one, however the points lie."""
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

    def signals_facing(self, way: Way) -> list[tuple[float, Signal]]:
        facing = [s for s in self.signals if s.track == way.track.name and s.forward == way.forward]
        return sorted(((way.along(s.at_m), s) for s in facing), key=lambda pair: pair[0])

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
