"""Former names in `simulators.vcd`."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames(
    modules={
        "simulators.vcd.cab": "simulators.vcd.core",
        "simulators.vcd.cycles": "simulators.vcd.equipment.cycles",
        "simulators.vcd.desk": "simulators.vcd.equipment.desk",
        "simulators.vcd.display": "simulators.vcd.equipment.display",
        "simulators.vcd.journey": "simulators.vcd.trains.journey",
        "simulators.vcd.line": "simulators.vcd.trains.line",
        "simulators.vcd.locomotive": "simulators.vcd.equipment.locomotive",
        "simulators.vcd.recorder": "simulators.vcd.equipment.recorder",
        "simulators.vcd.switches": "simulators.vcd.equipment.switches",
        "simulators.vcd.tapping": "simulators.vcd.assessor.tapping",
        "simulators.vcd.train": "simulators.vcd.trains.train",
        "simulators.vcd.unit": "simulators.vcd.equipment.unit",
    },
    names={
        "simulators.vcd.cycles.NEWS": "simulators.vcd.events.CYCLE_WORDS",
        "simulators.vcd.desk.NAMES": "simulators.vcd.events.CONTROL_NAMES",
        "simulators.vcd.display.Lines": "simulators.vcd.equipment.display.LcdText",
        "simulators.vcd.display.MENU_PAGES": "simulators._former.adapters.vcd.MENU_PAGES",
        "simulators.vcd.faults.FAULTS": "simulators.vcd.faults.FAULT_TABLE",
        "simulators.vcd.faults.Fault": "simulators._former.adapters.vcd.Fault",
        "simulators.vcd.journey.ASPECT_WORDS": "simulators.vcd.events.ASPECT_WORDS",
        "simulators.vcd.line.Line": "simulators.vcd.trains.line.LineAhead",
    },
    members={
        "simulators.vcd.equipment.locomotive.Locomotive.panel": "simulators._former.adapters.vcd.panel",
        "simulators.vcd.equipment.unit.Unit.break_down": "simulators._former.adapters.vcd.break_down",
        "simulators.vcd.equipment.unit.Unit.mend": "simulators._former.adapters.vcd.mend",
    },
)
