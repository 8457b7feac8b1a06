"""What the driver sees: the panel's values, and the drawing that they are shown on."""

from typing import Any

import msgspec

from simulators.kernel.events import Panel
from simulators.vcd.equipment.locomotive import Locomotive
from simulators.vcd.faults import FAULT_TABLE
from simulators.vcd.scenario import Scenario
from simulators.vcd.trains.line import SIGHTING_M
from simulators.vcd.trains.train import BRAKE_LAG_MS, BRAKING


def locomotive_panel(loco: Locomotive) -> Panel:
    unit, outputs = loco.unit, loco.unit.cycle.outputs
    return {
        "cycle": unit.cycle.name,
        "cycle_began_ms": unit.began_ms,
        "cycle_ends_ms": unit.ends_ms,
        "warning_lamp": "yellow" in outputs,
        "fault_lamp": "red" in outputs,
        "buzzer": "buzzer" in outputs,
        "penalty_brake": unit.brakes,
        "ep_valve": "venting" if unit.brakes else "energised",
        "penalties": unit.penalties,
        "power": unit.powered,
        "bypass": unit.bypassed,
        "cab": loco.cab,
        "controller": "power" if loco.notch else "off",
        "notch": loco.notch,
        "brake": loco.brake != "released",
        "brake_level": loco.brake,
        **loco.display.panel(),
        **loco.train.panel(),
        **loco.journey.panel(),
        **loco.recorder.panel(),
    }


def drawing(scenario: Scenario) -> dict[str, Any]:
    line = scenario.line
    return {
        "profile": scenario.profile,
        "limits": msgspec.to_builtins(line.limits),
        "whistle_boards_m": line.whistle_boards_m,
        # Which signals are at danger, and how long a stop lasts, are for the driver to find.
        "signals": [{"name": each.name, "at_m": each.at_m} for each in line.signals],
        "stations": [
            {"name": each.name, "at_m": each.at_m, "within_m": each.within_m}
            for each in line.stations
        ],
        "end_m": line.end_m,
        "sighting_m": SIGHTING_M,
        "brake_lag_ms": BRAKE_LAG_MS,
        "braking_mps2": {level: braking.mps2 for level, braking in BRAKING.items()},
        "faults": {name: fault.label for name, fault in FAULT_TABLE.items()},
    }
