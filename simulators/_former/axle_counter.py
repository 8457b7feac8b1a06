"""Former names in `simulators.axle_counter`."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames(
    modules={},
    names={
        "simulators.axle_counter.faults.LABELS": "simulators._former.adapters.axle_counter.LABELS",
        "simulators.axle_counter.faults.described": "simulators._former.adapters.axle_counter.described",
    },
    members={
        "simulators.axle_counter.faults.Faults.inject": "simulators._former.adapters.axle_counter.inject",
        "simulators.axle_counter.faults.Faults.present": "simulators._former.adapters.axle_counter.present",
        "simulators.axle_counter.faults.Faults.repair": "simulators._former.adapters.axle_counter.repair",
        "simulators.axle_counter.faults.Faults.technician_is_out": "simulators._former.adapters.axle_counter.technician_is_out",
    },
)
