"""The lever frame and the track plan of one box on the line. The station is invented.

Every box has the same nine levers. A box with a single line on one side also has the points there.
"""

from dataclasses import dataclass
from functools import lru_cache

from simulators.block.actions import Direction, Side
from simulators.lever_frame.frames.frame import Frame, british
from simulators.lever_frame.interlocking.table import LeverType, Position
from simulators.lever_frame.track.plan import (
    LineEnd,
    Place,
    Plan,
    Reading,
    Signal,
    Track,
    Turnout,
)

WIDTH_M = 1300
# From the edge of the diagram, for a train in either direction.
DISTANT_M, HOME_M, BOX_M = 170, 300, 650
UP_Y = 54
SHUNT_OUT, SIDING_POINTS, SHUNT_IN = 4, 5, 6
POINTS: dict[Side, int] = {"left": 10, "right": 11}
SIDING, OUTSIDE = "siding", "down line"


@dataclass(frozen=True)
class Road:
    """One direction through a box. Its starter is the section signal."""

    direction: Direction
    rear: Side
    ahead: Side
    distant: int
    home: int
    starter: int
    # How the points to a single line must lie for it.
    lie: Position


DOWN = Road("down", "left", "right", 1, 2, 3, "normal")
UP = Road("up", "right", "left", 9, 8, 7, "reversed")
ROADS: dict[Direction, Road] = {"down": DOWN, "up": UP}
ROAD_OF_SIGNAL = {
    n: road for road in ROADS.values() for n in (road.distant, road.home, road.starter)
}


@lru_cache(maxsize=256)
def frame_of(name: str, left: str, right: str, single: frozenset[Side]) -> Frame:
    """`left` and `right` name the neighbours, and `single` has the sides with a single line."""
    on_left, on_right = "left" in single, "right" in single
    rows: list[tuple[int, LeverType, str, str, str, str]] = [
        (1, "distant", "Down distant", "2, 3", "", ""),
        (2, "signal", "Down home", "", "5, 10" if on_left else "5", ""),
        (3, "signal", "Down starter", "", "6, 11" if on_right else "6", ""),
        (4, "signal", "Shunt from siding", "5", "6", ""),
        (5, "points", "Siding points", "", "", ""),
        (6, "signal", "Shunt into siding", "5", "", ""),
        (7, "signal", "Up starter", "10" if on_left else "", "", ""),
        (8, "signal", "Up home", "11" if on_right else "", "", ""),
        (9, "distant", "Up distant", "7, 8", "", ""),
    ]
    rows += [
        (POINTS[side], "points", f"Loop points, {side}", "", "", "") for side in sorted(single)
    ]
    return Frame(british(name, *rows), _plan(left, right, on_left, on_right))


def _plan(left: str, right: str, on_left: bool, on_right: bool) -> Plan:
    tracks = [
        Track("down approach", (360 if on_left else 0, 0), (560, 0)),
        Track("down platform", (560, 0), (940, 0)),
        Track("down departure", (940, 0), (WIDTH_M, 0)),
        Track("up approach", (886 if on_right else WIDTH_M, UP_Y), (740, UP_Y)),
        Track("up platform", (740, UP_Y), (414, UP_Y)),
        Track("up departure", (414, UP_Y), (360, 0) if on_left else (0, UP_Y)),
        Track("siding", (400, -56), (504, -56)),
        Track("siding exit", (504, -56), (560, 0)),
    ]
    turnouts = [Turnout(SIDING_POINTS, (560, 0), "down platform", "down approach", "siding exit")]
    ends = [LineEnd(left, (0, 0), True), LineEnd(right, (WIDTH_M, 0), on_right)]
    # The tracks that the home and distant signals stand on.
    down_in, up_in = "down approach", "up approach"
    if on_left:
        down_in = "left single"
        tracks.append(Track(down_in, (0, 0), (360, 0)))
        turnouts.append(Turnout(10, (360, 0), down_in, "down approach", "up departure"))
    else:
        ends.append(LineEnd(left, (0, UP_Y), False))
    if on_right:
        up_in = "down departure"
        tracks.append(Track("up curve", (940, 0), (886, UP_Y)))
        turnouts.append(Turnout(11, (940, 0), up_in, "down platform", "up curve"))
    else:
        ends.append(LineEnd(right, (WIDTH_M, UP_Y), True))
    up_distant_m, up_home_m = (190, 60) if on_right else (DISTANT_M, HOME_M)
    to_up_platform = (Reading("the up platform", (11,) if on_right else ()),)
    return Plan(
        tracks=tuple(tracks),
        turnouts=tuple(turnouts),
        signals=(
            Signal(1, "distant", down_in, DISTANT_M, True, repeats=(2, 3)),
            Signal(2, "stop", down_in, HOME_M, True, (Reading("the down platform"),)),
            Signal(3, "stop", "down platform", 300, True, (Reading(right),)),
            Signal(4, "shunt", "siding", 88, True, (Reading("the down line", (5,)),)),
            Signal(6, "shunt", "down platform", 24, False, (Reading("the siding", (5,)),)),
            Signal(7, "stop", "up platform", 300, True, (Reading(left),)),
            Signal(8, "stop", up_in, up_home_m, not on_right, to_up_platform),
            Signal(9, "distant", up_in, up_distant_m, not on_right, repeats=(8, 7)),
        ),
        ends=tuple(ends),
        places=(
            Place("down platform", "at the down platform", "down platform", 250),
            Place("up platform", "at the up platform", "up platform", 250),
            Place(SIDING, "in the siding", "siding", 45),
            Place(OUTSIDE, "on the down line", "down platform", 60),
        ),
        labels=(("Siding", (362, -64)),),
        platforms=(((735, -34), (830, -14)), ((470, 68), (565, 88))),
        title_at=(1100, -62),
    )
