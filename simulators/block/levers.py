"""The levers of a box on the line: the frame's own, with the block's locks on the starters."""

from simulators.block import rules
from simulators.block.actions import DropCatch, LiftCatch, Pull, Replace
from simulators.block.assessor import hazards
from simulators.block.box import Box, End
from simulators.block.layout import ROAD_OF_SIGNAL, SIDING_POINTS, Road
from simulators.kernel.events import Refusal
from simulators.lever_frame import actions as of_the_frame

LeverAction = Pull | Replace | LiftCatch | DropCatch


def work(box: Box, action: LeverAction) -> Refusal | None:
    lever, frame = action.lever, box.frame
    match action:
        case DropCatch():
            return frame.perform(of_the_frame.DropCatch(lever))
        case LiftCatch():
            return _why_locked(box, lever) or frame.perform(of_the_frame.LiftCatch(lever))
        case Pull():
            refusal = _why_locked(box, lever) or frame.perform(of_the_frame.Pull(lever))
            if refusal is None:
                _pulled(box, lever)
            return refusal
    return _put_back(box, lever)


def is_emergency(box: Box, road: Road) -> bool:
    """Whether a signal may be put back in front of a train, to keep it from something worse."""
    ahead, visit = box.ends.get(road.ahead), box.next_to_leave(road)
    has_lost_line = ahead and (ahead.outbound.blocked or not rules.shows_line_clear(ahead))
    return (
        road.direction in box.obstructed
        or bool(visit and visit.concern)
        or bool(has_lost_line and box.is_pulled(road.starter))
    )


def _end_ahead(box: Box, lever: int) -> End | None:
    """The section that this lever lets a train into."""
    road = ROAD_OF_SIGNAL.get(lever)
    return box.ends.get(road.ahead) if road and lever == road.starter else None


def _why_locked(box: Box, lever: int) -> Refusal | None:
    end = _end_ahead(box, lever)
    if end is None or box.is_pulled(lever):
        return None
    neighbour, line, direction = end.far.box.name, end.outbound, end.road_out.direction
    if end.section.token:
        if end.section.token.is_at("withdrawn", direction):
            return None
        rule, why = "token_needed", f"It is freed by the token for the line to {neighbour}."
    elif "line_clear_release" not in box.controls:
        return None
    elif end.section.needle(direction) != "line_clear":
        rule, why = "line_clear_release", f"It is freed by Line Clear from {neighbour}."
    elif line.is_release_used:
        rule = "line_clear_release"
        why = f"It can be pulled once for each Line Clear. Cancel, and ask {neighbour} again."
    else:
        return None
    return Refusal(rule, f"Lever {lever} is locked normal.", why, {"lever": lever})


def _pulled(box: Box, lever: int) -> None:
    road = ROAD_OF_SIGNAL.get(lever)
    if lever == SIDING_POINTS:
        hazards.of_fouling(box)
    if road is None:
        return
    visit = box.next_to_leave(road)
    if lever == road.home:
        coming = (each for each in box.visits[road.direction] if "home" not in each.passed)
        if not hazards.of_clearing_home(box, road) and (visit := next(coming, None)):
            box.done("home", visit.train)
    elif lever == road.starter:
        end = _end_ahead(box, lever)
        if end:
            end.outbound.is_release_used = not end.section.token
            hazards.of_sending(end)
        if visit:
            may_go = not visit.concern and (end is None or rules.may_send(end, visit.train))
            box.done("send", visit.train, rightly=may_go)


def _put_back(box: Box, lever: int) -> Refusal | None:
    road, timeline = ROAD_OF_SIGNAL.get(lever), box.timeline
    was_covered = timeline.is_covered
    # The frame's assessor would blame this stroke, because it knows nothing of the block.
    timeline.is_covered = was_covered or bool(road and is_emergency(box, road))
    refusal = box.frame.perform(of_the_frame.Replace(lever))
    timeline.is_covered = was_covered
    if refusal or road is None:
        return refusal
    train = box.used.pop(lever, None)
    if lever == road.starter:
        if end := _end_ahead(box, lever):
            end.outbound.has_authority = False
            if end.outbound.blocked == "obstruction":
                box.done("protect")
        gone = (each.train for each in box.visits[road.direction] if each.has_left)
        if train := train or next(gone, None):
            box.done("put_back", train)
    return None
