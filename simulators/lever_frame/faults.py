"""The faults that the electrics can have, and the technician who repairs them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import cast

from msgspec.structs import replace

from simulators.kernel.errors import OutOfRangeError
from simulators.kernel.events import Refusal
from simulators.kernel.faults import Fault, FaultKind, FaultList, FaultTable
from simulators.kernel.technician import Technician
from simulators.kernel.timeline import Timeline
from simulators.lever_frame.events import EVENTS
from simulators.lever_frame.interlocking.table import Lever, LeverType, Position

# Far quicker than life, so that an exercise need not wait.
TECHNICIAN_MS = 10_000


@dataclass(frozen=True, kw_only=True)
class LeverFaultKind(FaultKind):
    place: str = "lever"
    # The types of lever that can have it; none listed means any.
    on: tuple[LeverType, ...] = ()
    # Only the meters can tell it from a burnt-out winding, so it needs a scenario that has them.
    in_drive: bool = False


FAULT_TABLE = FaultTable(
    EVENTS,
    [
        LeverFaultKind("reed_stuck", "reed switch stuck"),
        LeverFaultKind("magnet_gap", "magnet too far away"),
        LeverFaultKind("winding_burnt_out", "winding burnt out", on=("points",)),
        LeverFaultKind("points_obstructed", "points obstructed", on=("points",)),
        LeverFaultKind("lamp_out", "lamp out", on=("signal", "distant")),
        LeverFaultKind("channel_disagreement", "second channel misreading"),
        *(
            LeverFaultKind(name, label, on=("points",), in_drive=True)
            for name, label in {
                "op_amp_dead": "op-amp dead",
                "relay_coil_open": "relay coil broken",
                "relay_contact_open": "relay contact not closing",
                "diode_open": "diode open circuit",
                "diode_shorted": "diode short circuit",
            }.items()
        ),
    ],
    repairer="technician",
    with_place="{label}, lever {place}",
)


class LeverFault(Fault):
    """`position` is what a stuck reed reads, or the lie that faulty points cannot reach.

    If it is not given, the electrics fill it in as the fault begins.
    """

    def __init__(
        self, name: str, lever: int, position: Position | None = None, gap_mm: float = 0
    ) -> None:
        super().__init__(name, lever)
        self.lever, self.position, self.gap_mm = lever, position, gap_mm


class Faults(FaultList):
    def __init__(
        self,
        timeline: Timeline,
        levers: Mapping[int, Lever],
        on_change: Callable[[LeverFault], None],
    ) -> None:
        super().__init__(timeline, FAULT_TABLE)
        self._levers = levers
        self._on_change = on_change
        self.technician = Technician(self, TECHNICIAN_MS)

    def __len__(self) -> int:
        return len(self.current())

    @property
    def levers(self) -> list[int]:
        return [cast(LeverFault, fault).lever for fault in self.current()]

    @property
    def points_being_mended(self) -> int | None:
        """The points that the technician has been sent to, whether or not they are faulty."""
        sent_to = cast("LeverFault | None", self.technician.sent_to)
        return sent_to.lever if sent_to and "points" in FAULT_TABLE[sent_to.name].on else None

    def get(self, name: str, lever: int) -> LeverFault | None:
        return cast("LeverFault | None", self.find(name, lever))

    def lever_for(self, name: str, lever: int | None) -> int:
        """The lever that a fault is put on: the one named, or else the first that can have it."""
        types = FAULT_TABLE[name].on
        able = [n for n, each in self._levers.items() if not types or each.type in types]
        if lever is None and able:
            return able[0]
        if lever is None or lever not in able:
            which = "No lever in this frame can" if lever is None else f"Lever {lever} cannot"
            raise OutOfRangeError(f"{which} have the fault “{FAULT_TABLE[name].label}”.")
        return lever

    def take_effect(self, fault: Fault) -> None:
        """The reeds and the points look their own faults up, so they need only look again."""
        self._on_change(cast(LeverFault, fault))

    def put_right(self, fault: Fault) -> None:
        self._on_change(cast(LeverFault, fault))

    def report(self, name: str, lever: int) -> Refusal | None:
        refusal = self.technician.call(LeverFault(name, lever))
        return refusal and replace(refusal, facts={"lever": lever})
