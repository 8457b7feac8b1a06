"""What the panel shows of the evaluator, the heads and the vehicles."""

from functools import cache, lru_cache
from typing import Any

import msgspec

from simulators.axle_counter.equipment import circuit, controller, link
from simulators.axle_counter.equipment import signal_chain as chain
from simulators.axle_counter.equipment.evaluator import Evaluator
from simulators.axle_counter.equipment.head import SCOPE_WHEELS, Head
from simulators.axle_counter.faults import FAULT_TABLE, IN_EVALUATOR, LASTING
from simulators.axle_counter.scenario import ENDS, LEAST_THRESHOLD_V, MOST_THRESHOLD_V
from simulators.axle_counter.trains.consist import Consist
from simulators.axle_counter.trains.journey import SIGHT_M, SIGNAL_M
from simulators.axle_counter.trains.vehicles import VEHICLES
from simulators.kernel.events import Panel

CROSSING_SHARE = 0.4
_PART_NAMES = {end: [f"{part}_{end}" for part in circuit.Parts._fields] for end in ENDS}


def lcd_lines(evaluator: Evaluator) -> tuple[str, str]:
    status, verdict = evaluator.status, evaluator.verdict
    if not evaluator.powered:
        return "", ""
    if evaluator.silent:
        return "NO SIGNAL FROM", "HEAD " + " AND ".join(sorted(evaluator.silent)).upper()
    if verdict == "coach_added":
        return "COACH ADDED", "RESET ?"
    if status == "disturbed":
        return "DISTURBED", "RESET ?"
    if verdict == "not_crossed":
        return "TRAIN NOT", "CROSSED"
    if status == "occupied":
        return f"AXLES IN  {evaluator.count_in:03}"[:16], f"AXLES OUT {evaluator.count_out:03}"[:16]
    if status == "awaiting_sweep":
        return "PREP. RESET", "SWEEP THE LINE"
    if verdict == "crossed" and not evaluator.reselected:
        return "TRAIN CROSSED", ""
    return "ALLOWING TRAIN", f"VIA {evaluator.selected.upper()}"


def head_panel(head: Head) -> Panel:
    end, test = head.end, head.last_test
    panel: Panel = {
        f"alignment_{end}": head.alignment_mm,
        f"lower_{end}": head.lower_v,
        f"upper_{end}": head.upper_v,
        f"level_{end}": round(head.setting.level_v, 2),
        f"carrier_{end}": head.setting.carrier_v,
        f"ripple_{end}": _ripple_text(head.setting.smoothing_ms),
        f"light_{end}": head.link.light_dbm,
        f"test_lowest_{end}": round(test.lowest_v, 2) if test else None,
        f"test_centre_{end}": round(test.centre_v, 2) if test else None,
    }
    for name, value in zip(_PART_NAMES[end], head.parts, strict=True):
        panel[name] = value
    for age, trace in enumerate(reversed(head.traces)):
        panel[f"trace_{end}_{age}"] = trace
    return panel


@lru_cache(maxsize=256)
def _ripple_text(smoothing_ms: float) -> str:
    return " ".join(f"{share:.3f}" for share in circuit.ripple(smoothing_ms))


def consist_text(consist: Consist, now_ms: int) -> str:
    """Only the present phase of its motion is given: the rest would tell the future."""
    phase = consist.motion.phase(now_ms)
    shown = {
        "name": consist.name,
        "vehicles": consist.vehicles.codes,
        "way": consist.way,
        "loop": consist.loop,
        "lamp": consist.has_tail_lamp,
        "state": "wrecked" if consist.is_wrecked else "left" if consist.is_left else "train",
        "motion": [phase.start_ms, phase.start_m, phase.speed_mps, phase.accel_mps2],
    }
    return msgspec.json.encode(shown).decode()


@cache
def fixtures() -> dict[str, Any]:
    """The part of the drawing that is the same in every scenario."""
    return {
        "signal_m": SIGNAL_M,
        "sight_m": SIGHT_M,
        "vehicles": {
            each.code: {"kind": kind, "length_m": each.length_m, "axles_m": each.axles_m}
            for kind, each in VEHICLES.items()
        },
        "scope": {
            "wheels": SCOPE_WHEELS,
            "steps": 2 * chain.ZONE_STEPS,
            "peak_v": chain.CARRIER_PEAK_V,
            "supervision_v": chain.SUPERVISION_V,
            "zero": chain.TRACE_ZERO,
            "span": chain.TRACE_SPAN,
            "width": chain.TRACE_WIDTH,
            "hump": circuit.HUMP,
            "fast_kmh": chain.TOP_KMH,
        },
        "port_1": controller.PORT_1,
        "link": {"launch_dbm": link.LAUNCH_DBM, "sensitivity_dbm": link.SENSITIVITY_DBM},
        "limits": {
            "alignment_mm": [-chain.MOST_ERROR_MM, chain.MOST_ERROR_MM],
            "lower_v": [LEAST_THRESHOLD_V, MOST_THRESHOLD_V],
            "upper_v": [LEAST_THRESHOLD_V, MOST_THRESHOLD_V],
            **circuit.RANGES,
        },
        "reportable": {name: FAULT_TABLE[name].label for name in LASTING},
        "in_unit": list(IN_EVALUATOR),
    }
