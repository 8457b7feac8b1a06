"""Shunt Neck: the six-lever frame, and the model of it that lacks one lock."""

from simulators.lever_frame.actions import SendTrain, Trip
from simulators.lever_frame.frames.frame import Frame
from simulators.lever_frame.interlocking.table import Lever, LockingTable, Rule
from simulators.lever_frame.track.plan import LineEnd, Place, Plan, Reading, Signal, Track, Turnout

# A reconstruction: one running line with a trailing connection to a siding and its shunt neck.
SHUNT_NECK_PLAN = Plan(
    tracks=(
        Track("approach", (0, 0), (410, 0)),
        Track("station", (410, 0), (700, 0)),
        Track("advance", (700, 0), (1000, 0)),
        Track("siding", (430, 70), (630, 70)),
        Track("crossover", (630, 70), (700, 0)),
        Track("neck", (630, 70), (790, 70)),
    ),
    turnouts=(
        Turnout(5, (700, 0), toe="advance", normal="station", reversed="crossover"),
        Turnout(5, (630, 70), toe="siding", normal="neck", reversed="crossover"),
    ),
    signals=(
        Signal(1, "distant", "approach", 100, forward=True, repeats=(2, 3)),
        Signal(2, "stop", "approach", 400, forward=True, reads=(Reading("the starter"),)),
        Signal(3, "stop", "advance", 190, forward=True, reads=(Reading("B"),)),
        Signal(4, "shunt", "siding", 170, forward=True, reads=(Reading("the main line", (5,)),)),
        Signal(6, "shunt", "advance", 30, forward=False, reads=(Reading("the siding", (5,)),)),
    ),
    places=(
        Place("platform", "at the platform", "station", 110),
        Place("main", "on the main line, beyond signal 6", "advance", 75),
        Place("siding", "in the siding", "siding", 110),
    ),
    ends=(LineEnd("A", (0, 0), entry=True), LineEnd("B", (1000, 0), entry=False)),
    labels=(("Main line", (250, 28)), ("Siding", (480, 98)), ("Shunt neck", (725, 98))),
    platforms=(((465, -30), (575, -14)),),
)

SHUNT_NECK_SERVICES = (
    ("Through train", SendTrain("A", (Trip("B"),))),
    ("Stopping train", SendTrain("A", (Trip("platform", 15), Trip("B")))),
    (
        "Goods into the siding and out",
        SendTrain("A", (Trip("main", 3), Trip("siding", 20), Trip("B")), "goods"),
    ),
    ("Engine out of the siding", SendTrain("siding", (Trip("B"),), "engine")),
)

SHUNT_NECK_LEVERS = (
    Lever(1, "distant", "Distant"),
    Lever(2, "signal", "Home"),
    Lever(3, "signal", "Starter"),
    Lever(4, "signal", "Shunt from siding"),
    Lever(5, "points", "Crossover"),
    Lever(6, "signal", "Shunt into siding"),
)
MODEL_LOCKING = (
    Rule(1, reversed=(2, 3)),
    Rule(3, normal=(6,)),
    Rule(4, reversed=(5,), normal=(6,)),
    Rule(6, reversed=(5,)),
)


def _shunt_neck(name: str, rules: tuple[Rule, ...]) -> Frame:
    return Frame(LockingTable(SHUNT_NECK_LEVERS, rules, name), SHUNT_NECK_PLAN, SHUNT_NECK_SERVICES)


SHUNT_NECK = _shunt_neck("Shunt Neck", (*MODEL_LOCKING, Rule(2, normal=(5,))))
SHUNT_NECK_MODEL = _shunt_neck("Shunt Neck Model", MODEL_LOCKING)
