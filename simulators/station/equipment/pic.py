"""The 8259A programmable interrupt controller, as a PC that polls it sees it.

The card ties INTA high, so vectors, cascading and automatic end of interrupt never come into play.
"""

from typing import Literal

Word = Literal["icw1", "icw2", "icw3", "icw4", "ocw1", "ocw2", "ocw3"]
Register = Literal["irr", "isr", "imr", "poll"]

ICW1, ICW2, ICW4 = 0x13, 0x00, 0x00
POLL, END_OF_INTERRUPT = 0x0C, 0x20
PENDING = 0x80


class Pic:
    def __init__(self) -> None:
        self.irr = self.isr = self.imr = 0
        self.lines = 0
        # The initialisation words still to come. Until there are none, it raises no interrupt.
        self.awaited: list[Word] = ["icw1"]
        self.selected: Register = "irr"
        self.polled = False
        self.level_triggered = False
        # ICW4 asked for it. It is kept so that an exercise can tell, and does nothing here.
        self.automatic_eoi = False
        self._special_mask = False
        self._highest = 0

    def set_line(self, level: int, high: bool) -> None:
        """A rising edge makes a request, which lasts only while the line stays high."""
        bit = 1 << level
        if high and not self.lines & bit and self.awaited != ["icw1"]:
            self.irr |= bit
        self.lines = self.lines | bit if high else self.lines & ~bit
        self.irr &= self.lines

    def pending(self) -> int | None:
        """The level that a poll would give. A level in service blocks itself and those below."""
        requests = self.irr & ~self.imr
        if self.awaited or not requests:
            return None
        in_service = self._in_service()
        level = self._first(requests | in_service)
        return None if level is None or in_service >> level & 1 else level

    def blocks(self, level: int) -> bool:
        """Whether a level in service would keep this one waiting."""
        in_service = self._in_service()
        first = self._first(1 << level | in_service)
        return first is not None and bool(in_service >> first & 1)

    def write(self, a0: int, value: int) -> Word | None:
        """Take a byte, and say which word it was taken as, if any."""
        if not a0 and value & 0x10:
            self._initialise(value)
            return "icw1"
        if self.awaited:
            if not a0 or self.awaited == ["icw1"]:
                return None
            if self.awaited == ["icw4"]:
                self.automatic_eoi = bool(value & 0x02)
            return self.awaited.pop(0)
        if a0:
            self.imr = value
            return "ocw1"
        if value & 0x08:
            self._ocw3(value)
            return "ocw3"
        self._ocw2(value)
        return "ocw2"

    def read(self, a0: int) -> tuple[Register, int]:
        if self.polled:
            self.polled = False
            level = self.pending()
            if level is None:
                return "poll", 0
            self.isr |= 1 << level
            if not self.level_triggered:
                self.irr &= ~(1 << level)
            return "poll", PENDING | level
        if a0:
            return "imr", self.imr
        return self.selected, self.isr if self.selected == "isr" else self.irr

    def _initialise(self, icw1: int) -> None:
        self.awaited = ["icw2"]
        if not icw1 & 0x02:
            self.awaited.append("icw3")
        if icw1 & 0x01:
            self.awaited.append("icw4")
        self.level_triggered, self.automatic_eoi = bool(icw1 & 0x08), False
        # The edge detectors are reset: a line that is already high must fall and rise again.
        self.irr = self.lines if self.level_triggered else 0
        self.isr = self.imr = self._highest = 0
        self.selected, self.polled, self._special_mask = "irr", False, False

    def _ocw2(self, value: int) -> None:
        rotate, specific, end = value & 0x80, value & 0x40, value & 0x20
        level = value & 7 if specific else self._first(self._in_service())
        if level is None:
            return
        if end:
            self.isr &= ~(1 << level)
        if rotate and (end or specific):
            self._highest = (level + 1) % 8

    def _ocw3(self, value: int) -> None:
        self.polled = bool(value & 0x04)
        if value & 0x02:
            self.selected = "isr" if value & 0x01 else "irr"
        if value & 0x40:
            self._special_mask = bool(value & 0x20)

    def _in_service(self) -> int:
        return self.isr & ~self.imr if self._special_mask else self.isr

    def _first(self, levels: int) -> int | None:
        for rank in range(8):
            level = (self._highest + rank) % 8
            if levels >> level & 1:
                return level
        return None
