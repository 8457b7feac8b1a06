"""The 16x2 display: the cycle and its countdown, passing messages, and the P1/P2 menu."""

import math

from simulators.kernel.events import Panel, Refusal
from simulators.kernel.timeline import Timeline
from simulators.vcd import events
from simulators.vcd.equipment.unit import Unit
from simulators.vcd.faults import FAULT_TABLE

LcdText = tuple[str, str]

BAR_CELLS = 11
MESSAGE_MS = 2000
FAULT_MESSAGE_MS = 5000
MENU_HOLD_MS = 3000
MENU_IDLE_MS = 180_000
DOWNLOAD_MS = 3000
MENU = {
    "count": "Penalty count",
    "fault": "Last fault",
    "download": "Download data",
    "return": "Return",
}
MENU_ORDER = tuple(MENU)
# The menu gives way to any other cycle, so that it cannot hide a warning.
QUIET_CYCLES = ("delay", "suppressed", "bypassed")

TITLES = {
    "delay": "Vigilance cycle",
    "warning_1": "Warning cycle 1",
    "warning_2": "Warning cycle 2",
    "penalty_1": "PB applied  L1",
    "penalty_2": "PB applied  L2",
    "fault": "VCD Faulty",
    "suppressed": "VCD suppressed",
    "bypassed": "VCD Bypass",
    "off": "Power OFF",
    "self_test": "Power ON",
}


def countdown(left_ms: int, whole_ms: int) -> str:
    cells = math.ceil(BAR_CELLS * left_ms / whole_ms)
    return f"{'█' * cells:{BAR_CELLS}}{math.ceil(left_ms / 1000):4}s"


class Display:
    def __init__(self, timeline: Timeline, unit: Unit) -> None:
        self._timeline = timeline
        self._unit = unit
        # A second line of None leaves the countdown showing.
        self._message: tuple[str, str | None] | None = None
        self._page: int | None = None
        # The date and the time at which the self-test last found a fault.
        self.last_fault_at: LcdText | None = None

    def show(self, first: str, second: str | None = None, for_ms: int = MESSAGE_MS) -> None:
        self._message = (first, second)
        self._timeline.after(for_ms, "message", self._drop_message)

    def begin_cycle(self) -> None:
        name = self._unit.cycle.name
        # The fault cycle opens with the fault's own name.
        if name not in (*QUIET_CYCLES, "fault"):
            self._drop_message()

    def lose_power(self) -> None:
        self._drop_message()
        self._timeline.cancel("download")
        self._close_menu()

    def open_menu(self) -> None:
        if self._unit.powered:
            self._page = 0
            self._timeline.after(MENU_IDLE_MS, "menu", self._close_menu)
            self._timeline.record(events.MENU_OPENED)

    def why_no_key(self) -> Refusal | None:
        if self._page is None:
            why = "P1 and P2 work the function menu. Hold both for 3 s to open it."
        elif self._unit.cycle.name not in QUIET_CYCLES:
            why = "The menu does not open during a warning, a penalty or a fault."
        else:
            return None
        return Refusal("no_menu", "The display does not change.", why)

    def press(self, key: str) -> None:
        page = self._page or 0
        self._timeline.after(MENU_IDLE_MS, "menu", self._close_menu)
        self._drop_message()
        if key == "p1":
            self._page = (page + 1) % len(MENU_ORDER)
        elif MENU_ORDER[page] == "fault" and self.last_fault_at:
            self.show(*self.last_fault_at, FAULT_MESSAGE_MS)
        elif MENU_ORDER[page] == "download":
            self._timeline.after(DOWNLOAD_MS, "download", self._downloaded)
        elif MENU_ORDER[page] == "return":
            self._close_menu()

    def panel(self) -> Panel:
        first, second = self._lines()
        unit = self._unit
        counting = second is None and unit.ends_ms is not None
        if counting and unit.ends_ms:
            second = countdown(unit.ends_ms - self._timeline.now_ms, unit.ends_ms - unit.began_ms)
        return {
            "lcd_1": first,
            "lcd_2": second or "",
            "lcd_counting": counting,
            "menu": self._page is not None,
        }

    def _lines(self) -> tuple[str, str | None]:
        unit, name = self._unit, self._unit.cycle.name
        if not unit.powered:
            return TITLES["off"], ""
        if self._message:
            return self._message
        if name in QUIET_CYCLES and self._timeline.is_set("download"):
            return "Data downloading", ""
        if name in QUIET_CYCLES and self._page is not None:
            return self._menu(MENU_ORDER[self._page])
        if name == "bypassed":
            return TITLES[name], "and faulty" if unit.shows_fault else "but healthy"
        if name == "fault" and unit.ends_ms is None and unit.last_fault:
            return FAULT_TABLE[unit.last_fault].lcd
        return TITLES[name], {"penalty_2": "Awaiting reset", "self_test": "Self-test"}.get(name)

    def _menu(self, page: str) -> LcdText:
        if page == "count":
            return MENU[page], f"{self._unit.penalties:04}"
        if page == "fault":
            fault = self._unit.last_fault
            return MENU[page], FAULT_TABLE[fault].code if fault else "None"
        return MENU[page], "P1 next  P2 yes"

    def _drop_message(self) -> None:
        self._message = None
        self._timeline.cancel("message")

    def _downloaded(self) -> None:
        if self._unit.cycle.name in QUIET_CYCLES:
            self.show("Downloading", "complete", DOWNLOAD_MS)
        self._timeline.record(events.DATA_DOWNLOADED)

    def _close_menu(self) -> None:
        self._timeline.cancel("menu")
        if self._page is not None:
            self._page = None
            self._timeline.record(events.MENU_CLOSED)
