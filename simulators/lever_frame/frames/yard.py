"""Hollin Yard: Shunt Neck with a fan of four sidings. Levers 1 to 6 do the same jobs."""

from simulators.lever_frame.actions import SendTrain, Trip
from simulators.lever_frame.frames.frame import Frame, british, through
from simulators.lever_frame.track.plan import LineEnd, Place, Plan, Reading, Signal, Track, Turnout

TABLE = british(
    "Hollin Yard",
    (1, "distant", "Distant", "2, 3", "", ""),
    (2, "signal", "Home", "", "5", ""),
    (3, "signal", "Starter", "", "6", ""),
    (4, "signal", "Shunt from siding 1", "5", "6, 7, 8", ""),
    (5, "points", "Crossover", "", "", ""),
    (6, "signal", "Shunt into sidings", "5", "", "7, 8, 9"),
    (7, "points", "Points to sidings 3 and 4", "", "", ""),
    (8, "points", "Points to siding 2", "", "", ""),
    (9, "points", "Points to siding 4", "", "", ""),
    (10, "signal", "Shunt from siding 2", "5, 8", "6, 7", ""),
    (11, "signal", "Shunt from siding 3", "5, 7", "6, 9", ""),
    (12, "signal", "Shunt from siding 4", "5, 7, 9", "6", ""),
)

OUT = "the main line"

PLAN = Plan(
    tracks=(
        Track("approach", (0, 0), (410, 0)),
        Track("station", (410, 0), (700, 0)),
        Track("advance", (700, 0), (1000, 0)),
        Track("crossover", (644, 56), (700, 0)),
        Track("neck", (644, 56), (790, 56)),
        Track("lead", (610, 56), (644, 56)),
        Track("upper lead", (540, 56), (610, 56)),
        Track("lower lead", (506, 160), (610, 56)),
        Track("siding 1", (300, 56), (540, 56)),
        Track("curve 2", (488, 108), (540, 56)),
        Track("siding 2", (300, 108), (488, 108)),
        Track("siding 3", (300, 160), (506, 160)),
        Track("curve 4", (454, 212), (506, 160)),
        Track("siding 4", (300, 212), (454, 212)),
    ),
    turnouts=(
        Turnout(5, (700, 0), toe="advance", normal="station", reversed="crossover"),
        Turnout(5, (644, 56), toe="lead", normal="neck", reversed="crossover"),
        Turnout(7, (610, 56), toe="lead", normal="upper lead", reversed="lower lead"),
        Turnout(8, (540, 56), toe="upper lead", normal="siding 1", reversed="curve 2"),
        Turnout(9, (506, 160), toe="lower lead", normal="siding 3", reversed="curve 4"),
    ),
    signals=(
        Signal(1, "distant", "approach", 100, True, repeats=(2, 3)),
        Signal(2, "stop", "approach", 400, True, (Reading("the starter"),)),
        Signal(3, "stop", "advance", 190, True, (Reading("B"),)),
        Signal(4, "shunt", "siding 1", 185, True, (Reading(OUT, (5,)),)),
        Signal(
            6,
            "shunt",
            "advance",
            30,
            False,
            (
                Reading("siding 1", (5,)),
                Reading("siding 2", (5, 8)),
                Reading("siding 3", (5, 7)),
                Reading("siding 4", (5, 7, 9)),
            ),
        ),
        Signal(10, "shunt", "siding 2", 165, True, (Reading(OUT, (5, 8)),)),
        Signal(11, "shunt", "siding 3", 155, True, (Reading(OUT, (5, 7)),)),
        Signal(12, "shunt", "siding 4", 135, True, (Reading(OUT, (5, 7, 9)),)),
    ),
    places=(
        Place("main", "on the main line, beyond signal 6", "advance", 75),
        Place("siding 1", "in siding 1", "siding 1", 140),
        Place("siding 2", "in siding 2", "siding 2", 120),
        Place("siding 3", "in siding 3", "siding 3", 110),
        Place("siding 4", "in siding 4", "siding 4", 90),
    ),
    ends=(LineEnd("A", (0, 0), entry=True), LineEnd("B", (1000, 0), entry=False)),
    labels=(
        ("Main line", (550, -12)),
        ("Shunt neck", (740, 84)),
        *((f"Siding {n}", (250, 9 + 52 * n)) for n in range(1, 5)),
    ),
    title_at=(820, 190),
)

HOLLIN_YARD = Frame(
    TABLE,
    PLAN,
    (
        through("A", "B"),
        *(
            (
                f"Goods into siding {n} and out",
                SendTrain("A", (Trip("main", 3), Trip(f"siding {n}", 20), Trip("B")), "goods"),
            )
            for n in range(1, 5)
        ),
    ),
)
