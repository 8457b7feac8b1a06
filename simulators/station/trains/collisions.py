"""When two trains will touch, if neither changes how it is moving.

Two paths share some stretches of track. The trains touch when both cover one place on such a
stretch. Places are in metres along the first train's way.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from simulators.kernel.motion import Motion
from simulators.station.trains.journey import (
    ARRIVAL_SIGNAL_M,
    LINE_M,
    POINTS_M,
    SPEED_MPS,
    TRAIN_M,
    Journey,
)
from simulators.station.trains.routes import Routes

Stretch = tuple[float, float]
NEAR_POINTS: Stretch = POINTS_M
FAR_POINTS: Stretch = (LINE_M - POINTS_M[1], LINE_M - POINTS_M[0])
SMALLEST_STEP_MS = 10
CLOSING_M_A_MS = 2 * SPEED_MPS / 1000


class Contact(NamedTuple):
    at_ms: int
    one: Journey
    other: Journey


def first_contact(journeys: Iterable[Journey], routes: Routes, now_ms: int) -> Contact | None:
    """Each line's approach has one train at a time, so only those past its signal can meet."""
    inside = [each for each in journeys if each.passed_m >= ARRIVAL_SIGNAL_M]
    if len(inside) < 2:
        return None
    moving = {each for each in inside if each.is_moving(now_ms)}
    contacts = [
        Contact(at_ms, one, other)
        for one, other in combinations(inside, 2)
        if one in moving or other in moving
        for stretch in _shared(one, other, routes)
        if (at_ms := _touch_ms(one, other, stretch, now_ms)) is not None
    ]
    return min(contacts, key=lambda contact: contact.at_ms, default=None)


def _shared(one: Journey, other: Journey, routes: Routes) -> Iterator[Stretch]:
    direction, same_platform = one.train.direction, one.platform == other.platform
    if direction == other.train.direction:
        if same_platform:
            yield 0, LINE_M
        else:
            yield from ((0, NEAR_POINTS[1]), (FAR_POINTS[0], LINE_M))
    elif same_platform:
        yield NEAR_POINTS[0], FAR_POINTS[1]
    elif routes.cross(direction, one.platform, other.platform):
        yield from (NEAR_POINTS, FAR_POINTS)


def _touch_ms(one: Journey, other: Journey, stretch: Stretch, now_ms: int) -> int | None:
    assert one.motion is not None
    assert other.motion is not None
    opposed = one.train.direction != other.train.direction
    mirrored = (LINE_M - stretch[1], LINE_M - stretch[0]) if opposed else stretch
    visits = _visit(one.motion, stretch), _visit(other.motion, mirrored)
    at_ms = max(now_ms, *(visit[0] for visit in visits))
    until_ms = min(visit[1] for visit in visits)
    if until_ms == math.inf:
        until_ms = max(each.phases[-1].start_ms for each in (one.motion, other.motion))
    while at_ms < until_ms + SMALLEST_STEP_MS:
        front_m, other_m = (each.at(int(at_ms)).start_m for each in (one.motion, other.motion))
        other_low_m = LINE_M - other_m if opposed else other_m - TRAIN_M
        gap_m = max(front_m - TRAIN_M, other_low_m, stretch[0]) - min(
            front_m, other_low_m + TRAIN_M, stretch[1]
        )
        # Buffers that only just meet count too.
        if gap_m < CLOSING_M_A_MS * SMALLEST_STEP_MS:
            return int(at_ms)
        at_ms += int(gap_m / CLOSING_M_A_MS)
    return None


def _visit(motion: Motion, stretch: Stretch) -> tuple[float, float]:
    """No sooner than the first time is a train on a stretch, and no later than the second."""
    if motion.phases[0].speed_mps < 0:
        return motion.phases[0].start_ms, math.inf
    enters_ms, leaves_ms = motion.reaches_ms(stretch[0]), motion.reaches_ms(stretch[1] + TRAIN_M)
    return (
        math.inf if enters_ms is None else enters_ms,
        math.inf if leaves_ms is None else leaves_ms,
    )
