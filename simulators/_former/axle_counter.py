"""Former names in `simulators.axle_counter`."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames(
    modules={
        "simulators.axle_counter.consist": "simulators.axle_counter.trains.consist",
        "simulators.axle_counter.display": "simulators.axle_counter.panel",
        "simulators.axle_counter.evaluator": "simulators.axle_counter.equipment.evaluator",
        "simulators.axle_counter.head": "simulators.axle_counter.equipment.head",
        "simulators.axle_counter.journey": "simulators.axle_counter.trains.journey",
        "simulators.axle_counter.line": "simulators.axle_counter.trains.line",
        "simulators.axle_counter.maintenance": "simulators.axle_counter.equipment.maintenance",
        "simulators.axle_counter.orders": "simulators.axle_counter.trains.orders",
        "simulators.axle_counter.resetting": "simulators.axle_counter.equipment.resetting",
        "simulators.axle_counter.section": "simulators.axle_counter.core",
        "simulators.axle_counter.signal_chain": "simulators.axle_counter.equipment.signal_chain",
        "simulators.axle_counter.traffic": "simulators.axle_counter.trains.traffic",
        "simulators.axle_counter.vehicles": "simulators.axle_counter.trains.vehicles",
    },
    names={
        "simulators.axle_counter.faults.LABELS": "simulators._former.adapters.axle_counter.LABELS",
        "simulators.axle_counter.faults.described": "simulators._former.adapters.axle_counter.described",
        "simulators.axle_counter.line.Line": "simulators.axle_counter.trains.line.SingleLine",
        "simulators.axle_counter.scenario.Adjust": "simulators.axle_counter.actions.Adjust",
        "simulators.axle_counter.scenario.AskCooperation": "simulators.axle_counter.actions.AskCooperation",
        "simulators.axle_counter.scenario.ClearLine": "simulators.axle_counter.actions.ClearLine",
        "simulators.axle_counter.scenario.Dispatch": "simulators.axle_counter.actions.Dispatch",
        "simulators.axle_counter.scenario.Inject": "simulators.axle_counter.actions.Inject",
        "simulators.axle_counter.scenario.Repair": "simulators.axle_counter.actions.Repair",
        "simulators.axle_counter.scenario.Report": "simulators.axle_counter.actions.Report",
        "simulators.axle_counter.scenario.Reset": "simulators.axle_counter.actions.Reset",
        "simulators.axle_counter.scenario.Select": "simulators.axle_counter.actions.Select",
        "simulators.axle_counter.scenario.SendEngine": "simulators.axle_counter.actions.SendEngine",
        "simulators.axle_counter.scenario.SendTrain": "simulators.axle_counter.actions.SendTrain",
        "simulators.axle_counter.scenario.TryHead": "simulators.axle_counter.actions.TryHead",
        "simulators.axle_counter.scenario.Verify": "simulators.axle_counter.actions.Verify",
        "simulators.axle_counter.scenario.Wheels": "simulators.axle_counter.actions.Wheels",
    },
    members={
        "simulators.axle_counter.faults.Faults.inject": "simulators._former.adapters.axle_counter.inject",
        "simulators.axle_counter.faults.Faults.present": "simulators._former.adapters.axle_counter.present",
        "simulators.axle_counter.faults.Faults.repair": "simulators._former.adapters.axle_counter.repair",
        "simulators.axle_counter.faults.Faults.technician_is_out": "simulators._former.adapters.axle_counter.technician_is_out",
    },
)
