"""Former names in `simulators.station`."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames(
    modules={},
    names={
        "simulators.station.bench.NO_ANSWER": "simulators.station.events.NO_ANSWER",
        "simulators.station.bench.READ_FROM": "simulators.station.events.READ_FROM",
        "simulators.station.bench.TAKEN_AS": "simulators.station.events.TAKEN_AS",
        "simulators.station.faults.FAULTS": "simulators._former.adapters.station.FAULTS",
        "simulators.station.scenario.Fault": "simulators.station.scenario.ScriptedFault",
    },
    members={
        "simulators.station.faults.Faults.repair": "mend",
    },
)
