"""One real train's passage through the station, and the distances that it covers."""

from dataclasses import dataclass

from simulators.kernel.motion import Motion, Performance, Phase, drive
from simulators.station.trains.timetable import Train

# Metres from where a train comes into sight. Both lines are laid out alike.
ARRIVAL_SENSOR_M = 100
ARRIVAL_SIGNAL_M = 360
# The points fan out between these two marks, and close in again as far from the other end.
POINTS_M = (375, 545)
PLATFORM_M = 560
STOP_M = 800
DEPARTURE_SIGNAL_M = 1040
DEPARTURE_SENSOR_M = 1260
LINE_M = 1400
TRAIN_M = 200
SHORT_OF_SIGNAL_M = 10

SPEED_MPS = 15.0
PERFORMANCE = Performance(accel_mps2=0.6, brake_mps2=0.75, emergency_mps2=1.2)


def _running_ms(from_m: float, speed_mps: float, stop_m: float | None, mark_m: float) -> int:
    motion = drive(Phase(0, from_m, speed_mps, 0), PERFORMANCE, SPEED_MPS, stop_m)
    return motion.reaches_ms(mark_m) or 0


# With every signal green, by whether the train stops.
RUN_IN_MS = {
    True: _running_ms(0, SPEED_MPS, STOP_M, STOP_M),
    False: _running_ms(0, SPEED_MPS, None, STOP_M),
}
RUN_OUT_MS = {
    True: _running_ms(STOP_M, 0, None, DEPARTURE_SIGNAL_M),
    False: _running_ms(STOP_M, SPEED_MPS, None, DEPARTURE_SIGNAL_M),
}
TO_SENSOR_MS = _running_ms(0, SPEED_MPS, None, ARRIVAL_SENSOR_M)


@dataclass(eq=False, slots=True)
class Journey:
    train: Train
    # When it would come into sight if nothing here held it up.
    entry_ms: int
    # Where it is meant to go, and once past the arrival signal, where it has gone.
    platform: str
    # None until it is in sight.
    motion: Motion | None = None
    stop_m: float | None = None
    # The last mark on the line that its front has passed.
    passed_m: float = 0
    standing: bool = False
    called: bool = False
    ready: bool = False
    wrecked: bool = False
    # The motion as the panel carries it.
    drawn: str = ""
    # Whether it should have run through, and was brought to a stand.
    halted: bool = False
    # From when it passes a red signal until it is behind that signal again, or may go on.
    overrun: bool = False
    # The train whose route it is waiting for, although its own signal is green.
    gives_way_to: str = ""

    @property
    def has_platform(self) -> bool:
        return ARRIVAL_SIGNAL_M <= self.passed_m < DEPARTURE_SIGNAL_M

    @property
    def is_in(self) -> bool:
        """Whether its rear has cleared the points, so that another train may follow."""
        return self.passed_m >= PLATFORM_M + TRAIN_M

    def is_moving(self, now_ms: int) -> bool:
        """In either direction. A train that is not yet in sight does not count."""
        return self.motion is not None and (
            self.motion.is_moving(now_ms) or self.motion.phase(now_ms).speed_mps < 0
        )

    def can_stop_at(self, mark_m: float, now_ms: int) -> bool:
        if self.motion is None:
            return True
        at = self.motion.at(now_ms)
        braking_m = at.speed_mps * at.speed_mps / (2 * PERFORMANCE.brake_mps2)
        return at.start_m + braking_m <= mark_m + 0.5

    def must_pass(self, mark_m: float, now_ms: int) -> bool:
        """Whether even the emergency brake would not stop it short of a mark."""
        if self.motion is None:
            return False
        at = self.motion.at(now_ms)
        return at.start_m + at.speed_mps * at.speed_mps / (2 * PERFORMANCE.emergency_mps2) >= mark_m

    def move(self, motion: Motion) -> None:
        self.motion = motion
        self.drawn = ";".join(
            f"{p.start_ms:.0f},{p.start_m:.1f},{p.speed_mps:.3f},{p.accel_mps2:.3f}"
            for p in motion.phases
        )

    def delay_s(self, now_ms: int) -> int:
        """The time lost at this station, as it passes the departure signal."""
        stops = self.train.stops
        unchecked_ms = RUN_IN_MS[stops] + self.train.stay_s * 1000 + RUN_OUT_MS[stops]
        return max(now_ms - self.entry_ms - unchecked_ms, 0) // 1000
