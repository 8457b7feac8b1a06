"""The stretch of line that a signal reads over."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from simulators.lever_frame.interlocking.table import Position
from simulators.lever_frame.track.plan import Plan, Reading, Signal, Span, Turnout, Way


@dataclass(frozen=True)
class Route:
    """`ways` and `spans` pair up, and so do `turnouts` and `points`, in the order they are met."""

    signal: Signal
    ways: tuple[Way, ...]
    spans: tuple[Span, ...]
    turnouts: tuple[Turnout, ...]
    points: tuple[tuple[int, Position], ...]

    def distance_m(self, track: str, at_m: float) -> float:
        """How far a spot on the route is from the start of its first way."""
        index = [way.track.name for way in self.ways].index(track)
        return sum(way.track.length_m for way in self.ways[:index]) + self.ways[index].along(at_m)

    def way_into(self, turnout: Turnout) -> Way:
        return next(way for way in self.ways if way.far_end == turnout.at)


def route_from(plan: Plan, signal: Signal, lies: Mapping[int, Position]) -> Route:
    """From a signal to the next stop signal. Facing points are taken as they are set."""
    return _route(plan, signal.lever, tuple(n for n, lie in lies.items() if lie == "reversed"))


@lru_cache(maxsize=4096)
def _route(plan: Plan, lever: int, reversed_points: tuple[int, ...]) -> Route:
    signal, lies = plan.signal[lever], lies_with(plan, reversed_points)
    first = Way(plan.track[signal.track], signal.forward)
    ways: list[Way] = []
    spans: list[Span] = []
    turnouts: list[Turnout] = []
    points: list[tuple[int, Position]] = []
    for way, _ in plan.ahead(first, lies):
        from_m = way.along(signal.at_m) if way == first else 0
        stops = [m for m, arms in plan.posts_facing(way) if m > from_m and arms[0].kind == "stop"]
        ways.append(way)
        spans.append(Span.along(way, from_m, stops[0] if stops else way.track.length_m))
        if stops:
            break
        if turnout := plan.turnout_at.get(way.far_end):
            trailing: Position = "normal" if way.track.name == turnout.normal else "reversed"
            facing = way.track.name == turnout.toe
            turnouts.append(turnout)
            points.append((turnout.lever, lies[turnout.lever] if facing else trailing))
    return Route(signal, tuple(ways), tuple(spans), tuple(turnouts), tuple(points))


def lies_with(plan: Plan, reversed_points: Container[int]) -> dict[int, Position]:
    return {t.lever: "reversed" if t.lever in reversed_points else "normal" for t in plan.turnouts}


def intended(plan: Plan, signal: Signal, reading: Reading) -> Route:
    return route_from(plan, signal, lies_with(plan, reading.reversed))


def arm_for(plan: Plan, arms: Sequence[Signal], clear: Container[int], goal: str) -> Signal:
    """The arm of a post that speaks to a driver: one that is clear, or else the one they need."""
    if len(arms) == 1:
        return arms[0]
    return min(arms, key=lambda arm: (arm.lever not in clear, not _leads_to(plan, arm.lever, goal)))


@lru_cache(maxsize=4096)
def _leads_to(plan: Plan, lever: int, goal: str) -> bool:
    signal = plan.signal[lever]
    return any(plan.way_to(intended(plan, signal, each).ways[-1], 0, goal) for each in signal.reads)
