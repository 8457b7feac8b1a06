"""The bus transceiver: the gate between the slot's data bus and the card's own.

Chip select drives its enable pin, E, and the slot's IOR drives its direction pin, DR. A pin whose
wire is broken floats high, and so does every line of a bus that nothing drives.
"""

from typing import NamedTuple

# What a read gives when nothing drives the data bus.
FLOATING = 0xFF


class Transfer(NamedTuple):
    """What a probe on the chip would show during one bus cycle."""

    is_enabled: bool
    is_to_card: bool
    slot_byte: int
    card_byte: int


class Transceiver:
    def __init__(self) -> None:
        # The data lines that always come out as 0, and as 1.
        self.stuck_low = self.stuck_high = 0
        self.enable_broken = self.direction_broken = False

    def write(self, byte: int, *, selected: bool) -> Transfer:
        is_enabled = selected and not self.enable_broken
        return Transfer(is_enabled, True, byte, self._carried(byte) if is_enabled else FLOATING)

    def read(self, byte: int, *, selected: bool) -> Transfer:
        is_enabled = selected and not self.enable_broken
        reaches_slot = is_enabled and not self.direction_broken
        slot_byte = self._carried(byte) if reaches_slot else FLOATING
        return Transfer(is_enabled, self.direction_broken, slot_byte, byte)

    def _carried(self, byte: int) -> int:
        return byte & ~self.stuck_low | self.stuck_high
