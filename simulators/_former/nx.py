"""Former names in `simulators.nx`."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames(
    modules={},
    names={
        "simulators.nx.faults.FAULTS": "simulators._former.adapters.nx.FAULTS",
    },
    members={
        "simulators.nx.faults.Faults.begin": "simulators._former.adapters.nx.begin",
        "simulators.nx.faults.Faults.label": "simulators._former.adapters.nx.label",
        "simulators.nx.faults.Faults.maintainer_is_out": "simulators._former.adapters.nx.maintainer_is_out",
        "simulators.nx.faults.Faults.present": "simulators._former.adapters.nx.present",
        "simulators.nx.faults.Faults.repair": "simulators._former.adapters.nx.repair",
    },
)
