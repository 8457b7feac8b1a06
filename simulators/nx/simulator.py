"""The NX panel's entry in the registry."""

from simulators.kernel.core import BuiltIns, Simulator
from simulators.nx import actions
from simulators.nx.core import Tower
from simulators.nx.dangers import DANGERS
from simulators.nx.events import EVENTS
from simulators.nx.scenario import Scenario
from simulators.nx.state_words import STATE_WORDS
from simulators.nx.track.plan import LAYOUTS, definition_of

NX = Simulator(
    name="nx",
    title="NX panel and code line",
    summary="Entrance-exit route setting on a remote plant, worked over a type L code line.",
    scenario=Scenario,
    build=Tower,
    actions=(
        actions.Entrance,
        actions.Exit,
        actions.Cancel,
        actions.Fleet,
        actions.Key,
        actions.Collar,
        actions.Resend,
        actions.SelectPair,
        actions.SendWord,
        actions.FlipControl,
        actions.FlipIndication,
        actions.Report,
        actions.HandSignal,
        actions.SetBack,
    ),
    instructor_actions=(
        actions.Inject,
        actions.Repair,
        actions.SendTrain,
        actions.ClearLine,
        actions.Automatic,
    ),
    events=EVENTS,
    dangers=DANGERS,
    built_ins=BuiltIns(keys={"layout": "diamond-street"}, names=LAYOUTS, define=definition_of),
    revision=4,
    state_words=STATE_WORDS,
)
