"""The smallest frames: one kind of locking each. Their track plans are reconstructions."""

from simulators.lever_frame.frames.frame import Frame, british, through
from simulators.lever_frame.track.plan import (
    Fouling,
    LineEnd,
    Plan,
    Reading,
    Signal,
    Track,
    Turnout,
)

MUTUAL_LOCKING = Frame(
    british(
        "Mutual Locking",
        (1, "distant", "Distant", "2", "", ""),
        (2, "signal", "Home", "", "", ""),
    ),
    Plan(
        tracks=(Track("line", (0, 0), (1000, 0)),),
        turnouts=(),
        signals=(
            Signal(1, "distant", "line", 250, True, repeats=(2,)),
            Signal(2, "stop", "line", 650, True, (Reading("B"),)),
        ),
        ends=(LineEnd("A", (0, 0), True), LineEnd("B", (1000, 0), False)),
        labels=(("Braking distance", (450, 30)),),
        title_at=(450, -76),
    ),
    (through("A", "B"), through("A", "B", "goods")),
)

# Two lines interlaced over a narrow bridge: they conflict, with no points between them.
EXCLUSION = Frame(
    british(
        "Exclusion",
        (1, "signal", "Down home", "", "2", ""),
        (2, "signal", "Up home", "", "", ""),
    ),
    Plan(
        tracks=(
            Track("down west", (0, 0), (350, 0)),
            Track("down in", (350, 0), (410, 18)),
            Track("down bridge", (410, 18), (590, 18)),
            Track("down out", (590, 18), (650, 0)),
            Track("down east", (650, 0), (1000, 0)),
            Track("up east", (1000, 44), (650, 44)),
            Track("up in", (650, 44), (590, 26)),
            Track("up bridge", (590, 26), (410, 26)),
            Track("up out", (410, 26), (350, 44)),
            Track("up west", (350, 44), (0, 44)),
        ),
        turnouts=(),
        signals=(
            Signal(1, "stop", "down west", 310, True, (Reading("B"),)),
            Signal(2, "stop", "up east", 310, True, (Reading("A"),)),
        ),
        ends=(
            LineEnd("A", (0, 0), True),
            LineEnd("B", (1000, 0), False),
            LineEnd("B", (1000, 44), True),
            LineEnd("A", (0, 44), False),
        ),
        labels=(("Interlaced track: room for one train", (500, 72)),),
        foulings=(Fouling(("down bridge", "up bridge"), (500, 22), 90),),
        title_at=(500, -56),
    ),
    (through("A", "B"), through("B", "A")),
)

CONDITIONAL_LOCKING = Frame(
    british(
        "Conditional Locking",
        (1, "signal", "Home from A", "", "(3 w 2N)", "2"),
        (2, "points", "Junction points", "", "", ""),
        (3, "signal", "Home from D", "", "", ""),
    ),
    Plan(
        tracks=(
            Track("approach", (0, 0), (400, 0)),
            Track("main", (400, 0), (1000, 0)),
            Track("turn", (400, 0), (500, -70)),
            Track("branch", (500, -70), (1000, -70)),
            Track("goods in", (0, 84), (560, 84)),
            Track("goods across", (560, 84), (730, -35)),
            Track("goods out", (730, -35), (1000, -35)),
        ),
        turnouts=(Turnout(2, (400, 0), "approach", "main", "turn"),),
        signals=(
            Signal(1, "stop", "approach", 330, True, (Reading("B"), Reading("C", (2,)))),
            Signal(3, "stop", "goods in", 500, True, (Reading("E"),)),
        ),
        ends=(
            LineEnd("A", (0, 0), True),
            LineEnd("B", (1000, 0), False),
            LineEnd("C", (1000, -70), False),
            LineEnd("D", (0, 84), True),
            LineEnd("E", (1000, -35), False),
        ),
        labels=(("Flat crossing", (720, 34)),),
        foulings=(Fouling(("main", "goods across"), (680, 0)),),
        title_at=(790, 84),
    ),
    (through("A", "B"), through("A", "C"), through("D", "E", "goods")),
)

FLAT_CROSSING = Frame(
    british(
        "Flat Crossing",
        (1, "signal", "Home from A", "", "2, 3, 4", ""),
        (2, "signal", "Home from B", "", "3, 4", ""),
        (3, "signal", "Home from C", "", "4", ""),
        (4, "signal", "Home from D", "", "", ""),
    ),
    Plan(
        tracks=(
            Track("west", (0, 0), (400, 0)),
            Track("level", (400, 0), (700, 0)),
            Track("east", (700, 0), (1100, 0)),
            Track("south west", (0, 84), (450, 84)),
            Track("across", (450, 84), (650, -84)),
            Track("north east", (650, -84), (1100, -84)),
        ),
        turnouts=(),
        signals=(
            Signal(1, "stop", "west", 390, True, (Reading("B"),)),
            Signal(2, "stop", "east", 10, False, (Reading("A"),)),
            Signal(3, "stop", "south west", 390, True, (Reading("D"),)),
            Signal(4, "stop", "north east", 60, False, (Reading("C"),)),
        ),
        ends=(
            LineEnd("A", (0, 0), True, True),
            LineEnd("B", (1100, 0), True, True),
            LineEnd("C", (0, 84), True, True),
            LineEnd("D", (1100, -84), True, True),
        ),
        foulings=(Fouling(("level", "across"), (550, 0)),),
        title_at=(170, -72),
    ),
    (through("A", "B"), through("B", "A"), through("C", "D", "goods"), through("D", "C", "goods")),
)
