"""The stretch of line that a signal reads over."""

from collections.abc import Mapping
from dataclasses import dataclass

from simulators.lever_frame.plan import Plan, Signal, Way
from simulators.lever_frame.table import Position


@dataclass(frozen=True)
class Span:
    """Part of a track, in metres from the track's start."""

    track: str
    low_m: float
    high_m: float

    @staticmethod
    def along(way: Way, from_m: float, to_m: float) -> "Span":
        return Span(way.track.name, *sorted((way.along(from_m), way.along(to_m))))

    def overlaps(self, other: "Span") -> bool:
        return self.track == other.track and self.low_m < other.high_m and other.low_m < self.high_m


@dataclass(frozen=True)
class Route:
    spans: tuple[Span, ...]
    points: tuple[tuple[int, Position], ...]


def route_from(plan: Plan, signal: Signal, lies: Mapping[int, Position]) -> Route:
    """From a signal to the next stop signal. Facing points are taken as they are set."""
    first = Way(plan.track[signal.track], signal.forward)
    spans: list[Span] = []
    points: list[tuple[int, Position]] = []
    for way, _ in plan.ahead(first, lies):
        from_m = way.along(signal.at_m) if way == first else 0
        for at_m, other in plan.signals_facing(way):
            if at_m > from_m and other.kind == "stop":
                return Route((*spans, Span.along(way, from_m, at_m)), tuple(points))
        spans.append(Span.along(way, from_m, way.track.length_m))
        if turnout := plan.turnout_at.get(way.far_end):
            trailing: Position = "normal" if way.track.name == turnout.normal else "reversed"
            facing = way.track.name == turnout.toe
            points.append((turnout.lever, lies[turnout.lever] if facing else trailing))
    return Route(tuple(spans), tuple(points))
