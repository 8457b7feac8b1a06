"""The station's entry in the registry."""

from simulators.kernel.core import BuiltIns, Simulator
from simulators.station import scenario
from simulators.station.dangers import DANGERS
from simulators.station.events import EVENTS
from simulators.station.station import Station
from simulators.station.timetable import TIMETABLES, definition_of

STATION = Simulator(
    name="station",
    title="Station",
    summary="A station signalled from its timetable by a PC and an interface card, or by you.",
    scenario=scenario.Scenario,
    build=Station,
    actions=(
        scenario.Sensor,
        scenario.Switch,
        scenario.WritePort,
        scenario.ReadPort,
        scenario.Program,
        scenario.Step,
        scenario.PutNext,
        scenario.Accept,
        scenario.Hold,
        scenario.Replatform,
        scenario.Depart,
    ),
    instructor_actions=(scenario.Inject, scenario.Repair, scenario.Delay),
    events=EVENTS,
    dangers=DANGERS,
    built_ins=BuiltIns(keys={"timetable": "table-1"}, names=TIMETABLES, define=definition_of),
    revision=2,
)
