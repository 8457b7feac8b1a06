"""The evaluator's chips: the 89C51's ports, and the 8255 through which it writes to the display.

The pins, the addresses and the order of the writes are those of the report's program. The program
itself is not run: `evaluator` does its job.
"""

from collections.abc import Iterator
from functools import lru_cache

from simulators.axle_counter.equipment.evaluator import Evaluator

# What each pin of port 1 works, from P1.0 upwards. A 1 turns it on.
PORT_1 = ("Green A", "Yellow A", "Red A", "Green B", "Yellow B", "Red B", "Siren")

PORT_A, PORT_C = 0x18, 0x1A
# Two pins of port C: the display takes port A as ENABLE falls, as a character if IS_TEXT is high.
ENABLE, IS_TEXT = 0x04, 0x01
# The command that moves to the start of each line. The bits below the top one are an address.
LINE_COMMANDS = (0x80, 0xC0)
COLUMNS = 16

Lines = tuple[str, str]


def port_1(evaluator: Evaluator) -> int:
    if not evaluator.powered:
        return 0
    lit = [f"{aspect.title()} {end.upper()}" for end, aspect in evaluator.aspects.items()]
    return sum(1 << PORT_1.index(name) for name in lit + ["Siren"] * evaluator.siren)


def bus_writes(lines: Lines) -> Iterator[tuple[int, int]]:
    """Each address in the 8255, and the value that the 89C51 writes there, to show two lines."""
    for command, line in zip(LINE_COMMANDS, lines, strict=True):
        for code, kind in [(command, 0), *((ord(letter), IS_TEXT) for letter in line)]:
            yield from ((PORT_A, code), (PORT_C, kind | ENABLE), (PORT_C, kind))


@lru_cache(maxsize=1024)
def displayed(lines: Lines, stuck_low: int) -> Lines:
    """What the display makes of those writes. `stuck_low` has a 1 for each dead pin of port A."""
    ports, cells, address = {PORT_A: 0, PORT_C: 0}, {}, 0
    for port, value in bus_writes(lines):
        is_strobe = port == PORT_C and ports[PORT_C] & ~value & ENABLE
        ports[port] = value
        code = ports[PORT_A] & ~stuck_low
        if is_strobe and value & IS_TEXT:
            cells[address], address = chr(code), address + 1
        elif is_strobe:
            address = code & 0x7F
    first, second = (
        "".join(cells.get((command & 0x7F) + n, " ") for n in range(COLUMNS)).rstrip()
        for command in LINE_COMMANDS
    )
    return first, second
