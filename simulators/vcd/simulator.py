"""The vigilance control device's entry in the registry."""

from typing import get_args

from simulators.kernel.core import Simulator
from simulators.vcd import actions
from simulators.vcd.core import Cab
from simulators.vcd.dangers import DANGERS
from simulators.vcd.events import EVENTS
from simulators.vcd.scenario import Scenario
from simulators.vcd.state_words import STATE_WORDS

VCD = Simulator(
    name="vcd",
    title="Vigilance control device",
    summary="A locomotive cab: drive the line while the unit checks that you are still awake.",
    scenario=Scenario,
    build=Cab,
    actions=get_args(actions.DriverAction),
    instructor_actions=(actions.Inject, actions.Repair),
    events=EVENTS,
    dangers=DANGERS,
    revision=3,
    state_words=STATE_WORDS,
    tests_waiting=True,
)
