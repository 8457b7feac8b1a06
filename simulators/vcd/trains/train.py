"""How the train answers its controller and its air brake, on level track."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from simulators.kernel.events import Panel
from simulators.kernel.motion import KMH, Motion, Phase
from simulators.kernel.timeline import Timeline
from simulators.vcd.equipment.cycles import SUPPRESSED_BELOW_KMH
from simulators.vcd.scenario import ProfileName

# The speed at which each notch's pull just balances the train's resistance.
BALANCING_KMH = {1: 30, 2: 55, 3: 80, 4: 110}
PULL_MPS2 = {1: 0.25, 2: 0.35, 3: 0.45, 4: 0.55}
PULL_SHARE: dict[ProfileName, float] = {"electric": 1, "diesel": 0.75}
# Above this share of the balancing speed, a notch pulls half as hard.
FULL_PULL_SHARE = 0.6
COASTING_MPS2 = 0.04
# A change of pressure takes this long to run down the train and move the blocks.
BRAKE_LAG_MS = 2000


@dataclass(frozen=True, slots=True)
class Braking:
    pipe_bar: float
    mps2: float


BRAKING = {
    "released": Braking(5.0, 0),
    "light": Braking(4.5, 0.3),
    "service": Braking(3.5, 0.6),
    "emergency": Braking(0.0, 0.85),
}


def notch_for(speed_kmh: float) -> int:
    return next((notch for notch, kmh in BALANCING_KMH.items() if kmh >= speed_kmh), 4)


class Train:
    """`changed` is called when its motion changes, it stops, or it passes walking pace."""

    def __init__(
        self,
        timeline: Timeline,
        profile: ProfileName,
        speed_kmh: float,
        brake: str,
        changed: Callable[[], None],
    ) -> None:
        self._timeline = timeline
        self._pull_share = PULL_SHARE[profile]
        self._changed = changed
        self._watchers: list[Callable[[], None]] = []
        self._notch = 0
        self._wanted = self._acting = BRAKING[brake]
        self._pipe_from_bar = self._wanted.pipe_bar
        self._pipe_since_ms = 0
        self._phases_text: str | None = None
        self.motion = Motion.steady(0, 0, speed_kmh * KMH)
        self._now = self.motion.phases[0]

    @property
    def now(self) -> Phase:
        now_ms = self._timeline.now_ms
        if self._now.start_ms != now_ms:
            found = self.motion.at(now_ms)
            self._now = Phase(now_ms, found.start_m, found.speed_mps, found.accel_mps2)
        return self._now

    @property
    def speed_kmh(self) -> float:
        return round(self.now.speed_mps / KMH, 9)

    @property
    def is_moving(self) -> bool:
        now = self.now
        return now.speed_mps > 0 or now.accel_mps2 > 0

    def watch(self, watcher: Callable[[], None]) -> None:
        """Call it whenever the train takes up a new motion, which may be well after its cause."""
        self._watchers.append(watcher)

    def start(self, notch: int) -> None:
        self._notch = notch
        self._plan()

    def work(self, notch: int, brake: str) -> None:
        wanted = BRAKING[brake]
        if notch == self._notch and wanted is self._wanted:
            return
        if wanted is not self._wanted:
            self._pipe_from_bar, self._pipe_since_ms = self._pipe_bar(), self._timeline.now_ms
            # Air that is already on its way is not held back by another move of the handle.
            if not self._timeline.is_set("brake"):
                self._timeline.after(BRAKE_LAG_MS, "brake", self._bite)
        self._notch, self._wanted = notch, wanted
        self._plan()

    def crosses_ms(self, speed_kmh: float) -> int | None:
        """The first millisecond after the speed next passes through this one."""
        speed_mps, phases = speed_kmh * KMH, self.motion.phases
        for phase, following in pairwise(phases):
            low, high = sorted((phase.speed_mps, following.speed_mps))
            if low <= speed_mps <= high:
                seconds = (speed_mps - phase.speed_mps) / phase.accel_mps2
                due_ms = math.floor(phase.start_ms + seconds * 1000 + 0.001) + 1
                if due_ms > self._timeline.now_ms:
                    return due_ms
        return None

    def panel(self) -> Panel:
        if self._phases_text is None:
            self._phases_text = ";".join(
                f"{p.start_ms:.0f},{p.start_m:.2f},{p.speed_mps:.4f},{p.accel_mps2:.4f}"
                for p in self.motion.phases
            )
        now = self.now
        return {
            "speed_kmh": round(now.speed_mps / KMH, 1),
            "position_m": round(now.start_m),
            "motion": self._phases_text,
            "brake_pipe_bar": round(self._pipe_bar(), 1),
            "pipe_from_bar": self._pipe_from_bar,
            "pipe_to_bar": self._wanted.pipe_bar,
            "pipe_since_ms": self._pipe_since_ms,
        }

    def _pipe_bar(self) -> float:
        done = min((self._timeline.now_ms - self._pipe_since_ms) / BRAKE_LAG_MS, 1)
        return round(self._pipe_from_bar + (self._wanted.pipe_bar - self._pipe_from_bar) * done, 2)

    def _bite(self) -> None:
        self._acting = self._wanted
        self._plan()

    def _legs(self, speed_mps: float) -> list[tuple[float, float]]:
        """The speeds that the train will reach in turn, each with the rate that takes it there."""
        if self._acting.mps2:
            return [(0, -self._acting.mps2)]
        # Any brake application cuts the power.
        if self._wanted.mps2 or not self._notch:
            return [(0, -COASTING_MPS2)]
        top_mps = BALANCING_KMH[self._notch] * KMH
        if speed_mps > top_mps:
            return [(top_mps, -COASTING_MPS2)]
        pull = PULL_MPS2[self._notch] * self._pull_share
        return [(top_mps * FULL_PULL_SHARE, pull), (top_mps, pull / 2)]

    def _plan(self) -> None:
        now = self.now
        phase = Phase(now.start_ms, now.start_m, now.speed_mps, 0)
        phases = []
        for speed_mps, rate in self._legs(now.speed_mps):
            seconds = (speed_mps - phase.speed_mps) / rate
            if seconds > 0:
                phases.append(Phase(phase.start_ms, phase.start_m, phase.speed_mps, rate))
                end = phases[-1].after(seconds, 0)
                phase = Phase(end.start_ms, end.start_m, speed_mps, 0)
        self.motion = Motion((*phases, phase))
        self._now = self.motion.phases[0]
        self._phases_text = None
        self._tell()
        for watcher in self._watchers:
            watcher()

    def _tell(self) -> None:
        last = self.motion.phases[-1]
        due_ms = self.crosses_ms(SUPPRESSED_BELOW_KMH)
        if due_ms is None and not last.speed_mps and last.start_ms > self._timeline.now_ms:
            due_ms = math.ceil(last.start_ms)
        if due_ms is None:
            self._timeline.cancel("train")
        else:
            self._timeline.at(due_ms, "train", self._tell)
        self._changed()
