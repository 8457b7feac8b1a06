"""The axle counter's entry in the registry."""

from simulators.axle_counter import scenario
from simulators.axle_counter.dangers import DANGERS
from simulators.axle_counter.events import EVENTS
from simulators.axle_counter.section import Section
from simulators.kernel.core import Simulator

AXLE_COUNTER = Simulator(
    name="axle_counter",
    title="Axle counter",
    summary="A single line proved clear by counting wheels, from the wheel's dip to the signal.",
    scenario=scenario.Scenario,
    build=Section,
    actions=(
        scenario.Select,
        scenario.Dispatch,
        scenario.SendEngine,
        scenario.Verify,
        scenario.AskCooperation,
        scenario.Reset,
        scenario.Adjust,
        scenario.TryHead,
        scenario.Report,
    ),
    instructor_actions=(
        scenario.Wheels,
        scenario.Inject,
        scenario.Repair,
        scenario.SendTrain,
        scenario.ClearLine,
    ),
    events=EVENTS,
    dangers=DANGERS,
    revision=2,
)
