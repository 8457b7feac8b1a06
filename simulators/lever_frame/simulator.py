"""The lever frame's entry in the registry."""

from simulators.kernel.core import BuiltIns, Simulator
from simulators.lever_frame import actions
from simulators.lever_frame.core import SignalBox
from simulators.lever_frame.dangers import DANGERS
from simulators.lever_frame.events import EVENTS
from simulators.lever_frame.frames import FRAMES, define
from simulators.lever_frame.scenario import Scenario
from simulators.lever_frame.state_words import STATE_WORDS

LEVER_FRAME = Simulator(
    name="lever_frame",
    title="Lever frame",
    summary="A mechanical signal box: levers, the locking between them, and the trains outside.",
    scenario=Scenario,
    build=SignalBox,
    actions=(
        actions.Pull,
        actions.Replace,
        actions.LiftCatch,
        actions.DropCatch,
        actions.HalfStroke,
        actions.Report,
        actions.TellDriver,
        actions.WriteLocking,
        actions.Prove,
        actions.PlaySequence,
    ),
    instructor_actions=(
        actions.Inject,
        actions.Repair,
        actions.SendTrain,
        actions.ClearLine,
        actions.FitMechanism,
    ),
    dangers=DANGERS,
    built_ins=BuiltIns(keys={"frame": "shunt-neck", "plan": None}, names=FRAMES, define=define),
    revision=3,
    events=EVENTS,
    state_words=STATE_WORDS,
)
