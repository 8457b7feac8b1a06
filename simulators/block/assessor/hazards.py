"""Each function judges one act, as it is done. It returns whether the act was dangerous."""

from simulators.block import dangers, rules
from simulators.block.box import Box, End
from simulators.block.layout import Road
from simulators.block.trains.train import Train
from simulators.kernel.dangers import Danger

# A signaller needs this long to put a signal back after an alarm.
TIME_TO_ACT_MS = 30_000


def of_accepting(end: End, train: Train | None) -> bool:
    why = rules.why_not_clear(end)
    account = f"{train.name if train else 'A train'} was accepted from {end.far.box.name}"
    return bool(why) and _raise(end.box, dangers.ACCEPTED_NOT_CLEAR, f"{account} while {why}.")


def of_clearing_back(end: End) -> bool:
    given_up = f"The section from {end.far.box.name} was given up as clear"
    for visit in end.inbound.awaited:
        name = visit.train.name
        if "box" not in visit.passed:
            account = f"{given_up} before {name} had passed the box."
            return _raise(end.box, dangers.TAIL_LAMP_NOT_SEEN, account)
        if not visit.is_through and not visit.is_in_doubt:
            account = f"{given_up} before {name} had passed the clearing point."
            return _raise(end.box, dangers.CLEARED_TOO_SOON, account)
    if (why := rules.why_obstructed(end)) and end.inbound.blocked:
        return _raise(end.box, dangers.CLEARED_TOO_SOON, f"{given_up} while {why}.")
    return of_doubt(end)


def of_doubt(end: End) -> bool:
    for visit in end.inbound.awaited:
        if visit.is_in_doubt:
            account = (
                f"The section from {end.far.box.name} was given up as clear, although "
                f"{visit.train.name} had passed with no tail lamp."
            )
            return _raise(end.box, dangers.TAIL_LAMP_NOT_SEEN, account)
    return False


def of_cancelling(end: End) -> bool:
    for train in end.outbound.inside:
        account = f"{train.name} was cancelled after it had left for {end.far.box.name}."
        return _raise(end.box, dangers.CLEARED_TOO_SOON, account)
    return False


def of_sending(end: End) -> bool:
    """The starter is pulled, or a driver is told to pass it."""
    end.outbound.has_authority = True
    account = f"A train was given the line to {end.far.box.name} without Line Clear for it."
    is_allowed = rules.shows_line_clear(end)
    return not is_allowed and _raise(end.box, dangers.SENT_WITHOUT_LINE_CLEAR, account)


def of_leaving(end: End, train: Train) -> bool:
    """A train passes the starter, which may have been left clear when it should not have been."""
    line, box = end.outbound, end.box
    if line.has_authority or not box.is_pulled(end.road_out.starter):
        return False
    if line.blocked == "obstruction" and box.timeline.now_ms - line.warned_ms < TIME_TO_ACT_MS:
        return False
    account = f"The starter was left clear, so {train.name} went with no Line Clear of its own."
    return _raise(box, dangers.SENT_WITHOUT_LINE_CLEAR, account)


def of_fouling(box: Box) -> bool:
    end = box.ends.get("left")
    if end is None or end.inbound.stage == "free":
        return False
    if end.inbound.awaited and all(visit.is_through for visit in end.inbound.awaited):
        return False
    account = f"The siding points were reversed after {end.far.box.name} had been given the line."
    return _raise(box, dangers.CLEARING_POINT_FOULED, account)


def of_clearing_home(box: Box, road: Road) -> bool:
    account = f"Signal {road.home} was cleared towards the obstruction."
    is_obstructed = road.direction in box.obstructed
    return is_obstructed and _raise(box, dangers.SIGNALLED_TO_OBSTRUCTION, account)


def of_passing_home(box: Box, train: Train) -> bool:
    since_ms = box.obstructed.get(train.road.direction)
    if since_ms is None or box.timeline.now_ms - since_ms < TIME_TO_ACT_MS:
        return False
    account = (
        f"Signal {train.road.home} was still clear for {train.name}, with the line obstructed."
    )
    return _raise(box, dangers.SIGNALLED_TO_OBSTRUCTION, account)


def _raise(box: Box, danger: Danger, account: str) -> bool:
    box.timeline.endanger(danger, account)
    return True
