"""Coupled vehicles on the line, and the rolling of each of their wheels over the heads."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import partial

from simulators.axle_counter.equipment.head import Head
from simulators.axle_counter.equipment.signal_chain import (
    STAGGER_MM,
    STEP_MM,
    WALKING_KMH,
    ZONE_STEPS,
)
from simulators.axle_counter.scenario import End
from simulators.axle_counter.trains.vehicles import Formation, formation
from simulators.kernel.motion import HAIR_M, KMH, Motion, Performance, Phase, drive
from simulators.kernel.timeline import Timeline

STEP_M = STEP_MM / 1000
ZONE_M = ZONE_STEPS * STEP_M
FIRST_HEAD_M = STAGGER_MM / 2 / 1000

Then = Callable[[], None]


class Consist:
    """Distances are those of its front, measured the way it faces: `way` times metres from A."""

    def __init__(
        self,
        timeline: Timeline,
        heads: Sequence[Head],
        number: int,
        name: str,
        vehicles: Formation,
        way: int,
        front_m: float,
        speed_mps: float = 0,
    ) -> None:
        self._timeline = timeline
        self._heads = heads
        self.number = number
        self.name = name
        self.vehicles = vehicles
        self.way = way
        self.motion = Motion.steady(timeline.now_ms, front_m, speed_mps)
        self.top_mps = speed_mps
        # The end whose departure loop it is still on.
        self.loop: End | None = None
        self.has_tail_lamp = True
        self.is_seen = True
        self.is_wrecked = False
        # Whether it has no engine, and stays where it is until it is fetched.
        self.is_left = False
        self.parted_from: Consist | None = None
        self._rolled_m = front_m
        self._marks: dict[str, tuple[float, Then]] = {}
        self._on_stand: Then | None = None

    @property
    def now(self) -> Phase:
        return self.motion.at(self._timeline.now_ms)

    @property
    def entry_m(self) -> float:
        """The head that is, or would be, met first."""
        return min(self.way * head.at_m for head in self._heads)

    @property
    def exit_m(self) -> float:
        return max(self.way * head.at_m for head in self._heads)

    @property
    def extent_m(self) -> tuple[float, float]:
        """Its two ends, in metres from A."""
        return self._ends_m(self.now.start_m)

    @property
    def resting_extent_m(self) -> tuple[float, float]:
        """The same, once it has come to a stand."""
        return self._ends_m(self.motion.phases[-1].start_m)

    @property
    def is_in_section(self) -> bool:
        """Whether any of it is between the heads, going by its axles."""
        front_m, behind_m = self.now.start_m, self.vehicles.behind_m
        return (
            front_m - behind_m[0] > self.entry_m - STEP_M
            and front_m - behind_m[-1] < self.exit_m + STEP_M
        )

    def run(
        self, train: Performance, top_mps: float, stop_m: float | None, then: Then | None = None
    ) -> None:
        self.top_mps = top_mps
        self._on_stand = then
        here = self.now
        self._follow(drive(here, train, top_mps, stop_m))

    def when_at(self, front_m: float, name: str, then: Then) -> None:
        """Do something when the front gets to a place, unless the train reverses first."""
        self._marks[name] = front_m, then
        self._arm_mark(name)

    def stay(self, for_ms: int, then: Then) -> None:
        self._timeline.after(for_ms, self._timer("stay"), then)

    def reverse(self) -> None:
        """Change ends, at a stand."""
        self._cancel_marks()
        self._rolled_m = self.vehicles.length_m - self.now.start_m
        self.way = -self.way
        self.vehicles = formation(self.vehicles.kinds[::-1])
        self.motion = Motion.steady(self._timeline.now_ms, self._rolled_m)

    def reform(self, vehicles: Formation) -> None:
        """Gain or lose vehicles at the rear, clear of the heads."""
        self.vehicles = vehicles
        self._arm_wheels()

    def stop_dead(self) -> None:
        here = self.now
        self._roll_to(here.start_m)
        self._cancel_marks()
        for name in ("wheels", "phase", "stay"):
            self._timeline.cancel(self._timer(name))
        self.motion = Motion.steady(self._timeline.now_ms, here.start_m)

    def _ends_m(self, front_m: float) -> tuple[float, float]:
        ends = self.way * front_m, self.way * (front_m - self.vehicles.length_m)
        return min(ends), max(ends)

    def _follow(self, motion: Motion) -> None:
        self.motion = motion
        self._arm_wheels()
        self._arm_phase()
        for name in self._marks:
            self._arm_mark(name)

    def _arm_phase(self) -> None:
        # Each change of phase is a moment at which the panel has news.
        due_ms = self.motion.next_change_ms(self._timeline.now_ms)
        if due_ms is not None:
            self._timeline.at(due_ms, self._timer("phase"), self._arm_phase)
        elif not self.motion.is_moving(self._timeline.now_ms):
            self._timeline.after(0, self._timer("phase"), self._stand)

    def _stand(self) -> None:
        self._roll_to(self.now.start_m)
        then, self._on_stand = self._on_stand, None
        if then:
            then()

    def _arm_mark(self, name: str) -> None:
        due_ms = self.motion.reaches_ms(self._marks[name][0])
        if due_ms is None:
            self._timeline.cancel(self._timer(name))
        else:
            self._timeline.at(due_ms, self._timer(name), lambda: self._marks.pop(name)[1]())

    def _cancel_marks(self) -> None:
        for name in self._marks:
            self._timeline.cancel(self._timer(name))
        self._marks.clear()

    def _arm_wheels(self) -> None:
        """Wake as the first wheel reaches a head, and then as each wheel leaves it."""
        behind_m, rolled_m = self.vehicles.behind_m, self._rolled_m + HAIR_M
        next_m = math.inf
        for head in self._heads:
            head_m = self.way * head.at_m
            if (first_m := head_m - FIRST_HEAD_M + behind_m[0]) > rolled_m:
                next_m = min(next_m, first_m)
            elif (axle := bisect_right(behind_m, rolled_m - head_m - ZONE_M)) < len(behind_m):
                next_m = min(next_m, head_m + ZONE_M + behind_m[axle])
        due_ms = None if next_m == math.inf else self.motion.reaches_ms(next_m)
        if due_ms is None:
            self._timeline.cancel(self._timer("wheels"))
        else:
            self._timeline.at(due_ms, self._timer("wheels"), partial(self._wheel_due, next_m))

    def _wheel_due(self, front_m: float) -> None:
        self._roll_to(front_m)
        self._arm_wheels()

    def _roll_to(self, front_m: float) -> None:
        was_m = self._rolled_m
        if front_m <= was_m:
            return
        self._rolled_m = front_m
        behind_m = self.vehicles.behind_m
        for head in self._heads:
            head_m = self.way * head.at_m
            if not was_m - behind_m[-1] - ZONE_M < head_m < front_m:
                continue
            inward = self.way if head.end == "a" else -self.way
            first = bisect_right(behind_m, was_m - head_m - ZONE_M + HAIR_M)
            for axle in range(first, bisect_left(behind_m, front_m - head_m + ZONE_M)):
                start = _step(was_m - behind_m[axle] - head_m)
                stop = _step(front_m - behind_m[axle] - head_m)
                if start != stop:
                    # Speeds are taken to the nearest 10 km/h, so that like wheels share one sweep.
                    speed_kmh = max(round(self.now.speed_mps / KMH / 10) * 10, WALKING_KMH)
                    head.roll(self.vehicles.wheels[axle], inward * start, inward * stop, speed_kmh)

    def _timer(self, name: str) -> str:
        return f"consist {self.number} {name}"


def _step(past_head_m: float) -> int:
    return max(-ZONE_STEPS, min(round(past_head_m / STEP_M), ZONE_STEPS))
