"""The event recorder: every input, change and fault, with its date, time, speed and place."""

from typing import NamedTuple

from simulators.kernel.events import Panel, Value
from simulators.kernel.history import History
from simulators.kernel.motion import KMH, Phase
from simulators.vcd.equipment.clock import Clock
from simulators.vcd.equipment.cycles import Cycle

# The panel carries this many of the newest entries. The download has them all.
ENTRIES_ON_PANEL = 60
HEADINGS = ("Time", "Elapsed (s)", "Cab", "Entry", "Speed (km/h)", "Distance (m)", "Cycle")


class Entry(NamedTuple):
    at_ms: int
    cab: int
    text: str
    speed_kmh: int
    position_m: int
    cycle: Cycle
    # The driver's control that this entry is about, for the timing chart.
    control: str


class Recorder:
    def __init__(self, clock: str, date: str = "") -> None:
        self.clock = Clock(clock, date)
        self._entries: History[Entry] = History()
        self._shown: Panel = {}
        self._shown_up_to = 0

    def stamp(
        self, at_ms: int, cab: int, text: str, train: Phase, cycle: Cycle, control: str
    ) -> None:
        speed_kmh, position_m = round(train.speed_mps / KMH), round(train.start_m)
        self._entries.append(Entry(at_ms, cab, text, speed_kmh, position_m, cycle, control))

    def pack(self) -> None:
        self._entries.pack()

    def table(self) -> list[list[Value]]:
        """The date comes last, so that the other columns are in the same places without it."""
        if not self.clock.has_date:
            return [list(HEADINGS), *map(self._row, self._entries)]
        rows = ([*self._row(each), self.clock.date_at(each.at_ms)] for each in self._entries)
        return [[*HEADINGS, "Date"], *rows]

    def panel(self) -> Panel:
        """Each entry keeps its own name, so that a browser is sent only the new ones."""
        count = len(self._entries)
        for index in range(max(self._shown_up_to, count - ENTRIES_ON_PANEL), count):
            entry = self._entries[index]
            cells = (*self._row(entry), " ".join(entry.cycle.outputs), entry.control)
            if self.clock.has_date:
                cells += (self.clock.date_at(entry.at_ms),)
            self._shown[f"record_{index + 1}"] = "|".join(map(str, cells))
        while len(self._shown) > ENTRIES_ON_PANEL:
            del self._shown[next(iter(self._shown))]
        self._shown_up_to = count
        return {"records": count, **self._shown}

    def _row(self, entry: Entry) -> list[Value]:
        return [
            self.clock.time_at(entry.at_ms),
            entry.at_ms / 1000,
            entry.cab,
            entry.text,
            entry.speed_kmh,
            entry.position_m,
            entry.cycle.label,
        ]
