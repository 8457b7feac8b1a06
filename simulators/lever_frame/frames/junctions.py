"""A double junction, worked in two ways. Down trains run to the right, on the upper line."""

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

SERVICES = (through("A", "B"), through("A", "C"), through("B", "A"), through("C", "A"))


def _plan(down: int, up: int, lock: int | None, *signals: Signal) -> Plan:
    """`down` works the facing points, and `up` the trailing points."""
    return Plan(
        tracks=(
            Track("down", (0, 0), (520, 0)),
            Track("down main", (520, 0), (1200, 0)),
            Track("down across", (520, 0), (670, 120)),
            Track("down branch", (670, 120), (1200, 120)),
            Track("up main", (1200, 40), (490, 40)),
            Track("up branch", (1200, 150), (628, 150)),
            Track("up curve", (628, 150), (490, 40)),
            Track("up", (490, 40), (0, 40)),
        ),
        turnouts=(
            Turnout(down, (520, 0), "down", "down main", "down across", lock),
            Turnout(up, (490, 40), "up", "up main", "up curve"),
        ),
        signals=signals,
        ends=(
            LineEnd("A", (0, 0), True),
            LineEnd("A", (0, 40), False),
            LineEnd("B", (1200, 0), False),
            LineEnd("B", (1200, 40), True),
            LineEnd("C", (1200, 120), False),
            LineEnd("C", (1200, 150), True),
        ),
        labels=(("Main line", (900, -14)), ("Branch", (900, 108))),
        foulings=(Fouling(("up main", "down across"), (570, 40)),),
        title_at=(220, 140),
    )


# One lever works both ends, so it alone keeps the moves over the diamond apart.
JUNCTION = Frame(
    british(
        "Junction",
        (1, "signal", "Down main home", "", "5", ""),
        (2, "signal", "Down branch home", "5", "", ""),
        (3, "signal", "Up main home", "", "5", ""),
        (4, "signal", "Up branch home", "5", "", ""),
        (5, "points", "Junction points", "", "", ""),
    ),
    _plan(
        5,
        5,
        None,
        Signal(1, "stop", "down", 370, True, (Reading("B"),)),
        Signal(2, "stop", "down", 370, True, (Reading("C", (5,)),), doll=1),
        Signal(3, "stop", "up main", 420, True, (Reading("A"),)),
        Signal(4, "stop", "up branch", 420, True, (Reading("A"),)),
    ),
    SERVICES,
)

FENWICK_JUNCTION = Frame(
    british(
        "Fenwick Junction",
        (1, "distant", "Down distant", "2", "", ""),
        (2, "signal", "Down main home", "4", "5", ""),
        (3, "signal", "Down branch home", "4, 5", "8", ""),
        (4, "lock", "Lock for points 5", "", "", "5"),
        (5, "points", "Down facing points", "", "", ""),
        (6, "points", "Up trailing points", "", "", ""),
        (7, "signal", "Up branch home", "6", "", ""),
        (8, "signal", "Up main home", "", "6", ""),
        (9, "distant", "Up branch distant", "7", "", ""),
        (10, "distant", "Up main distant", "8", "", ""),
    ),
    _plan(
        5,
        6,
        4,
        Signal(1, "distant", "down", 130, True, repeats=(2,)),
        Signal(2, "stop", "down", 370, True, (Reading("B"),)),
        Signal(3, "stop", "down", 370, True, (Reading("C", (5,)),), doll=1),
        Signal(7, "stop", "up branch", 420, True, (Reading("A"),)),
        Signal(8, "stop", "up main", 420, True, (Reading("A"),)),
        Signal(9, "distant", "up branch", 150, True, repeats=(7,)),
        Signal(10, "distant", "up main", 150, True, repeats=(8,)),
    ),
    SERVICES,
)
