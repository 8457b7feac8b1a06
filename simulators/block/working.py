"""What each block signal does to its section, whether it went by bell or by telephone.

Most signals take effect as they are sent, so a slow answer holds nobody up. An offer and blocking
back need the other box to agree.
"""

from functools import partial

from simulators.block import events, rules
from simulators.block.actions import Position
from simulators.block.assessor import hazards
from simulators.block.box import Call, End
from simulators.block.profiles import Meaning
from simulators.block.trains.train import Train

# How long a box waits before it asks again for something that was not agreed to.
ASK_AGAIN_MS = 20_000
NEEDLE_LATE_MS = 15_000
DUTY_OF: dict[Meaning, str] = {
    "entering": "entering",
    "out_of_section": "out_of_section",
    "cancelling": "cancel",
    "obstruction": "obstruction",
    "examine": "stop_train",
    "no_tail_lamp": "stop_train",
    "divided": "stop_train",
    "no_tail_lamp_rear": "warn_rear",
    "train_complete": "report_complete",
    "check_instrument": "query",
    "blocking_back": "block_back",
}


def sent(end: End, call: Call, *, proper: bool) -> None:
    """This end has sent a signal, rightly or not."""
    far, train, inbound, outbound = end.far, call.train, end.inbound, end.outbound
    if proper and call.meaning in DUTY_OF:
        end.box.done(DUTY_OF[call.meaning], train, end)
    match call.meaning:
        case "refusal":
            if rules.asked_of(end)[0]:
                not_agreed(far, "offer", train)
        case "entering":
            entered(end, train)
        case "out_of_section":
            hazards.of_clearing_back(end)
            cleared(end)
        case "cancelling":
            hazards.of_cancelling(end)
            _cancelled(end)
        case "obstruction":
            inbound.blocked, inbound.has_authority = "obstruction", False
            inbound.warned_ms = end.box.timeline.now_ms
        case "examine" | "no_tail_lamp" | "divided" if train:
            train.visits[end.box.name].concern = ""
            far.box.visit_of(train).concern = call.meaning
        case "no_tail_lamp_rear" if train:
            train.visits[end.box.name].has_warned_rear = True
        case "train_complete" if train:
            end.box.to_report.remove(train)
            known_complete(far, train)
        case "check_instrument":
            outbound.is_needle_late = False


def agreed(end: End, call: Call) -> None:
    """This end has repeated the neighbour's code."""
    if call.meaning == "offer":
        accepted(end, call.train)
    elif call.meaning in ("blocking_back", "blocking_back_outside"):
        end.outbound.blocked = end.outbound.blocked or "blocking_back"
    elif call.meaning == "obstruction" and not end.box.is_pulled(end.road_out.starter):
        end.box.done("protect")


def accepted(end: End, train: Train | None) -> None:
    line = end.inbound
    if not hazards.of_accepting(end, train):
        end.box.done("accept", train)
    forget_unsent(end, but=train)
    line.stage, line.train, line.described = "accepted", train, None
    line.is_confirmed = line.is_needle_late = False
    if end.section.is_failed:
        line.is_spent = False
    if train:
        end.box.visit_of(train)
    end.far.after(NEEDLE_LATE_MS, "needle", partial(_needle_is_late, end.far))


def not_agreed(end: End, meaning: Meaning, train: Train | None) -> None:
    """What this end asked for has been refused, or has had no answer."""
    if end.rung and end.rung.meaning == meaning:
        end.rung = None
    if meaning == "offer":
        end.outbound.described = None
    end.must_wait.add(meaning)
    end.record(events.NO_ANSWER, meaning=meaning)
    if meaning == "offer" and not rules.may_accept(end.far, train):
        end.far.box.done("refuse", train)
    end.after(ASK_AGAIN_MS, f"ask again {meaning}", partial(_may_ask_again, end, meaning))


def entered(end: End, train: Train | None) -> None:
    """The box in advance learns that a train has left this one."""
    line = end.outbound
    if train or line.stage != "entered":
        line.stage, line.train = "entered", train or line.train
    if train:
        line.unsignalled = None
        expect(end.far, train)


def expect(end: End, train: Train) -> None:
    """This box knows that the train is in the section from that side."""
    line, visit = end.inbound, end.box.visit_of(train)
    if not visit.is_coming:
        visit.is_coming = True
        line.awaited.append(visit)
        line.stage, line.train = "entered", train


def cleared(end: End) -> None:
    """The section from that side is given up as clear."""
    line = end.inbound
    line.last_out = line.awaited[0].train.name if line.awaited else ""
    if line.stage != "accepted" or not line.awaited:
        forget_unsent(end)
        line.stage, line.train = "free", None
    line.blocked, line.awaited, line.unsignalled = "", [], None
    if end.section.is_counted and not (line.inside or line.stranded):
        count(end, "normal")


def count(end: End, to: Position) -> None:
    """The axle counter sets the instrument for the line from that side."""
    if end.inbound.position != to:
        end.record(events.COUNTER_CHANGED, to=to)
        show(end, to)


def show(end: End, to: Position) -> None:
    end.inbound.position, end.inbound.is_release_used = to, False
    if not end.section.is_failed:
        end.far.record(events.NEEDLE_MOVED, to=to)


def known_complete(end: End, train: Train) -> None:
    """This box learns that all of a train has reached the box on that side."""
    box = end.box
    visit, rear = train.visits.get(box.name), box.ends.get(train.road.rear)
    if visit and not (rear and rear.inbound.stranded is train):
        visit.is_in_doubt = False
        report_back(rear, train)


def report_back(rear: End | None, train: Train) -> None:
    """If the box in rear is waiting to hear that the train is complete, this box must tell it."""
    visit = rear and train.visits.get(rear.far.box.name)
    if rear and visit and visit.is_in_doubt and train not in rear.box.to_report:
        rear.box.to_report.append(train)


def forget_unsent(end: End, but: Train | None = None) -> None:
    """The trains that were accepted from that side, and have not left, are no longer expected."""
    box = end.box
    for visit in list(box.visits[end.road_in.direction]):
        if not (visit.is_in_sight or visit.train is but or visit.train in end.inbound.inside):
            box.forget(visit.train)


def _cancelled(end: End) -> None:
    line, token = end.outbound, end.section.token
    forget_unsent(end.far)
    for visit in line.awaited:
        visit.is_coming = visit.is_in_sight
    line.stage, line.train, line.described = "free", None, None
    line.awaited = [visit for visit in line.awaited if visit.is_in_sight]
    if line.awaited:
        line.stage, line.train = "entered", line.awaited[0].train
    line.is_confirmed = line.has_authority = False
    line.last_out = ""
    if token and token.is_at("released", end.road_out.direction):
        token.place = "in"


def _may_ask_again(end: End, meaning: Meaning) -> None:
    end.must_wait.discard(meaning)
    end.box.stir()


def _needle_is_late(end: End) -> None:
    line = end.outbound
    if line.stage == "accepted" and not rules.shows_line_clear(end) and not line.is_spent:
        line.is_needle_late = True
        end.box.stir()
