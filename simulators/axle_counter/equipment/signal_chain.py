"""Carrier -> dip -> precision rectifier -> smoothing -> Schmitt trigger -> direction -> count.

A wheel is stepped across a pair of heads, and every stage is worked out at each step. The carrier
is carried as its signed peak, which is all of it that gets past the rectifier and its smoothing.
The ripple that is left is drawn, and can make a trigger chatter, but it moves no count.
Only arithmetic is used for the counts, so every machine gives the same ones.
"""

from functools import lru_cache
from typing import Literal, NamedTuple

from simulators.axle_counter.equipment import circuit

CARRIER_HZ = circuit.CARRIER_HZ
CARRIER_PEAK_V = 2.5
SMOOTHING_MS = circuit.STANDARD.smoothing_ms
# A head whose level at rest is below this is not heard. A sag of the same share means that
# something is over the head, whether or not it trips the trigger.
SUPERVISION_V = 0.9 * CARRIER_PEAK_V
LOWER_V, UPPER_V = circuit.STANDARD.thresholds_v

STEP_MM = 5
STAGGER_MM = 40
# Steps either side of the pair's centre, beyond which no wheel has any effect.
ZONE_STEPS = 54
WALKING_KMH, TOP_KMH = 5, 160
# Past the zone, a slow level is followed for at most this many steps more, while it comes back.
LONGEST_TAIL = 6 * ZONE_STEPS

# The share of the flux that a full-size wheel cancels, at the best alignment and for each mm off.
BEST_COUPLING, COUPLING_PER_MM = 1.04, 0.04
MOST_ERROR_MM = 15
# A dip is full if it gets this near to nothing, and is still one dip if its centre stays so near.
TOLERANCE_V = 0.05 * CARRIER_PEAK_V

# A trace has four characters a step: the outer head's carrier, both levels, and the logic.
# Each voltage is a share of its value at rest.
TRACE_ZERO, TRACE_SPAN, TRACE_WIDTH = 40, 80, 4

Shape = Literal["inadequate", "double", "full", "wide_full"]
SHAPE_NAMES: dict[Shape, str] = {
    "inadequate": "inadequate dip",
    "double": "predominant double dip",
    "full": "full dip",
    "wide_full": "wide and full dip",
}


class Wheel(NamedTuple):
    reach_mm: int
    # How much flux it turns aside, against a full-size wheel.
    strength: float


FULL_SIZE_WHEEL = Wheel(250, 1.0)
TROLLEY_WHEEL = Wheel(130, 0.42)


class Setting(NamedTuple):
    error_mm: int = 0
    lower_v: float = LOWER_V
    upper_v: float = UPPER_V
    carrier_v: float = CARRIER_PEAK_V
    gain: float = 1
    smoothing_ms: float = SMOOTHING_MS

    @property
    def level_v(self) -> float:
        """After the smoothing, with no wheel near."""
        return self.carrier_v * self.gain


class Logic(NamedTuple):
    """Both triggers, and how far round the direction sequence they have gone."""

    outer: bool = False
    inner: bool = False
    quarters: int = 0


AT_REST = Logic()
# Going in, the triggers show: neither, outer, both, inner, neither. Going out is the reverse.
_QUARTER = {(False, False): 0, (True, False): 1, (True, True): 2, (False, True): 3}
_TURN = {0: 0, 1: 1, 2: 0, 3: -1}


class Sweep(NamedTuple):
    """What came of moving a wheel. Each count is 1 for in or -1 for out."""

    counts: tuple[int, ...]
    logic: Logic
    sagged: bool
    still_sagging: bool
    lowest_v: float
    centre_v: float
    trace: str
    # Whether the ripple crossed both thresholds, so that a trigger went on and off with each hump.
    chattered: bool = False
    gain: float = 1


def received_v(setting: Setting, wheel: Wheel, from_head_mm: float) -> float:
    """The carrier's peak at the receiver: the direct flux less what the wheel turns aside.

    Past the null the carrier comes back in opposite phase, and this goes negative.
    """
    off_centre = from_head_mm / wheel.reach_mm
    nearness = max(1 - off_centre * off_centre, 0)
    coupling = (BEST_COUPLING + COUPLING_PER_MM * setting.error_mm) * wheel.strength
    return setting.carrier_v * (1 - coupling * nearness * nearness)


def rectified_v(
    level_v: float, carrier_v: float, step_ms: float, smoothing_ms: float = SMOOTHING_MS
) -> float:
    """A precision rectifier has no diode drop, and cannot tell one phase from the other."""
    return level_v + (abs(carrier_v) - level_v) * step_ms / (step_ms + smoothing_ms)


def triggered(was: bool, level_v: float, setting: Setting) -> bool:
    """An inverting Schmitt trigger: on below the lower threshold, until above the upper."""
    return level_v <= setting.upper_v if was else level_v < setting.lower_v


def decoded(logic: Logic, outer: bool, inner: bool) -> tuple[Logic, int]:
    """The next state, and a count if the whole sequence has been gone through."""
    turn = _TURN[(_QUARTER[outer, inner] - _QUARTER[logic.outer, logic.inner]) % 4]
    quarters = logic.quarters + turn
    if outer or inner:
        return Logic(outer, inner, quarters), 0
    return AT_REST, (quarters >= 4) - (quarters <= -4)


@lru_cache(maxsize=2048)
def sweep(
    setting: Setting, wheel: Wheel, start: int, stop: int, speed_kmh: int, logic: Logic = AT_REST
) -> Sweep:
    """Move a wheel between two steps, measured from the pair's centre into the section."""
    step_ms = STEP_MM * 3.6 / speed_kmh
    half_mm = STAGGER_MM / 2
    gain, smoothing_ms = setting.gain, setting.smoothing_ms
    sag_v = SUPERVISION_V * gain
    ripple = circuit.ripple(smoothing_ms)
    chatter_from_v, chatter_to_v = setting.upper_v / max(ripple), setting.lower_v / min(ripple)
    outer_v = gain * abs(received_v(setting, wheel, start * STEP_MM + half_mm))
    inner_v = gain * abs(received_v(setting, wheel, start * STEP_MM - half_mm))
    lowest_v = centre_v = outer_v
    sagged = chattered = False
    counts: list[int] = []
    trace: list[str] = []
    way = 1 if stop >= start else -1
    tail = LONGEST_TAIL if stop == way * ZONE_STEPS and setting.carrier_v else 0
    for step in range(start + way, stop + way * (1 + tail), way) if stop != start else (stop,):
        if way * (step - stop) > 0 and logic == AT_REST and min(outer_v, inner_v) >= sag_v:
            break
        at_mm = step * STEP_MM
        carrier_v = received_v(setting, wheel, at_mm + half_mm)
        inner_carrier_v = received_v(setting, wheel, at_mm - half_mm)
        outer_v = rectified_v(outer_v, gain * carrier_v, step_ms, smoothing_ms)
        inner_v = rectified_v(inner_v, gain * inner_carrier_v, step_ms, smoothing_ms)
        outer = triggered(logic.outer, outer_v, setting)
        inner = triggered(logic.inner, inner_v, setting)
        count = 0
        if outer != logic.outer or inner != logic.inner:
            logic, count = decoded(logic, outer, inner)
            if count:
                counts.append(count)
        sagged = sagged or outer_v < sag_v or inner_v < sag_v
        lowest_v = min(lowest_v, outer_v)
        if at_mm == -half_mm:
            centre_v = outer_v
        flags = outer + 2 * inner + 4 * (count > 0) + 8 * (count < 0)
        if chatter_from_v < chatter_to_v:
            flags += 16 * (chatter_from_v < outer_v < chatter_to_v)
            flags += 32 * (chatter_from_v < inner_v < chatter_to_v)
            chattered = chattered or flags >= 16
        levels = _plotted(outer_v / gain), _plotted(inner_v / gain)
        trace += _plotted(carrier_v), *levels, chr(TRACE_ZERO + flags)
    still_sagging = min(outer_v, inner_v) < sag_v
    drawn = "".join(trace)
    return Sweep(
        tuple(counts), logic, sagged, still_sagging, lowest_v, centre_v, drawn, chattered, gain
    )


def slow_sweep(setting: Setting) -> Sweep:
    """The test wheel: full size, and drawn inwards at a walk."""
    return trial_sweep(setting, WALKING_KMH)


def trial_sweep(setting: Setting, speed_kmh: int) -> Sweep:
    return sweep(setting, FULL_SIZE_WHEEL, -ZONE_STEPS, ZONE_STEPS, speed_kmh)


def shape_of(whole: Sweep) -> Shape:
    """Name the dip of a wheel that has gone right across."""
    tolerance_v = TOLERANCE_V * whole.gain
    if whole.lowest_v > tolerance_v:
        return "inadequate"
    if whole.centre_v >= tolerance_v:
        return "double"
    return "wide_full" if whole.centre_v - whole.lowest_v > tolerance_v / 5 else "full"


def _plotted(volts: float) -> str:
    return chr(TRACE_ZERO + round(abs(volts) / CARRIER_PEAK_V * TRACE_SPAN))
