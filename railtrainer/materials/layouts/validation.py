"""`validate layout`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from railtrainer.imports.layout.reader import findings, read_layout
from railtrainer.imports.reading.paths import read_file
from railtrainer.imports.reading.report import Report, mapping_of
from simulators.nx.equipment.code_line.code import chart_of
from simulators.nx.track.plan import LAYOUTS, Plan, plan_of
from simulators.nx.track.routes import Route


def layout_report(name: str, options: Mapping[str, Any]) -> Report:
    """Report on a file, or on the built-in layout with that name."""
    if name in LAYOUTS:
        return describe(plan_of(name), findings(plan_of(name)))
    layout, warnings = read_layout(read_file(Path(name)), mapping=mapping_of(options))
    return describe(plan_of(layout), warnings)


def describe(plan: Plan, warnings: list[str]) -> Report:
    routes = [route for each in plan.routes.values() for route in each]
    counts = {
        "signals": len(plan.signals),
        "switches": len(plan.layout.switches),
        "track_circuits": len(plan.circuits),
        "flat_crossings": sum(map(len, plan.fouls.values())) // 2,
        "code_stations": len(chart_of(plan).stations),
        "services": len(plan.layout.services),
    }
    rows = [
        {
            "entrance": route.entrance,
            "exit": route.exit,
            "points": {leg.switch: leg.lie for leg in route.legs if leg.switch},
            "circuits": list(route.circuits),
            "crosses": list(route.fouls),
            "overlap": list(route.overlap.needs),
            "protection": _protection(route),
            "length_m": round(route.length_m),
        }
        for route in routes
    ]
    lines = [
        plan.layout.name,
        *(f"  {key.replace('_', ' ')}: {count}" for key, count in counts.items()),
        f"  routes: {len(routes)}",
        *(
            f"{route.label}: "
            + (", ".join(f"{key} {lie}" for key, lie in route.lies.items()) or "no switches")
            + "".join(f"; {key} {lie} to protect it" for key, lie in _protection(route).items())
            + (f"; overlap {', '.join(route.overlap.needs)}" if route.overlap.needs else "")
            for route in routes
        ),
        *(f"Warning: {warning}" for warning in warnings),
    ]
    return Report({"name": plan.layout.name, **counts, "routes": rows, "warnings": warnings}, lines)


def _protection(route: Route) -> dict[str, str]:
    return {key: lie for key, lie in route.settings(False).items() if key not in route.lies}
