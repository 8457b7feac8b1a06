"""Signals at danger that the trainee could have stopped at."""

from simulators.kernel.dangers import Danger
from simulators.kernel.events import Event
from simulators.kernel.motion import KMH
from simulators.vcd.assessor.listening import REACTION_S, Handles, HeardTimeline
from simulators.vcd.dangers import SIGNAL_PASSED
from simulators.vcd.equipment.locomotive import Locomotive
from simulators.vcd.scenario import Scenario
from simulators.vcd.trains.line import marks_along
from simulators.vcd.trains.train import BRAKE_LAG_MS, BRAKING


def _emergency_stop_m(speed_mps: float) -> float:
    return speed_mps * speed_mps / (2 * BRAKING["emergency"].mps2)


class SignalWatch:
    def __init__(
        self, timeline: HeardTimeline, loco: Locomotive, handles: Handles, scenario: Scenario
    ) -> None:
        self._timeline = timeline
        self._loco = loco
        self._handles = handles
        self._line = scenario.line
        # The speed that the trainee was given and did not choose. It counts until the first stop.
        self._given_mps = scenario.speed_kmh * KMH
        timeline.listen(self._stopped, "train_stopped")
        timeline.listen(self._passed, "signal_passed_at_danger")

    def danger_left(self) -> tuple[Danger, str] | None:
        ahead, train = self._loco.journey.panel(), self._loco.train
        if ahead["aspect"] != "red":
            return None
        index = self._index(ahead["signal"])
        signal = self._line.signals[index]
        left_m = signal.at_m - train.now.start_m
        if _emergency_stop_m(train.now.speed_mps) <= left_m or not self._could_have_stopped(index):
            return None
        return SIGNAL_PASSED, (
            f"The train was {left_m:.0f} m from signal {signal.name} at "
            f"{train.speed_kmh:.0f} km/h, and no brake could stop it in time."
        )

    def _stopped(self, event: Event) -> None:
        self._given_mps = 0

    def _passed(self, event: Event) -> None:
        name, speed_kmh = event.facts["signal"], self._loco.train.speed_kmh
        if self._could_have_stopped(self._index(name)):
            account = f"The train passed signal {name} at danger, at {speed_kmh:.0f} km/h."
            self._timeline.endanger(SIGNAL_PASSED, account)

    def _index(self, name: object) -> int:
        return next(index for index, each in enumerate(self._line.signals) if each.name == name)

    def _could_have_stopped(self, index: int) -> bool:
        """The first warning is the sight of the signal before, which is at caution."""
        warned_m = next(
            max(mark.at_m, 0)
            for mark in marks_along(self._line)
            if mark.kind == "signal_sighted" and mark.index == max(index - 1, 0)
        )
        thinking_s = (REACTION_S if warned_m == 0 else 0) + BRAKE_LAG_MS / 1000
        needed_m = self._given_mps * thinking_s + _emergency_stop_m(self._given_mps)
        had_room = warned_m + needed_m <= self._line.signals[index].at_m
        return had_room and not self._handles.set_by_script(warned_m)
