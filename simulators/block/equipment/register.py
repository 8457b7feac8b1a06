"""A box's train register, and its sheet of private numbers."""

from collections import deque
from collections.abc import Sequence

from simulators.kernel.chance import Chance
from simulators.kernel.events import Value, clock_text
from simulators.kernel.history import History

HEADINGS = ("Time", "Box", "Sent or received", "Code", "Signal", "Train", "Private number")
LINES_SHOWN = 12


class Register:
    """Every block signal is booked as it passes. A real signaller writes these lines by hand."""

    def __init__(self) -> None:
        self.rows: History[tuple[Value, ...]] = History()
        self._page: deque[str] = deque(maxlen=LINES_SHOWN)

    def book(
        self, at_ms: int, box: str, way: str, code: str, signal: str, train: str, number: int | None
    ) -> None:
        row = (clock_text(at_ms), box, way, code, signal, train, number or "")
        self.rows.append(row)
        self._page.append("|".join(map(str, row)))

    @property
    def open_page(self) -> str:
        return "\n".join(self._page)

    def table(self) -> list[list[Value]]:
        return [list(HEADINGS), *map(list, self.rows)]


class NumberSheet:
    """Each number is used once, in turn, so nobody else can know the next one."""

    def __init__(self, first: Sequence[int], chance: Chance) -> None:
        self._first, self._chance = deque(first), chance
        self.next = 0
        self.cross_off()

    def cross_off(self) -> None:
        used = self.next
        while self.next == used:
            self.next = self._first.popleft() if self._first else self._chance.between(11, 99)
