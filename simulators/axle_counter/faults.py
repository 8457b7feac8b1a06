"""The faults that the equipment can have, and the technician who repairs them."""

from collections.abc import Mapping
from functools import partial

from simulators.axle_counter.equipment.evaluator import Evaluator
from simulators.axle_counter.equipment.head import Head
from simulators.axle_counter.equipment.signal_chain import (
    MOST_ERROR_MM,
    TROLLEY_WHEEL,
    WALKING_KMH,
    ZONE_STEPS,
)
from simulators.axle_counter.events import EVENTS
from simulators.axle_counter.scenario import USUAL_DATA_LINE, End, FaultName
from simulators.kernel.errors import OutOfRangeError, one_of
from simulators.kernel.events import Refusal
from simulators.kernel.faults import Fault, FaultKind, FaultList, FaultTable, Place
from simulators.kernel.technician import Technician
from simulators.kernel.timeline import Timeline

# Far quicker than life, so that an exercise need not wait.
TECHNICIAN_MS = 20_000
POWER_DIP_MS = 2_000
TROLLEY_WAITS_MS = 5_000

FAULT_TABLE = FaultTable(
    EVENTS,
    [
        FaultKind("misaligned_head", "head misaligned", "end"),
        FaultKind("cable_cut", "cable cut", "end"),
        FaultKind("carrier_lost", "carrier lost", "end"),
        FaultKind("power_dip", "power dip", lasts=False),
        FaultKind("trolley_wheel", "trolley wheel", "end", lasts=False),
        # To name the byte would tell the trainee where the count starts again.
        FaultKind("one_byte_counter", "counter overflow", secret_label="one-byte counter"),
        FaultKind("fibre_bent", "fibre bent", "end"),
        FaultKind("interference", "radio interference", "end", lasts=False),
        FaultKind("data_line_stuck", "8255 data line stuck"),
    ],
    repairer="technician",
    with_place="{label} at {place}",
)
IN_EVALUATOR = tuple(name for name, kind in FAULT_TABLE.items() if not kind.place)
LASTING = tuple(sorted(name for name, kind in FAULT_TABLE.items() if kind.lasts))


def site(name: str, end: End) -> End | None:
    return None if name in IN_EVALUATOR else end


def fault_at(name: str, end: End, offset_mm: int = 0, line: int = USUAL_DATA_LINE) -> Fault:
    """`offset_mm` is how far a misaligned head slips, and `line` is the data line that sticks."""
    return Fault(name, site(name, end), line if name == "data_line_stuck" else offset_mm)


class Faults(FaultList):
    def __init__(self, timeline: Timeline, heads: Mapping[End, Head], evaluator: Evaluator) -> None:
        super().__init__(timeline, FAULT_TABLE)
        self._heads: dict[Place, Head] = {head.end: head for head in heads.values()}
        self._evaluator = evaluator
        self.technician = Technician(self, TECHNICIAN_MS)
        # A 1 for each pin of the 8255's port A that is stuck at 0.
        self.stuck_low = 0

    def can_have(self, fault: Fault) -> bool:
        return fault.name != "fibre_bent" or self._heads[fault.place].link.is_fibre

    def checked(self, fault: Fault) -> Fault:
        if not self.can_have(fault):
            end = self.place_name(fault)
            raise OutOfRangeError(f"Head {end} has a telephone cable, so it has no fibre to bend.")
        return fault

    def current(self) -> list[Fault]:
        """Read from the equipment, because the trainee can adjust a misaligned head back."""
        found = []
        for end, head in self._heads.items():
            if head.slipped_mm and head.setting.error_mm:
                found.append(Fault("misaligned_head", end))
            if not head.has_cable:
                found.append(Fault("cable_cut", end))
            if not head.has_carrier:
                found.append(Fault("carrier_lost", end))
            if head.link.is_bent:
                found.append(Fault("fibre_bent", end))
        if self._evaluator.one_byte:
            found.append(Fault("one_byte_counter"))
        if self.stuck_low:
            found.append(Fault("data_line_stuck"))
        return found

    def place_name(self, fault: Fault) -> str:
        return str(fault.place).upper()

    def take_effect(self, fault: Fault) -> None:
        if fault.name == "power_dip":
            self._evaluator.power(False)
            self.timeline.after(POWER_DIP_MS, "power", partial(self._evaluator.power, True))
        elif fault.name == "one_byte_counter":
            self._evaluator.one_byte = True
        elif fault.name == "data_line_stuck":
            self.stuck_low |= 1 << fault.setting
        elif fault.name == "interference":
            self._heads[fault.place].pick_up_noise()
        else:
            head = self._heads[fault.place]
            head.has_cable &= fault.name != "cable_cut"
            head.has_carrier &= fault.name != "carrier_lost"
            head.link.is_bent |= fault.name == "fibre_bent"
            if fault.name == "misaligned_head":
                slipped_mm = head.slipped_mm + fault.setting
                head.slipped_mm = max(-MOST_ERROR_MM, min(slipped_mm, MOST_ERROR_MM))
            elif fault.name == "trolley_wheel":
                self._push_trolley(head)
            head.retune()

    def put_right(self, fault: Fault) -> None:
        if fault.name == "data_line_stuck":
            self.stuck_low = 0
            return
        if fault.name == "one_byte_counter":
            self._evaluator.one_byte = self._evaluator.failed_wrong_side = False
            return
        head = self._heads[fault.place]
        head.has_cable |= fault.name == "cable_cut"
        head.has_carrier |= fault.name == "carrier_lost"
        head.link.is_bent &= fault.name != "fibre_bent"
        if fault.name == "misaligned_head":
            head.slipped_mm = head.alignment_mm = 0
        head.retune()

    def mend(self, name: str | None = None, place: Place = None) -> bool:
        return super().mend(name, None if name in IN_EVALUATOR else place)

    def report(self, name: FaultName, end: End) -> Refusal | None:
        if name not in LASTING:
            raise OutOfRangeError(f"The technician can repair only: {one_of(LASTING)}.")
        return self.technician.call(fault_at(name, end))

    @property
    def technician_at(self) -> str:
        """The name of the head at which the technician is working, if any."""
        sent_to = self.technician.sent_to
        return self.place_name(sent_to) if sent_to and sent_to.place else ""

    @property
    def is_mending_unit(self) -> bool:
        """Whether the technician has been sent to the counter itself."""
        return self.technician.sent_to == Fault("one_byte_counter")

    def _push_trolley(self, head: Head) -> None:
        if head.has_wheel:
            again = partial(self._push_trolley, head)
            self.timeline.after(TROLLEY_WAITS_MS, f"trolley {head.end}", again)
        else:
            head.roll(TROLLEY_WHEEL, -ZONE_STEPS, ZONE_STEPS, WALKING_KMH)
