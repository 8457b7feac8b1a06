"""Block working's entry in the registry."""

from simulators.block import actions
from simulators.block.core import LineCore, one_box
from simulators.block.dangers import DANGERS
from simulators.block.events import EVENTS
from simulators.block.scenario import Scenario
from simulators.block.state_words import STATE_WORDS
from simulators.kernel.core import Simulator

BLOCK = Simulator(
    name="block",
    title="Block working",
    summary="A line of signal boxes that pass trains on by bell. Work one alone, or with a class.",
    scenario=Scenario,
    build=one_box,
    share=LineCore,
    actions=(
        actions.Pull,
        actions.Replace,
        actions.LiftCatch,
        actions.DropCatch,
        actions.Tap,
        actions.Ring,
        actions.Turn,
        actions.WindRelease,
        actions.Say,
        actions.ReadBack,
        actions.ReleaseToken,
        actions.WithdrawToken,
        actions.RestoreToken,
        actions.Authorise,
        actions.Examine,
    ),
    instructor_actions=(actions.SendTrain, actions.Inject, actions.Repair),
    dangers=DANGERS,
    events=EVENTS,
    state_words=STATE_WORDS,
)
