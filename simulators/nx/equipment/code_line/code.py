"""Type L code words, and the chart that gives each function its station and bit."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from simulators.nx.track.plan import Plan

WORD_BITS = 16
FUNCTION_BITS = 11
WORD_MASK = (1 << WORD_BITS) - 1
FUNCTION_MASK = (1 << FUNCTION_BITS) - 1
STATIONS_ON_A_LINE = 16

SWITCH_FUNCTIONS = ("normal", "reversed")
SIGNAL_CONTROLS = ("clear", "call_on", "cancel", "fleet")
SIGNAL_INDICATIONS = ("clear", "call_on", "time", "dark")
CIRCUIT_INDICATIONS = ("occupied", "locked")
# Only where the layout has them: a signal's overlap is held, or a switch is guarding a flank.
OVERLAP_HELD, GUARDING = "held", "guarding"

# What it does or says, and the switch key, signal or circuit that it is about.
Function = tuple[str, str]


def address(station: int) -> int:
    """A station's number on its own line. A layout too big for one line has several."""
    return (station - 1) % STATIONS_ON_A_LINE + 1


def word_for(station: int, functions: int) -> int:
    return address(station) << FUNCTION_BITS | functions


def with_complement(word: int) -> int:
    return word << WORD_BITS | word ^ WORD_MASK


def bits(word: int) -> str:
    return f"{word:016b}"


def mask_of(index: int) -> int:
    """The first function is sent first, after the station's five bits."""
    return 1 << (FUNCTION_BITS - 1 - index)


@lru_cache(maxsize=FUNCTION_MASK + 1)
def _ones(functions: int) -> tuple[int, ...]:
    return tuple(index for index in range(FUNCTION_BITS) if functions & mask_of(index))


def picked(chart: tuple[Function, ...], functions: int) -> list[Function]:
    """Those of a station's functions whose bits are 1."""
    return [chart[index] for index in _ones(functions) if index < len(chart)]


@dataclass(frozen=True)
class Station:
    number: int
    plant: str
    controls: tuple[Function, ...]
    indications: tuple[Function, ...]


class Chart:
    def __init__(self, plan: Plan) -> None:
        self.stations: dict[int, Station] = {}
        plants = (*plan.signals.values(), *plan.keys.values(), *plan.circuits.values())
        overlaps = {signal: plan.signals[signal] for signal in plan.overlaps}
        for plant in dict.fromkeys(plants):
            switches = _functions(SWITCH_FUNCTIONS, plan.keys, plant)
            controls = switches + _functions(SIGNAL_CONTROLS, plan.signals, plant)
            indications = switches + _functions(SIGNAL_INDICATIONS, plan.signals, plant)
            indications += _functions(CIRCUIT_INDICATIONS, plan.circuits, plant)
            indications += _functions((OVERLAP_HELD,), overlaps, plant)
            indications += _functions((GUARDING,), plan.flank_keys, plant)
            for first in range(0, len(indications), FUNCTION_BITS):
                number, share = len(self.stations) + 1, slice(first, first + FUNCTION_BITS)
                self.stations[number] = Station(number, plant, controls[share], indications[share])
        stations = self.stations.values()
        self.controls = {f: at for s in stations for f, at in _places(s, s.controls)}
        self.indications = {f: at for s in stations for f, at in _places(s, s.indications)}

        # A start sends every control of one field location.
        locations: dict[tuple[str, int], list[int]] = {}
        for station in stations:
            if station.controls:
                line = (station.number - 1) // STATIONS_ON_A_LINE
                locations.setdefault((station.plant, line), []).append(station.number)
        self.cycles = {number: tuple(cycle) for cycle in locations.values() for number in cycle}


def _functions(kinds: tuple[str, ...], items: dict[str, str], plant: str) -> tuple[Function, ...]:
    return tuple((kind, item) for item, at in items.items() if at == plant for kind in kinds)


def _places(
    station: Station, functions: tuple[Function, ...]
) -> Iterator[tuple[Function, tuple[int, int]]]:
    return ((each, (station.number, mask_of(index))) for index, each in enumerate(functions))


def function_text(plan: Plan, function: Function) -> str:
    kind, item = function
    if kind in SWITCH_FUNCTIONS:
        return f"switch {item} {kind}"
    if kind in CIRCUIT_INDICATIONS:
        return f"track {item} {kind}"
    if kind == OVERLAP_HELD:
        return f"overlap of {plan.names[item]} held"
    if kind == GUARDING:
        return f"switch {item} held for a flank"
    said = {"call_on": "call-on", "time": "time running", "dark": "lamp out"}.get(kind, kind)
    return f"signal {plan.names[item]} {said}"


@lru_cache(maxsize=32)
def chart_of(plan: Plan) -> Chart:
    return Chart(plan)
