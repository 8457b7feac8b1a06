"""The vigilance unit's faults and menu, in their former shapes."""

from dataclasses import dataclass

from simulators.kernel import faults
from simulators.vcd.display import MENU
from simulators.vcd.unit import Unit

MENU_PAGES = tuple(MENU.values())


@dataclass(frozen=True)
class Fault:
    label: str
    lcd: tuple[str, str]
    code: str


def break_down(self: Unit, fault: str) -> None:
    self.fault_list.start(faults.Fault(fault))


def mend(self: Unit, fault: str) -> None:
    self.fault_list.mend(fault)
