"""The station's entry in the registry."""

from simulators.kernel.core import BuiltIns, Simulator
from simulators.station import actions
from simulators.station.core import Station
from simulators.station.dangers import DANGERS
from simulators.station.events import EVENTS
from simulators.station.scenario import Scenario
from simulators.station.state_words import STATE_WORDS
from simulators.station.trains.timetable import TIMETABLES, definition_of

STATION = Simulator(
    name="station",
    title="Station",
    summary="A station signalled from its timetable by a PC and an interface card, or by you.",
    scenario=Scenario,
    build=Station,
    actions=(
        actions.Sensor,
        actions.Switch,
        actions.WritePort,
        actions.ReadPort,
        actions.Program,
        actions.Step,
        actions.SetAmplifier,
        actions.SendVehicle,
        actions.PutNext,
        actions.CorrectLists,
        actions.Accept,
        actions.Hold,
        actions.Replatform,
        actions.Depart,
    ),
    instructor_actions=(actions.Inject, actions.Repair, actions.Delay),
    events=EVENTS,
    dangers=DANGERS,
    built_ins=BuiltIns(keys={"timetable": "table-1"}, names=TIMETABLES, define=definition_of),
    revision=3,
    state_words=STATE_WORDS,
)
