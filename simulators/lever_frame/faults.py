"""The faults that the electrics can have, and the technician who mends them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from simulators.kernel.errors import OutOfRangeError
from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline
from simulators.lever_frame.scenario import FaultName
from simulators.lever_frame.table import Lever, LeverType, Position

# Far quicker than life, so that an exercise need not wait.
TECHNICIAN_MS = 10_000


@dataclass(frozen=True)
class FaultKind:
    label: str
    # The types of lever that can have it; none listed means any.
    on: tuple[LeverType, ...] = ()


FAULT_KINDS: dict[FaultName, FaultKind] = {
    "reed_stuck": FaultKind("reed switch stuck"),
    "magnet_gap": FaultKind("magnet too far away"),
    "winding_burnt_out": FaultKind("winding burnt out", ("points",)),
    "points_obstructed": FaultKind("points obstructed", ("points",)),
    "lamp_out": FaultKind("lamp out", ("signal", "distant")),
    "channel_disagreement": FaultKind("second channel misreading"),
}


@dataclass(frozen=True)
class Fault:
    """`position` is what a stuck reed reads, or the lie that faulty points cannot reach."""

    name: FaultName
    lever: int
    position: Position
    gap_mm: float


class Faults:
    def __init__(
        self, timeline: Timeline, levers: Mapping[int, Lever], on_change: Callable[[Fault], None]
    ) -> None:
        self._timeline = timeline
        self._levers = levers
        self._on_change = on_change
        self._present: dict[tuple[FaultName, int], Fault] = {}
        # The points that the technician has been sent to, whether or not they are faulty.
        self.points_being_mended: int | None = None

    def __len__(self) -> int:
        return len(self._present)

    @property
    def levers(self) -> list[int]:
        return [lever for _, lever in self._present]

    def get(self, name: FaultName, lever: int) -> Fault | None:
        return self._present.get((name, lever))

    def lever_for(self, name: FaultName, lever: int | None) -> int:
        """The lever that a fault is put on: the one named, or else the first that can have it."""
        types = FAULT_KINDS[name].on
        able = [n for n, each in self._levers.items() if not types or each.type in types]
        if lever is None and able:
            return able[0]
        if lever is None or lever not in able:
            which = "No lever in this frame can" if lever is None else f"Lever {lever} cannot"
            raise OutOfRangeError(f"{which} have the fault “{FAULT_KINDS[name].label}”.")
        return lever

    def add(self, fault: Fault) -> None:
        self._present[fault.name, fault.lever] = fault
        text = f"A fault set in: {_described(fault.name, fault.lever)}."
        self._timeline.emit("fault_began", text, secret=True, fault=fault.name, lever=fault.lever)
        self._on_change(fault)

    def repair(self, name: FaultName | None, lever: int | None) -> bool:
        """Mend every fault that fits, and say whether there was one."""
        mended = [
            fault
            for fault in self._present.values()
            if name in (None, fault.name) and lever in (None, fault.lever)
        ]
        for fault in mended:
            del self._present[fault.name, fault.lever]
            text = f"Mended: {_described(fault.name, fault.lever)}."
            self._timeline.emit(
                "fault_repaired", text, tone="good", fault=fault.name, lever=fault.lever
            )
            self._on_change(fault)
        return bool(mended)

    @property
    def technician_is_out(self) -> bool:
        return self._timeline.is_set("technician")

    def report(self, name: FaultName, lever: int) -> Refusal | None:
        """The technician looks where they are sent, and nowhere else."""
        if self.technician_is_out:
            text = "The technician is still out on your last report."
            return Refusal("technician_busy", text, facts={"lever": lever})
        self._timeline.emit(
            "fault_reported",
            f"Reported to the technician: {_described(name, lever)}.",
            fault=name,
            lever=lever,
            correct=self.get(name, lever) is not None,
        )
        self.points_being_mended = lever if "points" in FAULT_KINDS[name].on else None
        self._timeline.after(TECHNICIAN_MS, "technician", partial(self._attend, name, lever))
        return None

    def _attend(self, name: FaultName, lever: int) -> None:
        self.points_being_mended = None
        if not self.repair(name, lever):
            text = f"The technician found no such fault: {_described(name, lever)}."
            self._timeline.emit("fault_not_found", text, tone="warning", fault=name, lever=lever)


def _described(name: FaultName, lever: int) -> str:
    return f"{FAULT_KINDS[name].label}, lever {lever}"
