"""A piezoelectric sensor on the rail, with its amplifier, on a test track.

Each axle presses the crystal, which gives a pulse of some millivolts. The charge leaks away, so a
slow axle gives less than a fast one, and a standing axle gives nothing. An amplified pulse that
reaches logic 1 raises the sensor's line, and a hold circuit keeps it high between axles.
The paper gives no figures and no hold circuit: those are this trainer's own.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import partial

from simulators.kernel.events import Refusal
from simulators.kernel.motion import KMH
from simulators.kernel.timeline import Timeline
from simulators.station import events
from simulators.station.equipment.card import Card
from simulators.station.scenario import PiezoSensor, SensorName, VehicleName

SUPPLY_V = 5.0
# The least voltage that a TTL input is sure to take as 1.
LOGIC_ONE_V = 2.0
# At this speed, the leak leaves 71% of the pulse.
LEAK_KMH = 20
PULSE_MS = 20
# The quiet time that a test has before its first axle and after its last.
LEAD_MS = 500


@dataclass(frozen=True)
class Vehicle:
    axle_tonnes: float
    axles_m: tuple[float, ...]
    # How much of its weight the sensor's rail feels.
    share: float = 1


_LOCOMOTIVE_AXLES_M = (0, 2, 4, 12, 14, 16)
VEHICLES: dict[VehicleName, Vehicle] = {
    "railcar": Vehicle(8, (0, 2.5, 12.5, 15)),
    "locomotive": Vehicle(20, _LOCOMOTIVE_AXLES_M),
    "other_line": Vehicle(20, _LOCOMOTIVE_AXLES_M, share=0.1),
}


@dataclass(frozen=True)
class Trace:
    """One vehicle's passage, as an oscilloscope would show it."""

    start_ms: int
    axles_ms: tuple[int, ...]
    peak_mv: float
    peak_v: float
    # When the line is high: from, and until.
    highs_ms: tuple[tuple[int, int], ...]
    # How many times the line rises. The PC takes each rise for a train.
    counts: int


def pulse_mv(vehicle: Vehicle, speed_kmh: float, mv_per_tonne: float) -> float:
    kept = speed_kmh / math.sqrt(speed_kmh * speed_kmh + LEAK_KMH * LEAK_KMH)
    return mv_per_tonne * vehicle.axle_tonnes * vehicle.share * kept


class Piezo:
    def __init__(
        self, timeline: Timeline, card: Card, fitted: PiezoSensor, failed: Collection[SensorName]
    ) -> None:
        self._timeline, self._card, self._fitted, self._failed = timeline, card, fitted, failed
        self.gain, self.hold_s = fitted.gain, fitted.hold_s
        self.trace: Trace | None = None

    @property
    def is_testing(self) -> bool:
        return self._timeline.is_set("piezo test")

    def adjust(self, gain: int, hold_s: float) -> Refusal | None:
        if self.is_testing:
            return _testing("The amplifier cannot be changed now.")
        self.gain, self.hold_s = gain, hold_s
        self._timeline.record(events.AMPLIFIER_SET, gain=gain, hold_s=hold_s)
        return None

    def send(self, name: VehicleName, speed_kmh: int) -> Refusal | None:
        if self.is_testing:
            return _testing("Another vehicle cannot be sent yet.")
        timeline = self._timeline
        timeline.record(events.VEHICLE_SENT, vehicle=name, speed_kmh=speed_kmh)
        trace = self.trace = self._trace(VEHICLES[name], speed_kmh)
        self._follow(trace.highs_ms)
        measured = partial(
            timeline.record,
            events.VEHICLE_MEASURED,
            vehicle=name,
            speed_kmh=speed_kmh,
            counts=trace.counts,
            peak_mv=round(trace.peak_mv, 2),
            peak_v=round(trace.peak_v, 2),
        )
        timeline.at(max(trace.axles_ms, default=timeline.now_ms) + LEAD_MS, "piezo test", measured)
        return None

    def _trace(self, vehicle: Vehicle, speed_kmh: int) -> Trace:
        now_ms, fitted = self._timeline.now_ms, self._fitted
        mv_per_tonne = 0 if fitted.sensor in self._failed else fitted.mv_per_tonne
        peak_mv = pulse_mv(vehicle, speed_kmh, mv_per_tonne)
        peak_v = min(peak_mv * self.gain / 1000, SUPPLY_V)
        axles_ms = tuple(
            now_ms + LEAD_MS + round(at_m / (speed_kmh * KMH) * 1000)
            for at_m in (vehicle.axles_m if speed_kmh else ())
        )
        earlier = self.trace.highs_ms if self.trace else ()
        highs = [(now_ms, until_ms) for _, until_ms in earlier if until_ms > now_ms]
        counts = 0
        for at_ms in axles_ms if peak_v >= LOGIC_ONE_V else ():
            until_ms = at_ms + max(round(self.hold_s * 1000), PULSE_MS)
            if highs and highs[-1][1] >= at_ms:
                highs[-1] = (highs[-1][0], max(highs[-1][1], until_ms))
            else:
                highs.append((at_ms, until_ms))
                counts += 1
        return Trace(now_ms, axles_ms, peak_mv, peak_v, tuple(highs), counts)

    def _follow(self, highs_ms: tuple[tuple[int, int], ...]) -> None:
        if not highs_ms:
            return
        (from_ms, until_ms), sensor = highs_ms[0], self._fitted.sensor

        def fall() -> None:
            self._card.sense_train(sensor, False)
            self._follow(highs_ms[1:])

        self._timeline.at(from_ms, "piezo rises", partial(self._card.sense_train, sensor, True))
        self._timeline.at(until_ms, "piezo falls", fall)


def _testing(text: str) -> Refusal:
    return Refusal("testing", text, "A vehicle is passing the sensor. Wait until it has passed.")
