"""Where a driver must next stop."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from simulators.lever_frame.equipment.electrics import Electrics
from simulators.lever_frame.track.plan import Plan, Span
from simulators.lever_frame.track.route import arm_for
from simulators.lever_frame.trains.train import Train

STOP_SHORT_M = 8


@dataclass(frozen=True)
class Stop:
    at_m: float
    reason: Literal["signal", "place", "buffers", "train"]
    signal: int | None = None


def next_stop(
    plan: Plan,
    electrics: Electrics,
    train: Train,
    passed_m: float,
    goal: str,
    standing: Sequence[Span],
    head_m: float | None = None,
) -> Stop | None:
    """The nearest reason to stop, or None if the line is clear to its end.

    Signals up to `passed_m` are behind the driver. `standing` is the vehicles that the driver
    is looking out for, which is none unless the movement is a shunt. Those that are wholly
    behind `head_m` are not in the way.
    """
    from_m = passed_m if head_m is None else head_m

    def stops() -> Iterator[Stop]:
        first, origin_m = train.path[-1]
        place = plan.place.get(goal)
        for way, distance_m in plan.ahead(first, electrics.lies()):
            begins_m = origin_m + distance_m
            for at_m, arms in plan.posts_facing(way):
                signal = arm_for(plan, arms, electrics.clear, goal)
                on = signal.kind != "distant" and signal.lever not in electrics.clear
                if on and begins_m + at_m > passed_m:
                    yield Stop(begins_m + at_m - STOP_SHORT_M, "signal", signal.lever)
            if place and place.track == way.track.name:
                yield Stop(begins_m + way.along(place.at_m) + train.stock.length_m / 2, "place")
            for span in standing:
                near_m, far_m = sorted((way.along(span.low_m), way.along(span.high_m)))
                if span.track == way.track.name and begins_m + far_m > from_m:
                    yield Stop(begins_m + near_m - STOP_SHORT_M, "train")
            if not plan.onward(way) and way.far_end not in plan.end_at:
                yield Stop(begins_m + way.track.length_m - STOP_SHORT_M, "buffers")

    return min(stops(), key=lambda stop: stop.at_m, default=None)
