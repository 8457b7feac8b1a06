"""Former names in `simulators.vcd`."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames(
    modules={},
    names={
        "simulators.vcd.cycles.NEWS": "simulators.vcd.events.CYCLE_WORDS",
        "simulators.vcd.desk.NAMES": "simulators.vcd.events.CONTROL_NAMES",
        "simulators.vcd.display.Lines": "simulators.vcd.display.LcdText",
        "simulators.vcd.display.MENU_PAGES": "simulators._former.adapters.vcd.MENU_PAGES",
        "simulators.vcd.faults.FAULTS": "simulators.vcd.faults.FAULT_TABLE",
        "simulators.vcd.faults.Fault": "simulators._former.adapters.vcd.Fault",
        "simulators.vcd.journey.ASPECT_WORDS": "simulators.vcd.events.ASPECT_WORDS",
    },
    members={
        "simulators.vcd.unit.Unit.break_down": "simulators._former.adapters.vcd.break_down",
        "simulators.vcd.unit.Unit.mend": "simulators._former.adapters.vcd.mend",
    },
)
