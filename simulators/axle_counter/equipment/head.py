"""One end's pair of heads and their electronics, between the rail and the evaluator."""

from collections import deque

from simulators.axle_counter.equipment.circuit import STANDARD, Parts
from simulators.axle_counter.equipment.evaluator import Evaluator
from simulators.axle_counter.equipment.link import Link
from simulators.axle_counter.equipment.signal_chain import (
    AT_REST,
    CARRIER_PEAK_V,
    LOWER_V,
    MOST_ERROR_MM,
    SUPERVISION_V,
    TRACE_WIDTH,
    UPPER_V,
    WALKING_KMH,
    ZONE_STEPS,
    Setting,
    Sweep,
    Wheel,
    sweep,
    trial_sweep,
)
from simulators.axle_counter.scenario import End

SCOPE_WHEELS = 3
LONGEST_TRACE = 4 * ZONE_STEPS * TRACE_WIDTH


class Head:
    def __init__(self, end: End, at_m: float, evaluator: Evaluator) -> None:
        self.end = end
        self.at_m = at_m
        self._evaluator = evaluator
        # The adjuster's scale shows `alignment_mm`. How far the mounting has slipped is hidden.
        self.alignment_mm = self.slipped_mm = 0
        self.lower_v, self.upper_v = LOWER_V, UPPER_V
        self.parts = STANDARD
        self.has_carrier = True
        # The evaluator is at A, so the link is as long as the head is far from there.
        self.link = Link(at_m)
        self.setting = Setting()
        self.traces: deque[str] = deque(maxlen=SCOPE_WHEELS)
        self.last_test: Sweep | None = None
        self._logic = AT_REST
        # The wheel that is within reach of the head, and the step at which it is.
        self._near: tuple[Wheel, int] | None = None
        self._came_from = self._net = 0

    @property
    def has_wheel(self) -> bool:
        return self._near is not None

    @property
    def has_cable(self) -> bool:
        return not self.link.is_cut

    @has_cable.setter
    def has_cable(self, is_whole: bool) -> None:
        self.link.is_cut = not is_whole

    def fit(self, parts: Parts) -> None:
        self.parts = parts
        self.lower_v, self.upper_v = parts.thresholds_v

    def trim(self, lower_v: float, upper_v: float) -> None:
        self.parts = self.parts.trimmed(lower_v, upper_v)
        self.lower_v, self.upper_v = lower_v, upper_v

    def retune(self) -> None:
        """Take up a change of adjustment or of health."""
        error_mm = max(-MOST_ERROR_MM, min(self.alignment_mm + self.slipped_mm, MOST_ERROR_MM))
        carrier_v = CARRIER_PEAK_V if self.has_carrier else 0
        was, gain, smoothing_ms = self.setting, self.parts.gain, self.parts.smoothing_ms
        self.setting = Setting(error_mm, self.lower_v, self.upper_v, carrier_v, gain, smoothing_ms)
        if (carrier_v, gain, smoothing_ms) != (was.carrier_v, was.gain, was.smoothing_ms):
            self._forget_wheel()
            self.traces.clear()
            self.last_test = None
        self._evaluator.hear(self.end, self.link.carries and self.setting.level_v >= SUPERVISION_V)
        if self._near:
            wheel, step = self._near
            self.roll(wheel, step, step, WALKING_KMH)

    def roll(self, wheel: Wheel, start: int, stop: int, speed_kmh: int) -> None:
        """A wheel has moved between two steps, measured into the section."""
        done = sweep(self.setting, wheel, start, stop, speed_kmh, self._logic)
        if self._near and self.traces:
            self.traces[-1] = (self.traces[-1] + done.trace)[-LONGEST_TRACE:]
        else:
            self.traces.append(done.trace)
        self._near = (wheel, stop) if abs(stop) < ZONE_STEPS else None
        self.last_test = None
        covered = self._evaluator.covered
        if not self.has_carrier or not (done.sagged or self.end in covered):
            return
        if self.end not in covered:
            self._came_from, self._net = start, 0
        self._logic = done.logic
        self._net += sum(done.counts)
        self._evaluator.sense(self.end, done.counts.count(1), done.counts.count(-1))
        if done.still_sagging:
            covered.add(self.end)
            return
        covered.discard(self.end)
        # Without this check, two miscounts could cancel and show an occupied line as clear.
        if self._net != (stop > 0) - (self._came_from > 0):
            self._evaluator.doubt(self.end)

    def test(self, speed_kmh: int = WALKING_KMH) -> Sweep:
        """Draw the test wheel over the head, with the evaluator out of circuit."""
        self.last_test = trial_sweep(self.setting, speed_kmh)
        self.traces.append(self.last_test.trace)
        return self.last_test

    def pick_up_noise(self) -> None:
        """A telephone cable acts as an aerial, and the level sags with no wheel. Fibre does not."""
        if not self.link.is_fibre and self.end not in self._evaluator.silent:
            self._evaluator.sense(self.end)
            self._evaluator.doubt(self.end)

    def lift_wheel(self) -> None:
        """A wheel has been taken off the head without rolling."""
        if self.end in self._evaluator.covered:
            self._evaluator.sense(self.end)
            self._evaluator.doubt(self.end)
        self._near = None
        self._forget_wheel()

    def _forget_wheel(self) -> None:
        self._logic = AT_REST
        self._evaluator.covered.discard(self.end)
