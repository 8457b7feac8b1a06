"""The duties at the shelf: the bells, the telephone and the instruments."""

from collections.abc import Iterator

from simulators.block import actions, instruments, rules
from simulators.block.book.duty import Duty
from simulators.block.box import End
from simulators.block.layout import DOWN
from simulators.block.profiles import Meaning
from simulators.block.trains.train import Train, name_of
from simulators.kernel.events import Action

Duties = Iterator[Duty]


def to_warn(end: End) -> Duties:
    line = end.inbound
    if end.road_in.direction in end.box.obstructed and line.blocked != "obstruction":
        yield from _signal(end, "obstruction", "obstruction")
    for visit in end.box.to_warn_of(end):
        goes_on = visit.has_left or end.box.is_pulled(end.road_out.starter)
        if visit.concern and visit.is_in_sight and goes_on:
            yield from _signal(end, "stop_train", visit.concern, visit.train)


def to_answer(end: End) -> Duties:
    if said := end.far.said:
        read = actions.ReadBack(end.side, said.meaning, said.train_name or None, said.number)
        yield _duty(end, "answer", read)
    is_asked, train = rules.asked_of(end)
    rung = end.far.rung
    if is_asked and not rules.may_accept(end, train):
        # A British signaller refuses on the bell by not answering.
        if end.section.is_failed:
            yield from _signal(end, "refuse", "refusal", train)
        elif code := end.box.profile.code_for("refusal"):
            yield _duty(end, "refuse", actions.Ring(end.side, code), train)
    elif is_asked and end.section.is_failed:
        yield from _signal(end, "accept", "line_clear", train)
    elif rung and rules.may_agree(end, rung.meaning, rung.train):
        name = "accept" if is_asked else "answer"
        yield _duty(end, name, actions.Ring(end.side, rung.code), train if is_asked else None)


def as_box_in_advance(end: End) -> Duties:
    line, box, section = end.inbound, end.box, end.section
    if section.token:
        yield from _token_in(end)
    elif not section.is_failed:
        yield from _instrument(end)
    if (
        line.stage == "accepted"
        and line.train
        and rules.needs_number(end)
        and not line.is_confirmed
    ):
        name = "private_number" if box.profile.has_private_numbers else "line_clear"
        yield from _signal(end, name, "line_clear", line.train)
    if line.awaited or line.blocked:
        yield from _if_called_for(end, "warn_rear", "no_tail_lamp_rear")
        yield from _if_called_for(end, "out_of_section", "out_of_section")
    if box.to_report:
        yield from _if_called_for(end, "report_complete", "train_complete")
    is_quiet = line.stage == "free" and not (line.blocked or line.inside)
    is_wanted = box.shunt == "asked" and end.road_in is DOWN and not box.visits["down"]
    if is_wanted and is_quiet and "blocking_back" not in end.must_wait:
        yield from _signal(end, "block_back", "blocking_back")


def as_box_in_rear(end: End) -> Duties:
    line, box, token, road = end.outbound, end.box, end.section.token, end.road_out
    if line.unsignalled:
        yield from _signal(end, "entering", "entering", line.unsignalled)
    has_token = bool(token and token.is_at("withdrawn", road.direction))
    must_cancel = rules.must_cancel(end)
    if must_cancel or (has_token and line.stage == "free"):
        if box.is_pulled(road.starter):
            return
        if has_token:
            yield _duty(end, "return_token", actions.RestoreToken(end.side))
        else:
            yield from _signal(end, "cancel", "cancelling", line.train)
    elif line.stage == "accepted":
        if token and token.is_at("released", road.direction):
            yield _duty(end, "take_token", actions.WithdrawToken(end.side), line.train)
        elif line.is_needle_late and not (line.is_winding or line.is_spent):
            for duty in _if_called_for(end, "query", "check_instrument"):
                yield duty._replace(is_optional=True)
    elif line.stage == "free":
        is_free = not token.is_out if token else end.section.needle(road.direction) == "normal"
        if is_free:
            yield from offer(end)


def offer(end: End, *, too_soon: bool = False) -> Duties:
    line, visit = end.outbound, end.box.next_to_leave(end.road_out)
    if not visit or not visit.is_coming or visit.concern or "offer" in end.must_wait:
        return
    if not (too_soon or rules.subject(end, "offer")[0]):
        return
    train = visit.train
    if rules.by_telephone(end, "offer") and line.described is not train:
        yield from _signal(end, "offer", "offer", train)
    elif not end.section.is_failed:
        yield from _bell(end, "offer", "offer", train)


def _instrument(end: End) -> Duties:
    line, to = end.inbound, instruments.wanted_position(end)
    if line.position == to:
        return
    refusal = instruments.why_not_turn(end, to)
    train = line.train if to != "normal" else line.last_out
    if to == "line_clear" and rules.why_not_clear(end):
        return
    if refusal is None:
        yield _duty(end, to, actions.Turn(end.side, to), train)
    elif refusal.rule == "welwyn" and not line.is_winding:
        yield _duty(end, "release", actions.WindRelease(end.side))


def _token_in(end: End) -> Duties:
    token, line = end.section.token, end.inbound
    assert token
    if token.is_at("handed_in", end.road_in.direction):
        if all(visit.is_through and not visit.is_in_doubt for visit in line.awaited):
            yield _duty(end, "return_token", actions.RestoreToken(end.side), line.train)
    elif line.stage == "accepted" and token.place == "in" and not line.blocked:
        is_still_wanted = not rules.must_cancel(end.far)
        if is_still_wanted and not rules.why_not_clear(end):
            yield _duty(end, "line_clear", actions.ReleaseToken(end.side), line.train)


def _if_called_for(end: End, name: str, meaning: Meaning) -> Duties:
    is_called_for, train = rules.subject(end, meaning)
    if is_called_for:
        yield from _signal(end, name, meaning, train)


def _signal(end: End, name: str, meaning: Meaning, train: Train | None = None) -> Duties:
    """The next step in passing a signal, unless it is the neighbour's turn."""
    if not rules.by_telephone(end, meaning):
        yield from _bell(end, name, meaning, train)
    elif not end.said or (meaning == "obstruction" and end.said.meaning != meaning):
        has_number = meaning == "line_clear" and end.box.profile.has_private_numbers
        number = end.box.numbers.next if has_number else None
        yield _duty(
            end, name, actions.Say(end.side, meaning, train.name if train else None, number), train
        )


def _bell(end: End, name: str, meaning: Meaning, train: Train | None) -> Duties:
    profile, far = end.box.profile, end.far
    is_busy = end.rung or far.rung or far.has_floor or far.tapper.code
    if is_busy and meaning != "obstruction":
        return
    code = profile.code_for(meaning, train.train_class if train else 2)
    if not end.has_attention and meaning not in profile.without_attention:
        code = profile.code_for("attention")
    assert code
    yield _duty(end, name, actions.Ring(end.side, code), train)


def _duty(end: End, name: str, action: Action, train: Train | str | None = None) -> Duty:
    return Duty(name, action, name_of(train), end.far.box.name)
