"""The interface card: four debounced switches, the 8259A, the address decoder and the latch.

Every byte passes through its transceiver.
"""

from collections.abc import Callable, Collection
from typing import Literal

from simulators.kernel.event_kinds import Data
from simulators.kernel.timeline import Timeline
from simulators.station import events
from simulators.station.equipment.pic import Pic
from simulators.station.equipment.transceiver import FLOATING, Transceiver, Transfer
from simulators.station.scenario import SENSORS, SensorName

PIC_PORT, MASK_PORT, LATCH_PORT = 0x300, 0x301, 0x304
Device = Literal["pic", "latch", "spare", "unselected"]
Contact = Literal["normally_closed", "normally_open", "neither"]
# A changeover switch's blade bounces off the contact that it reaches, never back to the other.
PRESS: tuple[Contact, ...] = ("neither", "normally_open") * 3
RELEASE: tuple[Contact, ...] = ("neither", "normally_closed") * 3


def hexed(value: int, digits: int = 2) -> str:
    return f"{value:0{digits}X}h"


def decode(port: int) -> Device:
    """A9 to A3 make chip select, and A2 and A1 pick the device. Higher lines are not wired."""
    if port & 0x3F8 != 0x300:
        return "unselected"
    devices: tuple[Device, ...] = ("pic", "spare", "latch", "spare")
    return devices[port >> 1 & 3]


def status_for(greens: Collection[SensorName]) -> int:
    """Two bits for each signal, green then red."""
    status = 0
    for name in SENSORS:
        status = status << 2 | (0b10 if name in greens else 0b01)
    return status


class Card:
    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self.pic = Pic()
        self.transceiver = Transceiver()
        # The last bus cycle, whether the program or the student made it.
        self.transfer: Transfer | None = None
        # Reset clears the latch, and an LED lights on 0: that is the lamp test.
        self.latch = 0x00
        self.greens: frozenset[SensorName] = frozenset()
        self.pressed: set[SensorName] = set()
        self.under_train: set[SensorName] = set()
        # Switches whose debouncing latch has failed, so that the bare contact reaches the 8259A.
        self.bouncing: set[SensorName] = set()
        self._debounced: set[SensorName] = set()
        self.on_request: Callable[[], None] = lambda: None
        self.on_aspects: Callable[[], None] = lambda: None

    def move_switch(self, name: SensorName, closed: bool) -> None:
        (self.pressed.add if closed else self.pressed.discard)(name)
        for contact in PRESS if closed else RELEASE:
            if contact == "normally_open":
                self._debounced.add(name)
            elif contact == "normally_closed" or name in self.bouncing:
                self._debounced.discard(name)
            self._drive_line(name)

    def sense_train(self, name: SensorName, present: bool) -> None:
        (self.under_train.add if present else self.under_train.discard)(name)
        self._drive_line(name)

    def write(self, port: int, value: int) -> str:
        """One bus cycle. Returns what took the byte: a word of the 8259A, `latch` or `nothing`.

        The LEDs follow at `show`, so that a caller can first say what it has done.
        """
        device = decode(port)
        self.transfer = self.transceiver.write(value, selected=device != "unselected")
        value = self.transfer.card_byte
        if device == "latch":
            self.latch = value
            return "latch"
        return (self.pic.write(port & 1, value) if device == "pic" else None) or "nothing"

    def read(self, port: int) -> tuple[str, int]:
        """The register that answered, and its byte. The latch cannot be read back."""
        device = decode(port)
        register, byte = self.pic.read(port & 1) if device == "pic" else ("nothing", FLOATING)
        self.transfer = self.transceiver.read(byte, selected=device != "unselected")
        return register, self.transfer.slot_byte

    def show(self) -> None:
        """A signal is green only with its green LED alone lit. Dark, or both lit, means stop."""
        before = self.greens
        self.greens = frozenset(
            name for place, name in enumerate(SENSORS) if self.latch >> 6 - 2 * place & 3 == 0b01
        )
        for name in SENSORS:
            if (name in before) != (name in self.greens):
                aspect = "green" if name in self.greens else "red"
                self._timeline.record(events.SIGNAL_CHANGED, signal=name, aspect=aspect)
        # Even a green that has not changed may now be meant for another train.
        self.on_aspects()

    def _drive_line(self, name: SensorName) -> None:
        level, high = SENSORS.index(name), name in self._debounced or name in self.under_train
        if high == bool(self.pic.lines >> level & 1):
            return
        if not high and self.pic.irr >> level & 1:
            self._timeline.record(events.REQUEST_LOST, sensor=name, **self._unserved(level))
        self.pic.set_line(level, high)
        if high:
            self.on_request()

    def why_unserved(self, level: int) -> str:
        return events.why_unserved(self._unserved(level))

    def _unserved(self, level: int) -> Data:
        pic = self.pic
        if pic.awaited:
            cause = "uninitialised"
        elif pic.imr >> level & 1:
            cause = "masked"
        else:
            cause = "in_service" if pic.isr and pic.pending() is None else "not_polled"
        return {"level": level, "cause": cause, "imr": pic.imr, "isr": pic.isr}
