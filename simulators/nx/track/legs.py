"""The track as a train meets it: a graph of legs, each one piece of track in one direction."""

import math
from dataclasses import dataclass, field

from simulators.kernel.motion import KMH
from simulators.nx.track.layout import Layout, Lie, Point
from simulators.nx.track.links import TrackEnd, nodes_of

# How far from a switch's centre its blades are drawn, in the layout's own coordinates.
BLADE_REACH = 13
LIES: tuple[Lie, Lie] = ("normal", "reversed")


@dataclass(eq=False, slots=True)
class Leg:
    # Its place in the list of drawn pieces, and whether it runs the way that piece is drawn.
    piece: int
    forward: bool
    length_m: float
    limit_mps: float
    circuit: str
    switch: str = ""
    key: str = ""
    lie: Lie = "normal"
    # At the far end: a signal that faces this way, or the end of the line.
    signal: str = ""
    end: str = ""
    # Two where a switch is faced: normal, then reversed.
    onward: tuple["Leg", ...] = field(default=(), repr=False)
    back: "Leg" = field(init=False, repr=False)


@dataclass(frozen=True)
class Piece:
    id: str
    points: tuple[Point, ...]
    leg: Leg
    hidden: bool = False


def lay_track(
    layout: Layout, sides: dict[str, list[TrackEnd]], circuits: dict[str, str]
) -> tuple[list[Piece], dict[str, Leg]]:
    """The drawn pieces, and the leg that leaves by each side of each signal, switch and end."""
    pieces: list[Piece] = []
    at = {node.id: node.at for node in nodes_of(layout)}
    switches = {switch.id for switch in layout.switches}

    def lay(name: str, points: list[Point], length_m: float, kmh: float, hidden: bool) -> Leg:
        there, back = (
            Leg(len(pieces), forward, length_m, kmh * KMH, circuits[name])
            for forward in (True, False)
        )
        there.back, back.back = back, there
        pieces.append(Piece(name, tuple(points), there, hidden))
        return there

    tips: dict[str, Point] = {}
    away: dict[tuple[str, bool], Leg] = {}
    for track in layout.tracks:
        start, to = track.start.partition(":")[0], track.to.partition(":")[0]
        centres = [at[start], *track.via, at[to]]
        points = list(centres)
        for node, side, here, toward in ((start, track.start, 0, 1), (to, track.to, -1, -2)):
            if node in switches:
                share = 1 if track.via else 0.5
                points[here] = tips[side] = _toward(centres[here], centres[toward], share)
        kmh = track.speed_kmh or layout.speed_kmh
        leg = lay(track.id, points, track.length_m, kmh, track.hidden)
        away[track.id, True], away[track.id, False] = leg, leg.back

    leaving = {side: away[ends[0][0].id, ends[0][1]] for side, ends in sides.items()}
    for joint in layout.joints:
        one, other = (away[track.id, is_start] for track, is_start in sides[joint.id])
        one.back.onward, other.back.onward = (other,), (one,)
    for end in layout.ends:
        leaving[end.id].back.end = end.id
    for signal in layout.signals:
        rear, ahead = leaving[f"{signal.id}:rear"], leaving[f"{signal.id}:ahead"]
        rear.back.onward, ahead.back.onward = (ahead,), (rear,)
        rear.back.signal = signal.id
    for switch in layout.switches:
        common = f"{switch.id}:common"
        for lie in LIES:
            branch = f"{switch.id}:{lie}"
            kmh = layout.speed_kmh if lie == "normal" else switch.reversed_kmh
            points = [tips[common], switch.at, tips[branch]]
            leg = lay(switch.id, points, switch.length_m, min(kmh, layout.speed_kmh), False)
            for each in (leg, leg.back):
                each.switch, each.key, each.lie = switch.id, switch.key or switch.id, lie
            leg.onward, leg.back.onward = (leaving[branch],), (leaving[common],)
            leaving[common].back.onward += (leg,)
            leaving[branch].back.onward = (leg.back,)
    return pieces, leaving


def _toward(centre: Point, target: Point, most_share: float) -> Point:
    distance = math.dist(centre, target)
    share = min(BLADE_REACH / distance, most_share) if distance else 0
    return (
        round(centre[0] + (target[0] - centre[0]) * share, 1),
        round(centre[1] + (target[1] - centre[1]) * share, 1),
    )
