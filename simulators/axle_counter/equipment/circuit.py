"""The parts on a head's circuit board, and the gain, smoothing and thresholds that they give.

The circuits and the formulas are the report's. It gives no values and no smoothing stage, so those
are the trainer's own.
"""

import math
from functools import lru_cache
from typing import NamedTuple

CARRIER_HZ = 5000
# Every resistor of the rectifier, except the one at its input.
RECTIFIER_KOHM = 10
SMOOTHING_KOHM = 3
# The trigger's output swings this far each side of zero.
SATURATION_V = 12
SAMPLES_A_HUMP = 24

# The least and the most of each part.
RANGES = {
    "input_kohm": (5, 50),
    "smoothing_nf": (1, 2200),
    "r1_kohm": (10, 1000),
    "r2_kohm": (0.001, 100),
    "reference_v": (0, 2.5),
}


class Parts(NamedTuple):
    input_kohm: float = RECTIFIER_KOHM
    smoothing_nf: float = 100
    # R1 feeds the trigger's output back to its + input, and R2 joins that to the reference.
    r1_kohm: float = 120
    r2_kohm: float = 1.5
    reference_v: float = 0.76

    @property
    def gain(self) -> float:
        """Of the rectifier. It is the same for both halves of the wave."""
        return RECTIFIER_KOHM / self.input_kohm

    @property
    def smoothing_ms(self) -> float:
        return SMOOTHING_KOHM * self.smoothing_nf / 1000

    @property
    def thresholds_v(self) -> tuple[float, float]:
        """The lower and the upper, to the nearest 10 mV."""
        share, reference_v = self.r2_kohm / (self.r1_kohm + self.r2_kohm), self.reference_v
        lower_v = reference_v - share * (SATURATION_V + reference_v)
        upper_v = reference_v + share * (SATURATION_V - reference_v)
        return round(lower_v, 2), round(upper_v, 2)

    def trimmed(self, lower_v: float, upper_v: float) -> "Parts":
        """The formulas worked backwards: the R2 and the reference that give these thresholds."""
        if (lower_v, upper_v) == self.thresholds_v:
            return self
        share = (upper_v - lower_v) / (2 * SATURATION_V)
        return self._replace(
            r2_kohm=max(round(self.r1_kohm * share / (1 - share), 3), RANGES["r2_kohm"][0]),
            reference_v=round((upper_v + lower_v) / 2 / (1 - share), 3),
        )


STANDARD = Parts()
# One hump of the rectified carrier, as a share of its peak.
HUMP = tuple(round(math.sin(math.pi * n / SAMPLES_A_HUMP), 6) for n in range(SAMPLES_A_HUMP))


@lru_cache(maxsize=256)
def ripple(smoothing_ms: float) -> tuple[float, ...]:
    """The smoothed level through one hump, as a share of its mean, once it has settled."""
    sample_ms = 1000 / (2 * CARRIER_HZ * SAMPLES_A_HUMP)
    kept = smoothing_ms / (smoothing_ms + sample_ms)
    # A hump that starts from nothing shows where one must start to end at the same level.
    level, left = 0.0, 1.0
    for sample in HUMP:
        level, left = kept * level + (1 - kept) * sample, left * kept
    level /= 1 - left
    mean, levels = sum(HUMP) / SAMPLES_A_HUMP, []
    for sample in HUMP:
        level = kept * level + (1 - kept) * sample
        levels.append(level / mean)
    return tuple(levels)
