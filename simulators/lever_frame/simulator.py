"""The lever frame's entry in the registry."""

from simulators.kernel.core import BuiltIns, Simulator
from simulators.lever_frame import scenario
from simulators.lever_frame.dangers import DANGERS
from simulators.lever_frame.events import EVENTS
from simulators.lever_frame.frames import FRAMES, define
from simulators.lever_frame.signal_box import SignalBox

LEVER_FRAME = Simulator(
    name="lever_frame",
    title="Lever frame",
    summary="A mechanical signal box: levers, the locking between them, and the trains outside.",
    scenario=scenario.Scenario,
    build=SignalBox,
    actions=(
        scenario.Pull,
        scenario.Replace,
        scenario.LiftCatch,
        scenario.DropCatch,
        scenario.Report,
        scenario.WriteLocking,
        scenario.Prove,
        scenario.PlaySequence,
    ),
    instructor_actions=(scenario.Inject, scenario.Repair, scenario.SendTrain, scenario.ClearLine),
    dangers=DANGERS,
    built_ins=BuiltIns(keys={"frame": "shunt-neck", "plan": None}, names=FRAMES, define=define),
    revision=2,
    events=EVENTS,
)
