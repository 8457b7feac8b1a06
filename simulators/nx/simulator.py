"""The NX panel's entry in the registry."""

from simulators.kernel.core import BuiltIns, Simulator
from simulators.nx import scenario
from simulators.nx.dangers import DANGERS
from simulators.nx.events import EVENTS
from simulators.nx.plan import LAYOUTS, definition_of
from simulators.nx.tower import Tower

NX = Simulator(
    name="nx",
    title="NX panel and code line",
    summary="Entrance-exit route setting on a remote plant, worked over a type L code line.",
    scenario=scenario.Scenario,
    build=Tower,
    actions=(
        scenario.Entrance,
        scenario.Exit,
        scenario.Cancel,
        scenario.Fleet,
        scenario.Key,
        scenario.Collar,
        scenario.Resend,
        scenario.SelectPair,
        scenario.SendWord,
        scenario.FlipControl,
        scenario.FlipIndication,
        scenario.Report,
    ),
    instructor_actions=(
        scenario.Inject,
        scenario.Repair,
        scenario.SendTrain,
        scenario.ClearLine,
        scenario.Automatic,
    ),
    events=EVENTS,
    dangers=DANGERS,
    built_ins=BuiltIns(keys={"layout": "diamond-street"}, names=LAYOUTS, define=definition_of),
    revision=2,
)
