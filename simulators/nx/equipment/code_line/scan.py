"""Indications, field to office: the roll call of stations.

The scan never stops, but a scan that repeats the last one changes nothing. So a station has a
timer only while it has news, set for the moment when its turn would bring that news in.
"""

from collections.abc import Callable
from functools import partial

from simulators.kernel.events import Panel
from simulators.kernel.timeline import Timeline
from simulators.nx import events
from simulators.nx.equipment.code_line.cable import Cable
from simulators.nx.equipment.code_line.code import (
    FUNCTION_BITS,
    FUNCTION_MASK,
    STATIONS_ON_A_LINE,
    WORD_BITS,
    Chart,
    Function,
    address,
    word_for,
)

SLOT_MS = 90
RESET_MS = 60
SCAN_MS = STATIONS_ON_A_LINE * SLOT_MS + RESET_MS
MISSES_TO_STALE = 2


class Scan:
    def __init__(self, timeline: Timeline, chart: Chart, cable: Cable, shown: Panel) -> None:
        self._timeline = timeline
        self._chart = chart
        self._cable = cable
        self._shown = shown
        # The field's relays, as each station's eleven bits.
        self.relays = dict.fromkeys(chart.stations, 0)
        # For a station with a timer: when its turn begins, and what it will have read by then.
        self._turns: dict[int, tuple[int, int]] = {}
        self._misses: dict[int, int] = {}
        self.flips: dict[int, int] = {}
        # Told a station's functions, or None when they have gone stale.
        self.on_heard: Callable[[int, int | None], None] = lambda station, functions: None
        # Told the same functions as they were sent.
        self.on_truth: Callable[[int, int], None] = lambda station, functions: None

    def indicate(self, function: Function, on: bool) -> None:
        station, mask = self._chart.indications[function]
        before = self.relays[station]
        self.relays[station] = before | mask if on else before & ~mask
        if self.relays[station] != before:
            self.call(station)

    def call(self, station: int) -> None:
        """See that this station's next turn is heard."""
        now_ms = self._timeline.now_ms
        if station in self._turns:
            begins_ms = self._turns[station][0]
            if now_ms <= begins_ms:
                self._turns[station] = begins_ms, self.relays[station]
            return
        begins_ms = now_ms + ((address(station) - 1) * SLOT_MS - now_ms) % SCAN_MS
        self._turns[station] = begins_ms, self.relays[station]
        self._timeline.at(begins_ms + SLOT_MS, f"scan {station}", partial(self._hear, station))

    def call_all(self) -> None:
        for station in self.relays:
            self.call(station)

    def _hear(self, station: int) -> None:
        functions = self._turns.pop(station)[1]
        cable = self._cable
        # A counter that is behind makes an earlier station answer, until the reset pulse.
        first = station - address(station)
        answering = station - sum(first < slip <= station for slip in cable.slips)
        flips = self.flips.pop(station, 0)
        errors = flips ^ cable.noise(WORD_BITS)
        word = None
        if answering > first and cable.reaches(answering):
            sent = functions if answering == station else self.relays[answering]
            word = word_for(answering, sent) ^ errors
        self._shown[f"scan_{station}"] = word
        accepted = word is not None and word >> FUNCTION_BITS == address(station)
        if flips:
            self._report_flip(station, accepted)
        if word is not None and accepted:
            self._misses.pop(station, None)
            self.on_truth(station, functions)
            self.on_heard(station, word & FUNCTION_MASK)
        else:
            self._misses[station] = self._misses.get(station, 0) + 1
            if self._misses[station] == MISSES_TO_STALE:
                self.on_heard(station, None)
        doubted = 0 < self._misses.get(station, 0) < MISSES_TO_STALE
        if errors or doubted or cable.is_noisy or functions != self.relays[station]:
            self.call(station)

    def _report_flip(self, station: int, accepted: bool) -> None:
        self._timeline.record(events.INDICATION_CORRUPTED, station=station, accepted=accepted)
