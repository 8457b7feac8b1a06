"""The duties at the lever frame, and to the drivers outside."""

from collections.abc import Iterator

from simulators.block import rules
from simulators.block.actions import Authorise, DropCatch, Examine, Pull, Replace, Side
from simulators.block.book.duty import Duty
from simulators.block.box import Box
from simulators.block.layout import DOWN, POINTS, SHUNT_IN, SHUNT_OUT, SIDING_POINTS, Road
from simulators.block.trains.shunting import SHUNTER
from simulators.block.trains.train import Visit

Duties = Iterator[Duty]
_OUT = ("out", "returning")


def to_protect(box: Box, road: Road) -> Duties:
    if road.direction in box.obstructed:
        yield from _put_back(box, road, road.home, "protect")
    if not box.is_pulled(road.starter) or road.starter in box.used:
        return
    ahead, visit = box.ends.get(road.ahead), box.next_to_leave(road)
    if _is_passing_starter(box, road):
        return
    # A train that is already in sight could not stop, so the box ahead is warned in its place.
    must_stop = visit and visit.concern and not (visit.journey and visit.journey.is_moving)
    if must_stop or (ahead and ahead.outbound.blocked == "obstruction"):
        yield from _put_back(box, road, road.starter, "protect")


def to_put_back(box: Box, road: Road) -> Duties:
    if not box.frame.levers.state:
        return
    visits = box.visits[road.direction]
    if road.distant in box.used:
        yield from _put_back(box, road, road.distant, "put_back")
    to_come = next((each for each in visits if "home" not in each.passed), None)
    rear, ahead = box.ends.get(road.rear), box.ends.get(road.ahead)
    holds_line_clear = rear and rear.inbound.stage == "accepted" and not rear.section.token
    is_in_the_way = holds_line_clear and rear and rear.section.needle(road.direction) == "normal"
    is_unwanted = to_come is None or (is_in_the_way and not to_come.is_coming)
    if road.home in box.used or is_unwanted:
        yield from _put_back(box, road, road.home, "put_back")
    if road.starter in box.used:
        yield from _put_back(box, road, road.starter, "put_back", box.used[road.starter].name)
    elif not _is_passing_starter(box, road):
        visit = box.next_to_leave(road)
        is_too_near = visit and visit.journey and visit.journey.is_moving
        may_go = visit and (ahead is None or rules.may_send(ahead, visit.train))
        if not (may_go or is_too_near):
            yield from _put_back(box, road, road.starter, "put_back")
    if road is DOWN and not any(box.visits.values()):
        for side, lever in POINTS.items():
            if box.is_pulled(lever):
                yield from _set_points(box, side, DOWN, "put_back", is_optional=True)


def to_clear(box: Box, road: Road) -> Duties:
    visits = box.visits[road.direction]
    if not visits or not visits[0].is_coming or visits[0].has_left:
        return
    visit, name = visits[0], visits[0].train.name
    if "home" not in visit.passed and not box.is_pulled(road.home):
        is_shunting = road is DOWN and (box.is_pulled(SIDING_POINTS) or box.shunt in _OUT)
        if road.direction not in box.obstructed and not is_shunting:
            yield from _route(box, road, road.rear, Duty("home", Pull(road.home), name))
    if not box.is_pulled(road.starter):
        yield from _to_send(box, road, visit)
    elif box.is_pulled(road.home) and not (visit.passed or box.is_pulled(road.distant)):
        are_for_it = not box.used.keys() & {road.home, road.starter}
        if are_for_it and not visit.concern:
            yield Duty("distant", Pull(road.distant), name, is_optional=True)


def to_shunt(box: Box) -> Duties:
    yield from (Duty("put_back", DropCatch(n), is_optional=True) for n in box.frame.levers.lifted)
    if not (box.shunt or box.is_pulled(SIDING_POINTS)):
        return
    rear = box.ends.get("left")
    is_protected = rear is None or (
        rear.inbound.blocked == "blocking_back" and rear.inbound.stage == "free"
    )
    may_come_out = box.shunt == "asked" and is_protected and not box.visits["down"]
    engine = next((each for each in box.traffic.journeys.values() if each.name == SHUNTER), None)
    if engine and engine.is_moving:
        return
    wanted = {SHUNT_OUT: may_come_out, SHUNT_IN: box.shunt == "returning"}
    wanted[SIDING_POINTS] = may_come_out or box.shunt in _OUT
    for lever, is_wanted in wanted.items():
        if box.is_pulled(lever) and not is_wanted:
            yield Duty("put_back", Replace(lever))
            return
    for lever in (SIDING_POINTS, SHUNT_OUT, SHUNT_IN):
        if wanted[lever] and not box.is_pulled(lever):
            if box.frame.levers.why_not_move(lever) is None:
                yield Duty("shunt", Pull(lever))
            return


def _to_send(box: Box, road: Road, visit: Visit) -> Duties:
    ahead, name = box.ends.get(road.ahead), visit.train.name
    is_standing = box.standing_at_starter(road) is not None
    if visit.concern:
        if is_standing and not visit.is_being_examined:
            yield Duty("stop_train", Examine(road.ahead), name)
    elif visit.is_being_examined or (ahead and not rules.may_send(ahead, visit.train)):
        return
    elif ahead and ahead.section.is_failed:
        if is_standing:
            yield Duty("send", Authorise(road.ahead), name)
    elif ahead is None:
        # At the end of the line there is no box ahead to warn, so the train is seen first.
        if "box" in visit.passed:
            yield from _route(box, road, road.ahead, Duty("send", Pull(road.starter), name))
    elif not rules.must_cancel(ahead):
        yield from _route(box, road, road.ahead, Duty("send", Pull(road.starter), name))


def _route(box: Box, road: Road, side: Side, signal: Duty) -> Duties:
    """The points on that side first, if it has any, and then the signal."""
    lever = POINTS[side]
    if lever in box.frame.electrics.points and box.is_pulled(lever) != (road.lie == "reversed"):
        for duty in _set_points(box, side, road, signal.name):
            yield duty._replace(train=signal.train)
    elif isinstance(signal.action, Pull) and not box.frame.levers.why_not_move(signal.action.lever):
        yield signal


def _set_points(
    box: Box, side: Side, road: Road, name: str, *, is_optional: bool = False
) -> Duties:
    lever = POINTS[side]
    # A train that has passed the signal in front of the points may be about to run on to them.
    is_needed = any(
        journey.is_on_points(lever) or _is_nearing(box, journey.name, side)
        for journey in box.traffic.journeys.values()
    )
    if not is_needed and box.frame.levers.why_not_move(lever) is None:
        move = Pull(lever) if road.lie == "reversed" else Replace(lever)
        yield Duty(name, move, is_optional=is_optional)


def _is_nearing(box: Box, name: str, side: Side) -> bool:
    if name == SHUNTER:
        return False
    visit = box.in_sight[name]
    if side == visit.train.road.ahead:
        return visit.has_left
    return "home" in visit.passed and "box" not in visit.passed


def _is_passing_starter(box: Box, road: Road) -> bool:
    return any(visit.has_left for visit in box.visits[road.direction])


def _put_back(box: Box, road: Road, lever: int, name: str, train: str = "") -> Duties:
    """The distant locks the stop signals, so it goes back first."""
    if box.is_pulled(lever):
        first = road.distant if box.is_pulled(road.distant) else lever
        yield Duty(name, Replace(first), train)
