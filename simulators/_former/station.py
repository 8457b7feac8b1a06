"""Former names in `simulators.station`."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames(
    modules={
        "simulators.station.bench": "simulators.station.equipment.bench",
        "simulators.station.bookings": "simulators.station.trains.bookings",
        "simulators.station.card": "simulators.station.equipment.card",
        "simulators.station.computer": "simulators.station.equipment.computer",
        "simulators.station.controller": "simulators.station.equipment.controller",
        "simulators.station.display": "simulators.station.panel",
        "simulators.station.journey": "simulators.station.trains.journey",
        "simulators.station.pic": "simulators.station.equipment.pic",
        "simulators.station.routines": "simulators.station.equipment.routines",
        "simulators.station.running": "simulators.station.trains.running",
        "simulators.station.station": "simulators.station.core",
        "simulators.station.station_master": "simulators.station.equipment.station_master",
        "simulators.station.timetable": "simulators.station.trains.timetable",
        "simulators.station.traffic": "simulators.station.trains.traffic",
    },
    names={
        "simulators.station.bench.NO_ANSWER": "simulators.station.events.NO_ANSWER",
        "simulators.station.bench.READ_FROM": "simulators.station.events.READ_FROM",
        "simulators.station.bench.TAKEN_AS": "simulators.station.events.TAKEN_AS",
        "simulators.station.equipment.Equipment": "simulators.station.equipment.wiring.Equipment",
        "simulators.station.faults.FAULTS": "simulators._former.adapters.station.FAULTS",
        "simulators.station.scenario.Accept": "simulators.station.actions.Accept",
        "simulators.station.scenario.Byte": "simulators.station.actions.Byte",
        "simulators.station.scenario.Delay": "simulators.station.actions.Delay",
        "simulators.station.scenario.Depart": "simulators.station.actions.Depart",
        "simulators.station.scenario.Fault": "simulators.station.scenario.ScriptedFault",
        "simulators.station.scenario.Hold": "simulators.station.actions.Hold",
        "simulators.station.scenario.Inject": "simulators.station.actions.Inject",
        "simulators.station.scenario.Port": "simulators.station.actions.Port",
        "simulators.station.scenario.Program": "simulators.station.actions.Program",
        "simulators.station.scenario.PutNext": "simulators.station.actions.PutNext",
        "simulators.station.scenario.ReadPort": "simulators.station.actions.ReadPort",
        "simulators.station.scenario.Repair": "simulators.station.actions.Repair",
        "simulators.station.scenario.Replatform": "simulators.station.actions.Replatform",
        "simulators.station.scenario.Sensor": "simulators.station.actions.Sensor",
        "simulators.station.scenario.Step": "simulators.station.actions.Step",
        "simulators.station.scenario.Switch": "simulators.station.actions.Switch",
        "simulators.station.scenario.WritePort": "simulators.station.actions.WritePort",
    },
    members={
        "simulators.station.faults.Faults.repair": "mend",
    },
)
