"""The office's storage unit: all that the panel knows of the field, and the lamps it lights."""

from collections.abc import Callable

from simulators.kernel.events import Panel
from simulators.kernel.timeline import Timeline
from simulators.nx import events
from simulators.nx.equipment.code_line.code import (
    CIRCUIT_INDICATIONS,
    FUNCTION_MASK,
    GUARDING,
    OVERLAP_HELD,
    SWITCH_FUNCTIONS,
    Chart,
    Function,
    picked,
)

# For each kind of lamp: what it shows, most pressing first, and what it shows otherwise.
LAMPS = {
    "switch": (SWITCH_FUNCTIONS, "out"),
    "track": (CIRCUIT_INDICATIONS, "clear"),
    "signal": (("dark", "clear", "call_on", "time"), "stop"),
    "overlap": ((OVERLAP_HELD,), "free"),
    "flank": ((GUARDING,), "free"),
}
LAMP_OF = {kind: lamp for lamp, (kinds, _) in LAMPS.items() for kind in kinds}


class Indications:
    def __init__(
        self, timeline: Timeline, chart: Chart, shown: Panel, words: dict[int, int]
    ) -> None:
        self._timeline = timeline
        self._chart = chart
        self._shown = shown
        self._words = dict(words)
        self.stale: set[int] = set()
        self._announced: set[int] = set()
        # Told the kind of lamp, its item, and what it showed before and shows now.
        self.on_change: Callable[[str, str, str, str], None] = lambda *change: None

    def has(self, function: Function) -> bool:
        station, mask = self._chart.indications[function]
        return bool(self._words[station] & mask)

    def lamp(self, kind: str, item: str) -> str:
        return str(self._shown[f"{kind}_{item}"])

    def store(self, station: int, functions: int | None) -> None:
        """Take a station's word. None marks what is stored as too old to trust."""
        changed = 0 if functions is None else self._words[station] ^ functions
        if functions is not None:
            self._words[station] = functions
        if (functions is None) != (station in self.stale):
            self.stale ^= {station}
            changed = FUNCTION_MASK
            self._shown["stale"] = ",".join(map(str, sorted(self.stale)))
            if not self._timeline.is_set("stale"):
                self._timeline.after(1500, "stale", self._announce)
        for kind, item in picked(self._chart.stations[station].indications, changed):
            self._light(LAMP_OF[kind], item)

    def _light(self, lamp: str, item: str) -> None:
        kinds, now = LAMPS[lamp]
        lit = [kind for kind in kinds if self.has((kind, item))]
        if self.stale and any(self._chart.indications[k, item][0] in self.stale for k in kinds):
            now = "stale"
        elif lit and not (lamp == "switch" and len(lit) > 1):
            now = lit[0]
        before = self.lamp(lamp, item)
        if now != before:
            self._shown[f"{lamp}_{item}"] = now
            self.on_change(lamp, item, before, now)

    def _announce(self) -> None:
        """One line in the log for a whole scan's worth of changes."""
        stale = self.stale
        if stale - self._announced:
            self._timeline.record(
                events.INDICATIONS_STALE,
                stations=len(stale),
                numbers=sorted(stale),
                are_all=len(stale) == len(self._words),
            )
        elif self._announced and not stale:
            self._timeline.record(events.INDICATIONS_RESTORED)
        self._announced = set(stale)
