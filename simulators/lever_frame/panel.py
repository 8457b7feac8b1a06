"""What the signaller sees: the panel's values, and the drawing that they are shown on."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import msgspec

from simulators.kernel.core import plain
from simulators.kernel.events import Panel
from simulators.kernel.words import listed
from simulators.lever_frame.equipment.electrics import Electrics
from simulators.lever_frame.equipment.levers import Levers
from simulators.lever_frame.faults import FAULT_TABLE
from simulators.lever_frame.frames import Frame
from simulators.lever_frame.interlocking.notation import (
    american_rules,
    british_entries,
    cell_text,
    in_order,
    locks_text,
    when_text,
)
from simulators.lever_frame.interlocking.single_locks import single_locks
from simulators.lever_frame.interlocking.table import Lever, LockingTable, Rule
from simulators.lever_frame.track.plan import Plan
from simulators.lever_frame.trains.traffic import Traffic

LCD_COLUMNS = 16


@lru_cache(maxsize=64)
def panel_at_rest(levers: tuple[Lever, ...]) -> Panel:
    """Most of a long frame is at rest at any moment, so its panel starts as a copy of this."""
    panel: Panel = {}
    for lever in levers:
        number = lever.number
        panel |= {f"lever_{number}": "normal", f"catch_{number}": False, f"led_{number}": "normal"}
        if lever.type in ("signal", "distant"):
            panel[f"signal_{number}"] = "caution" if lever.type == "distant" else "danger"
            panel[f"lamp_{number}"] = True
    return panel


def _reversed_in(state: int) -> Iterator[int]:
    while state:
        lever = state.bit_length() - 1
        yield lever
        state ^= 1 << lever


def frame_panel(at_rest: Panel, levers: Levers, electrics: Electrics) -> Panel:
    panel = dict(at_rest)
    for number in _reversed_in(levers.state):
        panel[f"lever_{number}"] = "reversed"
    for number in _reversed_in(electrics.reeds.first):
        panel[f"led_{number}"] = "reversed"
    for number in levers.lifted:
        panel[f"catch_{number}"] = True
    for number in sorted(electrics.clear):
        panel[f"signal_{number}"] = "clear"
    for number in electrics.faults.levers:
        if electrics.faults.get("lamp_out", number):
            panel[f"lamp_{number}"] = False
    for number, points in electrics.points.items():
        panel[f"points_{number}"] = "moving" if points.moving else points.lie
        panel[f"detected_{number}"] = points.detected
        panel[f"winding_{number}"] = points.winding or "off"
    first, second = _lcd(electrics)
    return panel | {
        "lcd_1": first[:LCD_COLUMNS],
        "lcd_2": second[:LCD_COLUMNS],
        "beeps": electrics.beeps,
        "alarm": electrics.alarm or "none",
        "technician": "out" if electrics.faults.technician.is_out else "free",
    }


def mechanism_panel(levers: Levers) -> Panel:
    half_way = {f"half_way_{n}": n in levers.half_way for n in levers.locking.levers}
    return {"mechanism": levers.mechanism, **half_way}


def _lcd(electrics: Electrics) -> tuple[str, str]:
    if electrics.alarm:
        differ = electrics.alarm == "channels_differ"
        return "channels differ" if differ else "reading invalid", "signals held on"
    for number, points in electrics.points.items():
        if points.failed:
            return f"points {number}", "not detected"
    for number in sorted(electrics.faults.levers):
        if electrics.faults.get("lamp_out", number):
            return f"signal {number}", "lamp out"
    if routes := sorted(filter(electrics.completes_route, electrics.clear)):
        return "route is clear", f"signal {' '.join(map(str, routes))}"
    for number, points in electrics.points.items():
        if not points.detected:
            return f"points {number}", "moving"
    if electrics.clear:
        return "signals off", " ".join(map(str, sorted(electrics.clear)))
    return "frame ready", "all signals on"


def traffic_panel(traffic: Traffic, now_ms: int) -> Panel:
    """A train is sent as its path and its present phase of motion; the browser animates it."""
    panel: Panel = {
        "trains": ",".join(map(str, traffic.journeys)),
        "expected": listed([f"{o.name} from {o.start}" for o in traffic.expected.values()] or [""]),
    }
    for number, journey in traffic.journeys.items():
        train = journey.train
        phase = train.motion.phase(now_ms)
        values: Panel = {
            "name": journey.name,
            "kind": train.kind,
            "length_m": train.stock.length_m,
            "engine_leads": train.engine_leads,
            "wrecked": journey.status == "wrecked",
            "path": ",".join(way.written for way, _ in train.path),
            "since_ms": round(phase.start_ms),
            "head_m": round(phase.start_m - train.path[0][1], 2),
            "speed_mps": round(phase.speed_mps, 3),
            "accel_mps2": round(phase.accel_mps2, 4),
        }
        panel |= {f"train_{number}_{name}": value for name, value in values.items()}
    return panel


def drawing(frame: Frame, *, drive_circuit: bool = False) -> dict[str, Any]:
    return {
        "name": frame.table.name,
        "levers": _levers(frame.table),
        "plan": _plan(frame.plan) if frame.plan else None,
        "services": [{"label": label, "action": plain(send)} for label, send in frame.services],
        "faults": [
            {"name": name, "label": kind.label, "on": kind.on}
            for name, kind in FAULT_TABLE.items()
            if drive_circuit or not kind.in_drive
        ],
        "drive_circuit": drive_circuit,
    }


def locking_bars(table: LockingTable) -> list[dict[str, Any]]:
    """The locks that one plain bar can make: a lever, the lever that it holds, and how."""
    return [
        {"lever": lock.lever, "holds": other, "how": how}
        for lock in single_locks(table.rules)
        if not lock.conditions
        for how in ("normal", "reversed", "both_ways")
        for other in getattr(lock, how)
    ]


@lru_cache(maxsize=64)
def _plan(plan: Plan) -> dict[str, Any]:
    """Less what each signal reads to and repeats, which would answer a design exercise."""
    drawn = ("lever", "kind", "track", "at_m", "forward", "doll")
    signals = [{name: getattr(signal, name) for name in drawn} for signal in plan.signals]
    parts: dict[str, Any] = msgspec.to_builtins(plan)
    return parts | {"signals": signals}


@lru_cache(maxsize=32)
def _levers(table: LockingTable) -> list[dict[str, Any]]:
    """Each lever with its locking in both forms, and when each part of that is active."""
    british, american = british_entries(table), american_rules(table)
    return [
        {
            "number": lever.number,
            "type": lever.type,
            "description": lever.description,
            **{column: cell_text(entries) for column, entries in british[lever.number].items()},
            "british": {
                column: [{"text": entry.text, **_active(entry.rule)} for entry in entries]
                for column, entries in british[lever.number].items()
            },
            "american": [
                {"when": when_text(rule), "text": locks_text(rule), **_active(rule)}
                for rule in american[lever.number]
            ],
        }
        for lever in in_order(table)
    ]


def _active(rule: Rule) -> dict[str, tuple[int, ...]]:
    return {"reversed": (rule.lever, *rule.when_reversed), "normal": rule.when_normal}
