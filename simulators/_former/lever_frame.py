"""Former names in `simulators.lever_frame`."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames(
    modules={},
    names={
        "simulators.lever_frame.design.HEADINGS": "simulators.lever_frame.events.HEADINGS",
        "simulators.lever_frame.electrics.ALARMS": "simulators.lever_frame.events.ALARMS",
        "simulators.lever_frame.faults.FAULT_KINDS": "simulators.lever_frame.faults.FAULT_TABLE",
        "simulators.lever_frame.faults.Fault": "simulators.lever_frame.faults.LeverFault",
        "simulators.lever_frame.faults.FaultKind": "simulators._former.adapters.lever_frame.FaultKind",
    },
    members={
        "simulators.lever_frame.faults.Faults.add": "start",
        "simulators.lever_frame.faults.Faults.repair": "simulators._former.adapters.lever_frame.repair",
        "simulators.lever_frame.faults.Faults.technician_is_out": "simulators._former.adapters.lever_frame.technician_is_out",
        "simulators.lever_frame.journey.Journey.tell": "simulators._former.adapters.lever_frame.tell",
    },
)
