"""The whole line, for the instructor: every signal and instrument, and the train graph."""

from collections.abc import Mapping
from typing import Any

from simulators.block.layout import BOX_M, DOWN, ROAD_OF_SIGNAL, WIDTH_M
from simulators.block.panel import instructor_choices
from simulators.block.railway import Railway
from simulators.block.trains.train import Train
from simulators.kernel.events import Action, Panel

TRAINS_SHOWN = 24


def panel(railway: Railway) -> Panel:
    values: Panel = {"faults": len(railway.faults.current())}
    for number, box in enumerate(railway.boxes.values()):
        clear = sorted(box.frame.electrics.clear & ROAD_OF_SIGNAL.keys())
        values[f"box_{number}_holder"] = box.holder
        values[f"box_{number}_clear"] = ",".join(map(str, clear))
        values[f"box_{number}_obstructed"] = ",".join(box.obstructed)
        if end := box.ends.get("right"):
            section, call = end.section, end.rung or end.far.rung
            token = section.token
            values |= {f"section_{number}_{way}": section.needle(way) for way in section.lines}
            values[f"section_{number}_token"] = "out" if token and token.is_out else "in"
            values[f"section_{number}_dead"] = section.is_failed
            values[f"section_{number}_bell"] = (
                f"{call.code} {'→' if end.rung else '←'}" if call else ""
            )
    started = [train for train in railway.traffic.booked if train.trace][-TRAINS_SHOWN:]
    values["trains"] = ",".join(train.name for train in started)
    for train in started:
        values[f"trace_{train.name}"] = " ".join(f"{ms // 1000},{m}" for ms, m in train.trace)
        values[f"motion_{train.name}"] = _motion(railway, train)
    return values


def _motion(railway: Railway, train: Train) -> str:
    """Its direction, a time, and its place, speed and acceleration then. Empty once it has gone."""
    if train.is_gone:
        return ""
    (at_ms, at_m), accel_mps2 = train.trace[-1], 0.0
    speed_mps = train.stock.top_mps
    for name, visit in train.visits.items():
        if visit.journey:
            phase = visit.journey.train.motion.phase(railway.timeline.now_ms)
            gone_m = visit.journey.train.head_m(railway.timeline.now_ms) - phase.start_m
            head_m = railway.traffic.head_m(railway.boxes[name], visit)
            at_ms, at_m = (
                round(phase.start_ms),
                round(head_m - gone_m * (1 if train.road is DOWN else -1)),
            )
            speed_mps, accel_mps2 = phase.speed_mps, phase.accel_mps2
    return f"{train.road.direction},{at_ms},{at_m},{speed_mps:.3f},{accel_mps2:.4f}"


def drawing(railway: Railway, faults: Mapping[str, Action]) -> dict[str, Any]:
    boxes = railway.boxes.values()
    return {
        **instructor_choices(faults),
        "is_overview": True,
        "width_m": WIDTH_M,
        "box_m": BOX_M,
        "boxes": [{"name": name, "left_m": m} for name, m in railway.traffic.left_edge_m.items()],
        "sections": [box.ends["right"].section.kind for box in boxes if "right" in box.ends],
    }
