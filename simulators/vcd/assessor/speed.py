"""How fast the train really went. An overspeed is judged at its peak, and not where it began."""

import math

from simulators.kernel.dangers import Danger
from simulators.kernel.events import Event, to_ms
from simulators.kernel.motion import KMH
from simulators.vcd import events
from simulators.vcd.assessor.listening import REACTION_S, Handles, HeardTimeline
from simulators.vcd.dangers import DANGEROUS_OVER_KMH, SPEEDING
from simulators.vcd.scenario import Scenario
from simulators.vcd.trains.journey import OVERSPEED_MARGIN_KMH
from simulators.vcd.trains.line import SIGHTING_M
from simulators.vcd.trains.train import BRAKE_LAG_MS, BRAKING, Train


class SpeedWatch:
    def __init__(
        self, timeline: HeardTimeline, train: Train, handles: Handles, scenario: Scenario
    ) -> None:
        self._timeline = timeline
        self._train = train
        self._handles = handles
        self._start_kmh = scenario.speed_kmh
        self._limit_kmh = scenario.line.limit_kmh or 0
        self._sighted_m = 0.0
        self._is_rising = False
        self._is_trainees = True
        # The highest speeds that have been reported and judged since the limit was last broken.
        self._reported_kmh = self._judged_kmh = 0
        timeline.listen(self._limit_broken, "overspeed")
        timeline.listen(self._limit_changed, "limit_reached")
        train.watch(self._look_soon)
        # A run often ends there, and its marks need the speed.
        timeline.listen(lambda _: self._report_peak(), "section_ended")
        timeline.after(0, "peak", self._look)

    def danger_left(self) -> tuple[Danger, str] | None:
        if self._is_rising and self._is_trainees and self._is_dangerous():
            return SPEEDING, f"{self._account()} It was still gaining speed."
        return None

    def _limit_broken(self, event: Event) -> None:
        self._reported_kmh = self._judged_kmh = 0
        self._look_soon()

    def _limit_changed(self, event: Event) -> None:
        self._peak()
        self._limit_kmh = int(event.facts["limit_kmh"] or 0)
        self._sighted_m = self._train.now.start_m - SIGHTING_M
        self._limit_broken(event)

    def _look_soon(self) -> None:
        """In the same millisecond, when the train has taken up the change."""
        if self._limit_kmh:
            self._timeline.after(0, "peak", self._look)

    def _look(self) -> None:
        train, timeline = self._train, self._timeline
        if train.now.accel_mps2 <= 0:
            self._peak()
            if timeline.now_ms < self._fair_from_ms():
                timeline.at(self._fair_from_ms(), "peak", self._look)
            return
        self._is_rising = True
        self._is_trainees = not self._handles.set_by_script(self._sighted_m)
        timeline.at(math.ceil(train.motion.phases[-1].start_ms), "peak", self._look)

    def _peak(self) -> None:
        if not self._is_rising:
            self._is_trainees = not self._handles.set_by_script(self._sighted_m)
        self._is_rising = False
        self._report_peak()
        if self._is_dangerous():
            self._judged_kmh = round(self._train.speed_kmh)
            if self._is_trainees:
                self._timeline.endanger(SPEEDING, self._account())

    def _report_peak(self) -> None:
        speed_kmh, limit_kmh = self._train.speed_kmh, self._limit_kmh
        is_over = limit_kmh and speed_kmh > limit_kmh + OVERSPEED_MARGIN_KMH
        if is_over and round(speed_kmh) > self._reported_kmh:
            peak_kmh = self._reported_kmh = round(speed_kmh)
            self._timeline.record(
                events.OVERSPEED_PEAK,
                limit_kmh=limit_kmh,
                speed_kmh=peak_kmh,
                over_kmh=peak_kmh - limit_kmh,
            )

    def _is_dangerous(self) -> bool:
        speed_kmh = round(self._train.speed_kmh)
        least_kmh = self._limit_kmh + DANGEROUS_OVER_KMH
        if self._timeline.now_ms < self._fair_from_ms():
            least_kmh = round(self._start_kmh) + DANGEROUS_OVER_KMH
        return bool(self._limit_kmh) and speed_kmh >= least_kmh and speed_kmh > self._judged_kmh

    def _fair_from_ms(self) -> int:
        """When a train that was handed over above this limit could first be down to it."""
        over_mps = (self._start_kmh - self._limit_kmh) * KMH
        if not self._limit_kmh or over_mps <= 0:
            return 0
        return to_ms(REACTION_S + over_mps / BRAKING["service"].mps2) + BRAKE_LAG_MS

    def _account(self) -> str:
        data = {"speed_kmh": round(self._train.speed_kmh), "limit_kmh": self._limit_kmh}
        return events.OVERSPEED_PEAK.words(data)[0]
