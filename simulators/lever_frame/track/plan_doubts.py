"""What is allowed in a track plan, but is often a slip that would hide a hazard from the proof."""

import math
from collections.abc import Iterator
from itertools import combinations

from simulators.kernel.words import listed
from simulators.lever_frame.interlocking.table import LockingTable
from simulators.lever_frame.track.plan import Plan, Point, Track
from simulators.lever_frame.track.plan_checks import levers_needed, spot
from simulators.lever_frame.track.route import intended

# A buffer stop that is nearer than this to another track was probably meant to join it.
NEAR_M = 8


def doubts_about(plan: Plan, table: LockingTable) -> list[str]:
    """The plan must have passed `check_plan`."""
    return [*_idle_levers(plan, table), *_gaps(plan), *_crossings(plan), *_readings(plan)]


def _idle_levers(plan: Plan, table: LockingTable) -> Iterator[str]:
    used = {number for number, _ in levers_needed(plan)}
    idle = [n.number for n in table.levers if n.type != "spare" and n.number not in used]
    if len(idle) == 1:
        yield f"Lever {idle[0]} works nothing on the track plan, so its safety is not checked."
    elif idle:
        yield (
            f"Levers {listed(idle)} work nothing on the track plan, so their safety is not checked."
        )


def _gaps(plan: Plan) -> Iterator[str]:
    for track in plan.tracks:
        for end in (track.start, track.end):
            if len(plan.leaving(end)) > 1 or end in plan.end_at:
                continue
            near = (n for n in plan.tracks if n is not track and _distance_m(end, n) < NEAR_M)
            if other := next(near, None):
                yield (
                    f"The track “{track.name}” ends at {spot(end)}, close to “{other.name}”, but "
                    "does not join it. It has a buffer stop there. Tracks join only where their "
                    "ends have exactly the same numbers."
                )


def _distance_m(point: Point, track: Track) -> float:
    (x, y), (to_x, to_y) = track.start, track.end
    along_m = ((point[0] - x) * (to_x - x) + (point[1] - y) * (to_y - y)) / track.length_m
    return math.dist(point, track.point(min(max(along_m, 0), track.length_m)))


def _crossings(plan: Plan) -> Iterator[str]:
    known = {frozenset(fouling.tracks) for fouling in plan.foulings}
    for one, other in combinations(plan.tracks, 2):
        if {one.name, other.name} not in known and (at := _crossing(one, other)):
            yield (
                f"The tracks “{one.name}” and “{other.name}” cross at {spot(at)}. The proof takes "
                "that for a bridge. If they cross on the level, add them to `foulings`."
            )


def _crossing(one: Track, other: Track) -> Point | None:
    """Two straight tracks that share an end cannot cross. No track runs straight up or down."""
    if {one.start, one.end} & {other.start, other.end}:
        return None
    left = max(min(track.start[0], track.end[0]) for track in (one, other))
    right = min(max(track.start[0], track.end[0]) for track in (one, other))
    gaps = [_height(one, x) - _height(other, x) for x in (left, right)]
    if left >= right or gaps[0] * gaps[1] > 0:
        return None
    x = left + (right - left) * (gaps[0] / (gaps[0] - gaps[1]) if gaps[0] else 0)
    return round(x), round(_height(one, x))


def _height(track: Track, x: float) -> float:
    (from_x, y), (to_x, to_y) = track.start, track.end
    return y + (to_y - y) * (x - from_x) / (to_x - from_x)


def _readings(plan: Plan) -> Iterator[str]:
    for signal in plan.signals:
        for reading in signal.reads:
            lies = dict(intended(plan, signal, reading).points)
            for lever in reading.reversed:
                if lies.get(lever) != "reversed":
                    yield (
                        f"The route from signal {signal.lever} to {reading.to} names points "
                        f"{lever}, but it does not run over them reversed. Check the signal's "
                        "`forward`, and the `normal` and `reversed` tracks of the points."
                    )
