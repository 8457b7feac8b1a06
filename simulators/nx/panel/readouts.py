"""The panel's values that are more than a lamp. Each is JSON text, remade only when it changes."""

from collections.abc import Callable, Hashable
from functools import lru_cache, partial
from itertools import islice

import msgspec

from simulators.kernel.events import Panel
from simulators.nx.equipment.code_line.code import chart_of, word_for
from simulators.nx.equipment.code_line.control_line import ControlLine
from simulators.nx.track.plan import Plan
from simulators.nx.trains.services import Service
from simulators.nx.trains.traffic import LISTED_AHEAD, Traffic
from simulators.nx.trains.train import Train


@lru_cache(maxsize=32)
def at_rest(
    plan: Plan, reversed_keys: frozenset[str] = frozenset()
) -> tuple[Panel, dict[int, int]]:
    """Every lamp, and every station's functions, with no trains and no routes."""
    chart = chart_of(plan)
    words = dict.fromkeys(chart.stations, 0)
    panel: Panel = {"stale": ""}
    for key in plan.keys:
        lie = "reversed" if key in reversed_keys else "normal"
        station, mask = chart.indications[lie, key]
        words[station] |= mask
        panel |= {f"switch_{key}": lie, f"field_switch_{key}": lie}
        panel |= {f"key_{key}": "centre", f"collar_key_{key}": False}
    for name in plan.signals:
        panel |= {f"signal_{name}": "stop", f"field_signal_{name}": "stop", f"knob_{name}": "off"}
    panel |= {f"collar_button_{name}": False for name in plan.names}
    panel |= {f"track_{name}": "clear" for name in plan.circuits}
    panel |= {f"overlap_{name}": "free" for name in plan.overlaps}
    panel |= {f"flank_{key}": "free" for key in plan.flank_keys}
    panel |= {f"scan_{station}": word_for(station, word) for station, word in words.items()}
    return panel, words


class Readouts:
    def __init__(self, traffic: Traffic, line: ControlLine) -> None:
        self._traffic = traffic
        self._line = line
        self._made: dict[str, tuple[Hashable, str]] = {}

    def panel(self) -> Panel:
        traffic, messages = self._traffic, self._line.messages
        wanted: dict[str, tuple[Hashable, Callable[[], object]]] = {
            "trains": (traffic.version, self._train_list),
            "controls": (messages[-1] if messages else None, lambda: list(messages)),
        }
        for train in traffic.trains():
            wanted[f"train_{train.name}"] = train.drawn, partial(_moving, train)
        made = self._made
        self._made = {
            name: made[name]
            if name in made and made[name][0] == version
            else (version, msgspec.json.encode(make()).decode())
            for name, (version, make) in wanted.items()
        }
        return {name: text for name, (_, text) in self._made.items()}

    def _train_list(self) -> object:
        traffic = self._traffic
        groups = {
            "running": list(traffic.running.values()),
            "waiting": list(islice(traffic.waiting, LISTED_AHEAD)),
            "due": list(traffic.coming),
        }
        return [
            [each.name, each.start, each.to, each.due_ms, _status(each, status)]
            + ([each.train.leaves_ms] if each.train and each.train.leaves_ms else [])
            for status, services in groups.items()
            for each in services
        ]


def _status(service: Service, otherwise: str) -> str:
    return "set_back" if service.is_set_back else "astray" if service.astray else otherwise


def _moving(train: Train) -> object:
    legs, start_m, phases = train.drawn
    return {
        "length_m": train.length_m,
        "start_m": round(start_m, 1),
        "legs": [[leg.piece, leg.forward] for leg in legs],
        "phases": [
            [round(p.start_ms), round(p.start_m, 1), round(p.speed_mps, 2), round(p.accel_mps2, 3)]
            for p in phases
        ],
    }
