"""Working the block instruments and the token instruments, and what locks them."""

from functools import partial

from simulators.block import events, rules, working
from simulators.block.actions import Position
from simulators.block.assessor import hazards
from simulators.block.box import End
from simulators.block.equipment.section import Token
from simulators.block.trains.train import Train
from simulators.kernel.errors import OutOfRangeError
from simulators.kernel.events import Refusal

# A real release takes a minute or two, to give the signaller time to think.
RELEASE_MS = 20_000


def wanted_position(end: End) -> Position:
    """Where the instrument for trains from that side should stand."""
    line = end.inbound
    if line.blocked or line.stage == "entered":
        return "train_on_line"
    return "line_clear" if line.stage == "accepted" else "normal"


def why_not_turn(end: End, to: Position) -> Refusal | None:
    line, box, road = end.inbound, end.box, end.road_in
    locked = "The instrument will not turn."
    if end.section.is_failed:
        return _refusal(end, "instrument_dead", "The instrument is dead.", "Use the telephone.")
    if line.position == to:
        return _refusal(end, "already_there", f"It is already at {events.POSITIONS[to]}.")
    if line.position == "train_on_line":
        if end.section.is_counted and (line.inside or line.stranded):
            return _refusal(end, "axles_counted", locked, "The axle counter shows a train.")
        has_arrived = all("home" in box.visit_of(train).passed for train in line.inside)
        if box.profile.locks_handle and not has_arrived:
            why = "The handle stays at Train on Line until the train has arrived."
            return _refusal(end, "handle_locked", locked, why)
    if to != "line_clear":
        return None
    if "home_normal_contact" in box.controls and box.is_pulled(road.home):
        why = f"Line Clear needs the home signal at danger. Put lever {road.home} back."
        return _refusal(end, "home_normal_contact", locked, why)
    if line.is_welwyn_locked:
        why = (
            "No train has come since the last Line Clear. Check the section, then wind the release."
        )
        return _refusal(end, "welwyn", locked, why)
    return None


def turn(end: End, to: Position) -> Refusal | None:
    _check_has_instrument(end)
    if refusal := why_not_turn(end, to):
        return refusal
    line, box = end.inbound, end.box
    # It does no harm to turn the instrument just before the bell code that goes with it.
    is_asked, asked_for = rules.asked_of(end)
    train: Train | str | None = line.train
    proper = to == wanted_position(end)
    if to == "line_clear" and is_asked and rules.may_accept(end, asked_for):
        proper, train = True, asked_for
    elif to == "normal":
        proper = proper or rules.may_clear_back(end)
        train = line.awaited[0].train if line.awaited else line.last_out
    elif to == "train_on_line" and not proper:
        proper = any(rules.subject(end, each)[0] for each in ("obstruction", "blocking_back"))
    end.record(events.TURNED, to=to, proper=proper)
    if to == "line_clear":
        proper = not hazards.of_accepting(end, line.train or asked_for) and proper
        line.is_spent = False
        line.is_welwyn_locked = "welwyn" in box.controls
    elif to == "normal":
        hazards.of_clearing_back(end)
    if proper:
        box.done(to, train)
    working.show(end, to)
    return None


def wind_release(end: End) -> Refusal | None:
    _check_has_instrument(end)
    line = end.inbound
    if line.is_winding:
        return _refusal(end, "already_there", "The release is still running down.")
    if not line.is_welwyn_locked or line.position == "line_clear":
        return _refusal(end, "not_locked", "The release has nothing to free now.")
    line.is_winding = True
    end.record(events.RELEASE_WOUND)
    if not rules.why_not_clear(end):
        end.box.done("release")
    end.after(RELEASE_MS, "release", partial(_run_down, end))
    return None


def release_token(end: End) -> Refusal | None:
    token, line = _token_of(end), end.inbound
    if token.place != "in":
        why = "The instruments let out only one token at a time."
        return _refusal(end, "token_out", "No token can be released.", why)
    if line.stage != "accepted":
        why = "A token needs both boxes. Accept a train on the bell first."
        return _refusal(end, "not_asked", "No token has been asked for.", why)
    token.place, token.direction, line.is_spent = "released", end.road_in.direction, False
    end.record(events.TOKEN_RELEASED)
    end.far.record(events.TOKEN_FREE)
    if not hazards.of_accepting(end, line.train):
        end.box.done("line_clear", line.train)
    return None


def withdraw_token(end: End) -> Refusal | None:
    token = _token_of(end)
    if not token.is_at("released", end.road_out.direction):
        why = f"{end.far.box.name} must accept the train and release a token first."
        if token.is_out:
            why = "A token for this section is already out."
        return _refusal(end, "token_locked", "The token will not come out.", why)
    token.place = "withdrawn"
    end.record(events.TOKEN_WITHDRAWN)
    end.box.done("take_token", end.outbound.train)
    return None


def restore_token(end: End) -> Refusal | None:
    token = _token_of(end)
    has_arrived = token.is_at("handed_in", end.road_in.direction)
    if not (has_arrived or token.is_at("withdrawn", end.road_out.direction)):
        return _refusal(end, "no_token", "There is no token here to put away.")
    if not has_arrived and end.box.is_pulled(end.road_out.starter):
        why = f"The token is what frees lever {end.road_out.starter}. Put that lever back first."
        return _refusal(end, "token_in_use", "The token cannot be put away yet.", why)
    token.place = "in"
    end.record(events.TOKEN_RESTORED)
    if has_arrived and not hazards.of_doubt(end):
        end.box.done("return_token", end.inbound.train)
    return None


def _run_down(end: End) -> None:
    end.inbound.is_winding = end.inbound.is_welwyn_locked = False
    end.record(events.RELEASE_RAN)


def _check_has_instrument(end: End) -> None:
    if end.section.token:
        raise OutOfRangeError(f"The line to {end.far.box.name} is worked by token.")


def _token_of(end: End) -> Token:
    if end.section.token is None:
        raise OutOfRangeError(f"The line to {end.far.box.name} has no token.")
    return end.section.token


def _refusal(end: End, rule: str, text: str, why: str = "") -> Refusal:
    return Refusal(rule, text, why, {"side": end.side})
