"""The circuit that drives one winding of a point motor, and the meters on it.

The controller's pin feeds an op-amp, which follows its voltage and supplies the current for a reed
relay's coil. The relay's contact joins the winding to its own supply. A diode across the coil
carries the coil's current on when the pulse ends.
"""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from math import sqrt

from simulators.kernel.events import Panel
from simulators.kernel.timeline import Timeline
from simulators.lever_frame import events
from simulators.lever_frame.interlocking.table import Position

# From the thesis.
PIN_V = 5.0
PULL_IN_V = 3.5
SUPPLY_V = 12.0
# This trainer's own.
OP_AMP_LIMIT_A = 0.060
COIL_OHM = 125
COIL_H = 0.05
STRAY_F = 2e-9
DIODE_V = 0.7
WINDING_OHM = 4
# The op-amp does not survive a kick larger than this.
OP_AMP_BEARS_V = 30


@dataclass(frozen=True)
class Reading:
    """The meters during one pulse. `kick_v` is the voltage across the coil just after it."""

    pin_v: float
    coil_v: float
    op_amp_ma: float
    kick_v: float
    winding_v: float
    winding_a: float

    @property
    def destroys_op_amp(self) -> bool:
        return abs(self.kick_v) > OP_AMP_BEARS_V


def pulse_through(has: Callable[[str], bool]) -> Reading:
    """`has` says whether this circuit has the fault of that name."""
    coil_v = 0.0 if has("op_amp_dead") else PIN_V
    diode_a = 0.0
    if coil_v and has("diode_shorted"):
        coil_v, diode_a = 0.0, OP_AMP_LIMIT_A
    coil_a = 0.0 if has("relay_coil_open") else coil_v / COIL_OHM
    kick_v = 0.0
    if coil_a:
        # With no diode, all the energy in the coil goes into the small capacitance of its wiring.
        kick_v = -coil_a * sqrt(COIL_H / STRAY_F) if has("diode_open") else -DIODE_V
    closes = coil_a >= PULL_IN_V / COIL_OHM and not has("relay_contact_open")
    winding_v = SUPPLY_V if closes else 0.0
    winding_a = 0.0 if has("winding_burnt_out") else winding_v / WINDING_OHM
    op_amp_ma = round((coil_a + diode_a) * 1000, 1)
    return Reading(PIN_V, coil_v, op_amp_ma, round(kick_v, 1), winding_v, winding_a)


class Meters:
    """They hold what they read during the last pulse, to whichever motor it went."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self._last: Panel = {"lever": 0, "to": "", **asdict(Reading(0, 0, 0, 0, 0, 0))}
        self._pulses = 0

    def take(self, lever: int, to: Position, reading: Reading) -> None:
        self._last = {"lever": lever, "to": to, **asdict(reading)}
        self._pulses += 1
        self._timeline.record(events.DRIVE_MEASURED, **self._last)

    def panel(self) -> Panel:
        values = self._last | {"pulses": self._pulses}
        return {f"drive_{name}": value for name, value in values.items()}
