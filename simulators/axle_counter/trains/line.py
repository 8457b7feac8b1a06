"""What is really on the single line, and what happens when two things meet on it."""

import math
from collections.abc import Sequence
from itertools import combinations

from simulators.axle_counter import events
from simulators.axle_counter.equipment.head import Head
from simulators.axle_counter.trains.consist import Consist
from simulators.axle_counter.trains.vehicles import Formation
from simulators.kernel.timeline import Timeline

# A vehicle's body may hang this far over a head, and still be clear of the station's points.
OVERHANG_M = 5
SHORTEST_LOOK_MS = 50


class SingleLine:
    def __init__(self, timeline: Timeline, heads: Sequence[Head], length_m: int) -> None:
        self.timeline = timeline
        self.heads = heads
        self.length_m = length_m
        self.consists: list[Consist] = []
        self._numbered = 0

    def place(
        self, name: str, vehicles: Formation, way: int, front_m: float, speed_mps: float = 0
    ) -> Consist:
        self._numbered += 1
        consist = Consist(
            self.timeline, self.heads, self._numbered, name, vehicles, way, front_m, speed_mps
        )
        self.consists.append(consist)
        return consist

    def leave(
        self, name: str, vehicles: Formation, way: int, front_m: float, speed_mps: float = 0
    ) -> Consist:
        """Place vehicles that have no engine, and that nobody has seen."""
        consist = self.place(name, vehicles, way, front_m, speed_mps)
        consist.is_left, consist.is_seen = True, False
        return consist

    def remove(self, consist: Consist) -> None:
        consist.stop_dead()
        self.consists.remove(consist)

    def in_section(self) -> list[Consist]:
        return [consist for consist in self.consists if consist.is_in_section]

    @property
    def is_blocked(self) -> bool:
        return any(consist.is_wrecked for consist in self.consists)

    def left_behind(self) -> list[Consist]:
        return [consist for consist in self.consists if consist.is_left]

    def watch(self) -> None:
        """Look for a collision, and look again at the soonest that there could be one."""
        now_ms, soonest_s = self.timeline.now_ms, math.inf
        for one, other in combinations(self.consists, 2):
            moving = [each for each in (one, other) if each.motion.is_moving(now_ms)]
            # A portion touches its train as it breaks away, but falls behind while that runs on.
            falls_behind = other.parted_from is one and other.way == one.way and not one.is_wrecked
            if not moving or falls_behind:
                continue
            gap_m = self._gap_m(one, other)
            if gap_m <= 0:
                self._collide(moving[-1], other if moving[-1] is one else one)
                # The wreck may now be in the way of something that has been passed over.
                self.watch()
                return
            soonest_s = min(soonest_s, gap_m / sum(each.top_mps for each in moving))
        if soonest_s < math.inf:
            self.timeline.after(max(int(soonest_s * 1000), SHORTEST_LOOK_MS), "watch", self.watch)

    def _gap_m(self, one: Consist, other: Consist) -> float:
        """Outside the heads there are two tracks, so both must be inside them to meet."""
        lows, highs = zip(one.extent_m, other.extent_m, strict=True)
        return float(max(*lows, OVERHANG_M) - min(*highs, self.length_m - OVERHANG_M))

    def _collide(self, train: Consist, struck: Consist) -> None:
        for consist in (train, struck):
            consist.stop_dead()
            consist.is_wrecked = consist.is_seen = True
        self.timeline.record(
            events.COLLISION,
            train=train.name,
            other=struck.name,
            is_portion=bool(struck.parted_from),
        )
