"""What can go wrong inside the unit, and what its display then says."""

from collections.abc import Callable
from dataclasses import dataclass

from simulators.kernel.faults import Fault, FaultKind, FaultList, FaultTable
from simulators.kernel.timeline import Timeline
from simulators.vcd.events import EVENTS


@dataclass(frozen=True, kw_only=True)
class UnitFault(FaultKind):
    lcd: tuple[str, str]
    # Its name on one line of the menu.
    code: str
    mended: str = "The fault has gone"


FAULT_TABLE = FaultTable(
    EVENTS,
    [
        UnitFault(
            "relay", "QVCD relay defective", lcd=("QVCD relay", "defective"), code="QVCD relay"
        ),
        UnitFault("input", "Input stuck", lcd=("IP problem", ""), code="IP problem"),
        UnitFault(
            "watchdog", "Watchdog timed out", lcd=("VCD Faulty", "Watchdog"), code="Watchdog"
        ),
        UnitFault(
            "valve", "EP valve circuit failed", lcd=("VCD Faulty", "EP valve"), code="EP valve"
        ),
    ],
    ended_event="fault_ended",
)
FAULT_DETECTED = EVENTS.add(
    "fault_detected",
    ("fault",),
    lambda data: f"The self-test reports: {FAULT_TABLE.describe(data['fault'])}.",
    tone="warning",
)


class Faults(FaultList):
    """A fault does nothing until the unit's self-test finds it, so `began` wakes the watchdog."""

    can_begin_again = False

    def __init__(self, timeline: Timeline, began: Callable[[], None]) -> None:
        super().__init__(timeline, FAULT_TABLE)
        self._began = began
        # Those that the self-test has found.
        self.known: set[str] = set()

    def take_effect(self, fault: Fault) -> None:
        self._began()

    def put_right(self, fault: Fault) -> None:
        self.known.discard(fault.name)
