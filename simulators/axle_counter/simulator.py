"""The axle counter's entry in the registry."""

from simulators.axle_counter import actions
from simulators.axle_counter.core import Section
from simulators.axle_counter.dangers import DANGERS
from simulators.axle_counter.events import EVENTS
from simulators.axle_counter.scenario import Scenario
from simulators.axle_counter.state_words import STATE_WORDS
from simulators.kernel.core import Simulator

AXLE_COUNTER = Simulator(
    name="axle_counter",
    title="Axle counter",
    summary="A single line proved clear by counting wheels, from the wheel's dip to the signal.",
    scenario=Scenario,
    build=Section,
    actions=(
        actions.Select,
        actions.Dispatch,
        actions.SendEngine,
        actions.Verify,
        actions.AskCooperation,
        actions.Reset,
        actions.Adjust,
        actions.TryHead,
        actions.Report,
    ),
    instructor_actions=(
        actions.Wheels,
        actions.Inject,
        actions.Repair,
        actions.SendTrain,
        actions.ClearLine,
    ),
    events=EVENTS,
    dangers=DANGERS,
    revision=3,
    state_words=STATE_WORDS,
)
