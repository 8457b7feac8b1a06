"""The questions that block working asks about a section. Nothing here changes anything.

The computer, the assessor and the hints all ask here, so they cannot disagree.
"""

from simulators.block.box import End
from simulators.block.layout import DOWN, SIDING_POINTS
from simulators.block.profiles import Meaning
from simulators.block.trains.train import Train

BELL_ONLY: tuple[Meaning, ...] = ("attention", "testing")


def why_obstructed(end: End) -> str:
    """What this box has on the line from that side, other than a train that it accepted."""
    box = end.box
    if end.road_in.direction in box.obstructed:
        return "the line was obstructed"
    if end.road_in is DOWN and (box.shunt in ("out", "returning") or box.is_pulled(SIDING_POINTS)):
        return "the shunt was inside the clearing point"
    return ""


def why_not_clear(end: End) -> str:
    """Why it would be dangerous to accept a train from that side, as far as this box can know."""
    for visit in end.inbound.awaited:
        if visit.is_in_doubt:
            return f"part of {visit.train.name} might still have been in the section"
        if not visit.is_through:
            return f"{visit.train.name} had not passed the clearing point"
    for visit in end.box.visits[end.road_in.direction]:
        if visit.journey and "clearing_point" not in visit.passed:
            return f"{visit.train.name} had not passed the clearing point"
    if end.section.token and (end.section.token.is_out or end.outbound.stage != "free"):
        return "the single line was already given to another train"
    return why_obstructed(end)


def may_accept(end: End, train: Train | None) -> bool:
    """Whether a careful signaller would accept it now."""
    line, box = end.inbound, end.box
    if why_not_clear(end) or line.stage == "entered" or line.blocked:
        return False
    if line.inside or line.stranded or (end.road_in is DOWN and box.shunt):
        return False
    if end.section.token:
        # With a train in the loop, another one would wait on the single line and block it.
        others = (each for each in box.visits[end.road_in.direction] if each.train is not train)
        return not (end.outbound.inside or end.outbound.stranded or any(others))
    return True


def may_agree(end: End, meaning: Meaning, train: Train | None) -> bool:
    """Whether this end should repeat the neighbour's code. Most codes are always repeated."""
    if meaning == "offer":
        return may_accept(end, train)
    if meaning in ("blocking_back", "blocking_back_outside"):
        return end.outbound.stage == "free" and not end.outbound.inside
    return True


def may_clear_back(end: End) -> bool:
    """Whether the section from that side may be given up as clear."""
    line = end.inbound
    if why_obstructed(end) or not all(v.is_through and not v.is_in_doubt for v in line.awaited):
        return False
    if line.awaited:
        return True
    is_shunt_to_come = end.road_in is DOWN and end.box.shunt == "asked"
    is_wanted = is_shunt_to_come and line.blocked == "blocking_back"
    return bool(line.blocked) and line.stage == "free" and not is_wanted


def needs_number(end: End) -> bool:
    """Whether Line Clear must be given by telephone."""
    return end.section.is_failed or end.box.profile.has_private_numbers


def shows_line_clear(end: End) -> bool:
    """Whether the equipment, or the telephone in its place, allows a train to go that way."""
    line, token = end.outbound, end.section.token
    if line.blocked or line.is_spent:
        return False
    if token:
        return token.is_at("withdrawn", end.road_out.direction)
    if end.section.is_failed:
        return line.stage == "accepted" and line.is_confirmed
    return line.position == "line_clear"


def may_send(end: End, train: Train) -> bool:
    """Whether everything has been done that lets this train go that way."""
    line = end.outbound
    is_agreed = line.stage == "accepted" and line.train is train
    return is_agreed and shows_line_clear(end) and (line.is_confirmed or not needs_number(end))


def must_cancel(end: End) -> bool:
    """Whether the neighbour expects a train that cannot now go on that Line Clear."""
    line, box = end.outbound, end.box
    if line.stage == "free" or line.inside or line.awaited or line.unsignalled:
        return False
    visit = box.next_to_leave(end.road_out)
    if line.stage == "entered" or line.blocked or not visit or visit.train is not line.train:
        return True
    is_locked = "line_clear_release" in box.controls and not end.section.is_failed
    return is_locked and line.is_release_used and not box.is_pulled(end.road_out.starter)


def by_telephone(end: End, meaning: Meaning) -> bool:
    """Whether the telephone is the way to pass this signal."""
    profile = end.box.profile
    if meaning in BELL_ONLY:
        return False
    if meaning == "line_clear":
        return needs_number(end)
    if meaning == "offer":
        return end.section.is_failed or profile.has_private_numbers
    return end.section.is_failed or meaning not in profile.codes


def asked_of(end: End) -> tuple[bool, Train | None]:
    """Whether the neighbour is waiting for this end to accept a train, and which."""
    call, line = end.far.rung, end.inbound
    if call and call.meaning == "offer":
        return True, call.train
    is_asked = end.section.is_failed and line.described is not None
    return is_asked, line.described


def subject(end: End, meaning: Meaning) -> tuple[bool, Train | None]:
    """Whether this signal is called for now, and the train that it would be about."""
    box, inbound, outbound = end.box, end.inbound, end.outbound
    match meaning:
        case "offer":
            visit = box.next_to_leave(end.road_out)
            # Offering again is the way to put right an offer that had the wrong code.
            is_free = outbound.stage != "entered" and not outbound.blocked
            if end.section.token and inbound.stage != "free":
                is_free = False
            return bool(visit) and is_free, visit.train if visit else None
        case "refusal":
            is_asked, train = asked_of(end)
            return is_asked and not may_accept(end, train), train
        case "line_clear":
            is_asked, train = asked_of(end)
            if is_asked and end.section.is_failed:
                return may_accept(end, train), train
            return inbound.stage == "accepted", inbound.train
        case "entering":
            return outbound.unsignalled is not None, outbound.unsignalled
        case "out_of_section":
            has_token = bool(end.section.token and end.section.token.place == "handed_in")
            train = inbound.awaited[0].train if inbound.awaited else None
            return may_clear_back(end) and not has_token, train
        case "cancelling":
            has_left = outbound.inside or outbound.awaited
            return outbound.stage != "free" and not has_left, outbound.train
        case "obstruction":
            return end.road_in.direction in box.obstructed, None
        case "blocking_back":
            return end.road_in is DOWN and box.shunt in ("asked", "out", "returning"), None
        case "examine" | "no_tail_lamp" | "divided":
            train = next((v.train for v in box.to_warn_of(end) if v.concern == meaning), None)
            return train is not None, train
        case "no_tail_lamp_rear":
            doubted = (v for v in inbound.awaited if v.is_in_doubt and not v.has_warned_rear)
            train = next((visit.train for visit in doubted), None)
            return train is not None, train
        case "train_complete":
            train = next((each for each in box.to_report if each.road is end.road_in), None)
            return train is not None, train
        case "check_instrument":
            return outbound.stage == "accepted" and not shows_line_clear(end), None
    return meaning in BELL_ONLY, None
