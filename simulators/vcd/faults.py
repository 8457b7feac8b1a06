"""What can go wrong inside the unit, and what its display then says."""

from dataclasses import dataclass

from simulators.vcd.actions import FaultName


@dataclass(frozen=True, slots=True)
class Fault:
    label: str
    lcd: tuple[str, str]
    # Its name on one line of the menu.
    code: str


FAULTS: dict[FaultName, Fault] = {
    "relay": Fault("QVCD relay defective", ("QVCD relay", "defective"), "QVCD relay"),
    "input": Fault("Input stuck", ("IP problem", ""), "IP problem"),
    "watchdog": Fault("Watchdog timed out", ("VCD Faulty", "Watchdog"), "Watchdog"),
    "valve": Fault("EP valve circuit failed", ("VCD Faulty", "EP valve"), "EP valve"),
}
