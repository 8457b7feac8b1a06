"""How a train is driven over a row of legs with speed limits."""

import math
from collections.abc import Sequence
from functools import lru_cache

from simulators.kernel.motion import Motion, Performance, Phase, drive
from simulators.nx.track.legs import Leg
from simulators.nx.track.plan import Way

MULTIPLE_UNIT = Performance(accel_mps2=0.6, brake_mps2=0.7, emergency_mps2=1.2)
STAND_OFF_M = 5
# A train is taken to be at a mark when it is this near.
NEAR_M = 0.001


def braking_m(speed_mps: float) -> float:
    return speed_mps * speed_mps / (2 * MULTIPLE_UNIT.brake_mps2)


def speed_to_stop_in(room_m: float) -> float:
    return math.sqrt(2 * MULTIPLE_UNIT.brake_mps2 * max(room_m, 0))


def stand_at(last: Leg, end_m: float) -> float:
    """Where a driver stops for a signal or a buffer at the end of a leg."""
    return end_m - min(STAND_OFF_M, last.length_m / 2)


def run_over(
    now: Phase,
    legs: Sequence[Leg],
    start_m: float,
    length_m: float,
    top_mps: float,
    stop_m: float | None,
) -> tuple[Motion, float | None]:
    """The motion from now, and where the head will be when a limit makes it need planning again.

    A limit holds from when the head reaches it until the tail has left it.
    """
    head_m = now.start_m + NEAR_M
    again_m = None
    for leg in legs:
        end_m = start_m + leg.length_m
        if leg.limit_mps <= top_mps and end_m + length_m > head_m:
            if start_m <= head_m:
                top_mps, again_m = leg.limit_mps, end_m + length_m
            elif leg.limit_mps < top_mps:
                # Braking for a lower limit is braking for a stop a little way beyond it.
                aim_m = start_m + braking_m(leg.limit_mps)
                stop_m = aim_m if stop_m is None else min(stop_m, aim_m)
                again_m = start_m if again_m is None else min(again_m, start_m)
            elif again_m == start_m + length_m:
                # The limit now in force runs on over this leg.
                again_m = end_m + length_m
        start_m = end_m
    return drive(now, MULTIPLE_UNIT, top_mps, stop_m), again_m


def entry_speed_mps(run_in: Sequence[Leg], top_mps: float) -> float:
    """Slow enough to stop at the first signal."""
    room_m = stand_at(run_in[-1], sum(leg.length_m for leg in run_in))
    return min(top_mps, speed_to_stop_in(room_m) * 0.9, *(leg.limit_mps for leg in run_in))


@lru_cache(maxsize=4096)
def clear_run_ms(
    way: Way, length_m: float, top_mps: float, start_m: float, speed_mps: float, to_buffer: bool
) -> int:
    """How long a journey takes with every signal clear: the measure of delay."""
    legs = [leg for route in way for leg in route.legs]
    end_m = sum(leg.length_m for leg in legs)
    stop_m = stand_at(legs[-1], end_m) if to_buffer else None
    now = Phase(0, start_m, speed_mps, 0)
    while True:
        motion, again_m = run_over(now, legs, 0, length_m, top_mps, stop_m)
        due_ms = motion.reaches_ms(again_m) if again_m is not None and again_m < end_m else None
        if due_ms is None:
            left_ms = None if to_buffer else motion.reaches_ms(end_m + length_m)
            return left_ms or round(motion.phases[-1].start_ms)
        now = motion.at(due_ms)
