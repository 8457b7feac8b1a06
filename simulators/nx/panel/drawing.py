"""What the browser needs to draw a layout and its code chart."""

import math
from functools import lru_cache
from typing import Any

from simulators.nx.equipment.code_line.code import chart_of, function_text
from simulators.nx.equipment.code_line.scan import SCAN_MS, SLOT_MS
from simulators.nx.faults import FAULT_TABLE
from simulators.nx.track.legs import Leg
from simulators.nx.track.plan import Plan


@lru_cache(maxsize=32)
def draw(plan: Plan) -> dict[str, Any]:
    layout = plan.layout
    # The signals in whose overlaps each piece lies.
    beyond: dict[int, list[str]] = {}
    for signal, overlap in plan.overlaps.items():
        for leg in overlap.legs:
            beyond.setdefault(leg.piece, []).append(signal)
    return {
        "name": layout.name,
        "pieces": [
            {
                "points": piece.points,
                "length_m": piece.leg.length_m,
                "circuit": piece.leg.circuit,
                "key": piece.leg.key,
                "lie": piece.leg.lie,
                "needs": _needs(piece.leg) | _needs(piece.leg.back),
                "hidden": piece.hidden,
                **({"overlaps": beyond[index]} if index in beyond else {}),
            }
            for index, piece in enumerate(plan.pieces)
        ],
        "signals": [
            {
                "id": signal.id,
                "name": plan.names[signal.id],
                "at": signal.at,
                "exits": list(dict.fromkeys(route.exit for route in plan.routes[signal.id])),
                "angle": _angle(plan, plan.leaving[f"{signal.id}:ahead"]),
            }
            for signal in layout.signals
        ],
        "ends": [
            {
                "id": end.id,
                "name": plan.names[end.id],
                "at": end.at,
                "angle": (_angle(plan, plan.leaving[end.id]) + 180) % 360,
                "buffer": end.buffer,
                "leads_to": list(plan.ends_from(end.id)),
            }
            for end in layout.ends
        ],
        "keys": [
            {"id": key, "at": [each.at for each in layout.switches if (each.key or each.id) == key]}
            for key in plan.keys
        ],
        "circuits": list(plan.circuits),
        "labels": [{"text": label.text, "at": label.at} for label in layout.labels],
        "platforms": [platform.corners for platform in layout.platforms],
        "stations": [
            {
                "number": station.number,
                "plant": station.plant,
                "controls": [function_text(plan, each) for each in station.controls],
                "indications": [function_text(plan, each) for each in station.indications],
            }
            for station in chart_of(plan).stations.values()
        ],
        "scan": {"slot_ms": SLOT_MS, "cycle_ms": SCAN_MS},
        "faults": [
            {"id": name, "of": kind.of, "text": kind.label} for name, kind in FAULT_TABLE.items()
        ],
    }


def _needs(leg: Leg) -> dict[str, str]:
    """How switches must lie for this leg to be on the way through its circuit, and so be lit."""
    needs = {leg.key: leg.lie} if leg.key else {}
    at = leg
    while len(at.onward) == 1 and at.circuit == leg.circuit and at.onward[0] is not leg:
        at = at.onward[0]
        if at.key and at.circuit == leg.circuit:
            if at.key in needs:
                break
            needs[at.key] = at.lie
    return dict(needs)


def _angle(plan: Plan, leg: Leg) -> int:
    """The direction in which a leg sets out, in degrees clockwise from the right."""
    first, *rest = plan.pieces[leg.piece].points[:: 1 if leg.forward else -1]
    x, y = next((point for point in rest if point != first), (first[0] + 1, first[1]))
    return round(math.degrees(math.atan2(y - first[1], x - first[0]))) % 360
