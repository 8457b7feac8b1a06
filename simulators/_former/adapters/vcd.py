"""The vigilance unit's faults, menu and panel, in their former shapes."""

from dataclasses import dataclass

from simulators.kernel import faults
from simulators.kernel.events import Panel
from simulators.vcd.equipment.display import MENU
from simulators.vcd.equipment.locomotive import Locomotive
from simulators.vcd.equipment.unit import Unit
from simulators.vcd.panel import locomotive_panel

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


def panel(self: Locomotive) -> Panel:
    return locomotive_panel(self)
