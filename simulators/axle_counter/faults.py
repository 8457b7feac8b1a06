"""The faults that the equipment can have, and the technician who mends them."""

from collections.abc import Mapping
from functools import partial

from simulators.axle_counter.evaluator import Evaluator
from simulators.axle_counter.head import Head
from simulators.axle_counter.scenario import End, FaultName
from simulators.axle_counter.signal_chain import (
    MOST_ERROR_MM,
    TROLLEY_WHEEL,
    WALKING_KMH,
    ZONE_STEPS,
)
from simulators.kernel.errors import OutOfRangeError, one_of
from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline

# Far quicker than life, so that an exercise need not wait.
TECHNICIAN_MS = 20_000
POWER_DIP_MS = 2_000
TROLLEY_WAITS_MS = 5_000

LABELS: dict[FaultName, str] = {
    "misaligned_head": "head misaligned",
    "cable_cut": "cable cut",
    "carrier_lost": "carrier lost",
    "power_dip": "power dip",
    "trolley_wheel": "trolley wheel",
    "one_byte_counter": "one-byte counter",
}
# The trainee reports what can be seen. To name the byte would tell where the count starts again.
REPORTED: dict[FaultName, str] = LABELS | {"one_byte_counter": "counter overflow"}
IN_EVALUATOR: tuple[FaultName, ...] = ("power_dip", "one_byte_counter")
# The others are over in moments, and leave nothing to mend.
LASTING: tuple[FaultName, ...] = (
    "cable_cut",
    "carrier_lost",
    "misaligned_head",
    "one_byte_counter",
)


def described(name: FaultName, end: End | None, labels: Mapping[FaultName, str] = REPORTED) -> str:
    return f"{labels[name]} at {end.upper()}" if end else labels[name]


def site(name: FaultName, end: End) -> End | None:
    return None if name in IN_EVALUATOR else end


class Faults:
    def __init__(self, timeline: Timeline, heads: Mapping[End, Head], evaluator: Evaluator) -> None:
        self._timeline = timeline
        self._heads = heads
        self._evaluator = evaluator
        self._technician_site: End | None = None

    def present(self) -> list[tuple[FaultName, End | None]]:
        found: list[tuple[FaultName, End | None]] = []
        for end, head in self._heads.items():
            if head.slipped_mm and head.setting.error_mm:
                found.append(("misaligned_head", end))
            if not head.has_cable:
                found.append(("cable_cut", end))
            if not head.has_carrier:
                found.append(("carrier_lost", end))
        if self._evaluator.one_byte:
            found.append(("one_byte_counter", None))
        return found

    def inject(self, name: FaultName, end: End, offset_mm: int) -> None:
        head, where = self._heads[end], site(name, end)
        text = f"A fault set in: {described(name, where, LABELS)}."
        self._timeline.emit("fault_began", text, secret=True, fault=name, end=where)
        match name:
            case "misaligned_head":
                slipped_mm = head.slipped_mm + offset_mm
                head.slipped_mm = max(-MOST_ERROR_MM, min(slipped_mm, MOST_ERROR_MM))
            case "cable_cut":
                head.has_cable = False
            case "carrier_lost":
                head.has_carrier = False
            case "power_dip":
                self._evaluator.power(False)
                self._timeline.after(POWER_DIP_MS, "power", partial(self._evaluator.power, True))
            case "trolley_wheel":
                self._push_trolley(head)
            case "one_byte_counter":
                self._evaluator.one_byte = True
        head.retune()

    def repair(self, name: FaultName | None, end: End | None) -> bool:
        """Mend every fault that fits, and say whether there was one."""
        mended = [
            (fault, where)
            for fault, where in self.present()
            if name in (None, fault) and (end in (None, where) or (name and not where))
        ]
        for fault, where in mended:
            text = f"Mended: {described(fault, where)}."
            self._timeline.emit("fault_repaired", text, tone="good", fault=fault, end=where)
            if where is None:
                self._evaluator.one_byte = self._evaluator.failed_wrong_side = False
                continue
            head = self._heads[where]
            head.has_cable |= fault == "cable_cut"
            head.has_carrier |= fault == "carrier_lost"
            if fault == "misaligned_head":
                head.slipped_mm = head.alignment_mm = 0
            head.retune()
        return bool(mended)

    @property
    def technician_is_out(self) -> bool:
        return self._timeline.is_set("technician")

    @property
    def technician_at(self) -> End | None:
        """The head at which the technician is working."""
        return self._technician_site if self.technician_is_out else None

    @property
    def is_mending_unit(self) -> bool:
        return self.technician_is_out and self._technician_site is None

    def report(self, name: FaultName, end: End) -> Refusal | None:
        """The technician looks where they are sent, and nowhere else."""
        if name not in LASTING:
            raise OutOfRangeError(f"The technician can mend only: {one_of(LASTING)}.")
        if self.technician_is_out:
            return Refusal("technician_busy", "The technician is still out on your last report.")
        where = self._technician_site = site(name, end)
        self._timeline.emit(
            "fault_reported",
            f"Reported to the technician: {described(name, where)}.",
            fault=name,
            end=where,
            correct=(name, where) in self.present(),
        )
        self._timeline.after(TECHNICIAN_MS, "technician", partial(self._attend, name, where))
        return None

    def _attend(self, name: FaultName, end: End | None) -> None:
        if not self.repair(name, end):
            text = f"The technician found no such fault: {described(name, end)}."
            self._timeline.emit("fault_not_found", text, tone="warning", fault=name, end=end)

    def _push_trolley(self, head: Head) -> None:
        if head.has_wheel:
            again = partial(self._push_trolley, head)
            self._timeline.after(TROLLEY_WAITS_MS, f"trolley {head.end}", again)
        else:
            head.roll(TROLLEY_WHEEL, -ZONE_STEPS, ZONE_STEPS, WALKING_KMH)
