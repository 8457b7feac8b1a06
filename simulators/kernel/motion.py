"""A train's movement as a few phases of constant acceleration, so that nothing needs to tick.

Only arithmetic and square roots are used: IEEE 754 gives those the same result on every machine.
"""

import math
from dataclasses import dataclass

KMH = 1 / 3.6
# Less than this is rounding, not distance.
HAIR_M = 1e-6


@dataclass(frozen=True, slots=True)
class Phase:
    start_ms: float
    start_m: float
    speed_mps: float
    accel_mps2: float

    def after(self, seconds: float, accel_mps2: float) -> "Phase":
        """The phase that follows this one when it has lasted so long."""
        speed = self.speed_mps + self.accel_mps2 * seconds
        travelled_m = (self.speed_mps + speed) / 2 * seconds
        return Phase(
            self.start_ms + seconds * 1000, self.start_m + travelled_m, max(speed, 0), accel_mps2
        )


@dataclass(frozen=True, slots=True)
class Performance:
    accel_mps2: float
    brake_mps2: float
    emergency_mps2: float


@dataclass(frozen=True, slots=True)
class Motion:
    """The last phase has no acceleration and lasts for ever."""

    phases: tuple[Phase, ...]

    @staticmethod
    def steady(now_ms: int, at_m: float, speed_mps: float = 0) -> "Motion":
        return Motion((Phase(now_ms, at_m, speed_mps, 0),))

    def phase(self, at_ms: int) -> Phase:
        return next(phase for phase in reversed(self.phases) if phase.start_ms <= at_ms)

    def at(self, at_ms: int) -> Phase:
        """Position, speed and acceleration at a moment."""
        phase = self.phase(at_ms)
        then = phase.after((at_ms - phase.start_ms) / 1000, phase.accel_mps2)
        # Rounding could put its own start a hair after the moment asked for.
        return Phase(at_ms, then.start_m, then.speed_mps, then.accel_mps2)

    def is_moving(self, at_ms: int) -> bool:
        phase = self.phase(at_ms)
        return phase.speed_mps > 0 or phase.accel_mps2 > 0

    def next_change_ms(self, after_ms: int) -> int | None:
        return next((math.ceil(p.start_ms) for p in self.phases if p.start_ms > after_ms), None)

    def reaches_ms(self, mark_m: float) -> int | None:
        """The first whole millisecond at or past a mark, or None if the train stops short."""
        phase = next((p for p in reversed(self.phases) if p.start_m < mark_m), None)
        if phase is None:
            return math.ceil(self.phases[0].start_ms)
        distance_m = mark_m - phase.start_m
        square = phase.speed_mps * phase.speed_mps + 2 * phase.accel_mps2 * distance_m
        mean_speed = (phase.speed_mps + math.sqrt(max(square, 0))) / 2
        return math.ceil(phase.start_ms + distance_m / mean_speed * 1000) if mean_speed else None


def drive(start: Phase, train: Performance, top_mps: float, stop_m: float | None) -> Motion:
    """Run as fast as is allowed and stop at `stop_m`, or overrun it if no brake is enough."""
    speed, accel, brake = start.speed_mps, train.accel_mps2, train.brake_mps2
    peak = top_mps
    if stop_m is not None:
        room_m = stop_m - start.start_m
        if speed * speed >= 2 * brake * (room_m - HAIR_M):
            return _brake(start, room_m, train.emergency_mps2)
        if speed <= top_mps:
            square = (2 * accel * brake * room_m + brake * speed * speed) / (accel + brake)
            peak = min(top_mps, math.sqrt(square))
    change = start.after(0, accel if peak > speed else -brake)
    cruise = change.after((peak - speed) / change.accel_mps2, 0)
    if stop_m is None:
        return Motion((change, cruise))
    cruise_m = max(stop_m - cruise.start_m - peak * peak / (2 * brake), 0)
    braking = cruise.after(cruise_m / peak, -brake)
    stand = Phase(braking.start_ms + peak / brake * 1000, stop_m, 0, 0)
    return Motion((change, cruise, braking, stand))


def _brake(start: Phase, room_m: float, hardest_mps2: float) -> Motion:
    speed = start.speed_mps
    if speed <= 0:
        return Motion((Phase(start.start_ms, start.start_m, 0, 0),))
    rate = min(speed * speed / (2 * room_m), hardest_mps2) if room_m > 0 else hardest_mps2
    braking = start.after(0, -rate)
    end = braking.after(speed / rate, 0)
    return Motion((braking, Phase(end.start_ms, end.start_m, 0, 0)))
