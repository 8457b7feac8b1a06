"""The bell and the telephone: reading what was sent, and passing it to the neighbour."""

from functools import partial

from simulators.block import events, rules, working
from simulators.block.actions import ReadBack, Say
from simulators.block.box import Call, End
from simulators.block.equipment.tapper import LONGEST_PAUSE_MS
from simulators.block.profiles import NAMES, Meaning
from simulators.kernel.events import Refusal

# A request that must be refused is given up after this long with no answer.
NO_ANSWER_MS = 15_000
# After it has answered a call for attention, the computer waits this long for the code.
FLOOR_MS = 20_000
REQUESTS: tuple[Meaning, ...] = ("offer", "blocking_back", "blocking_back_outside")


def words_of(meaning: Meaning, train: str | None, number: int | None) -> str:
    name = NAMES[meaning]
    parts = [name if name.endswith("?") else f"{name}.", train and f"Train {train}."]
    return " ".join(filter(None, [*parts, (number and f"Private number {number}.") or ""]))


def tap(end: End) -> Refusal | None:
    if end.section.is_failed:
        return _dead(end)
    end.record(events.BEAT if end.tapper.code else events.TAPPING)
    end.tapper.beat(end.box.timeline.now_ms)
    end.far.beats += 1
    # A beat at the very end of the pause still belongs to the code.
    end.after(LONGEST_PAUSE_MS + 1, "tapping", partial(_end_tapping, end))
    return None


def ring(end: End, code: str) -> Refusal | None:
    if end.section.is_failed:
        return _dead(end)
    if end.tapper.code:
        text = "You are still tapping a code on this bell. Wait until it has ended."
        return Refusal("still_tapping", text, facts={"side": end.side})
    end.far.rings += 1
    _take_code(end, code)
    return None


def say(end: End, said: Say) -> Refusal | None:
    meaning, box = said.message, end.box
    proper, train = rules.subject(end, meaning)
    if refusal := _why_not_say(end, said, train.name if train else None):
        return refusal
    has_number = meaning == "line_clear" and box.profile.has_private_numbers
    call = end.said = Call(meaning, train, number=said.number if has_number else None)
    words = words_of(meaning, call.train_name, call.number)
    end.record(events.SAID, meaning=meaning, train=call.train_name, proper=proper, words=words)
    end.far.record(events.MESSAGE_HEARD, meaning=meaning, train=call.train_name, words=words)
    _book(end, call)
    if meaning == "line_clear":
        _give_line_clear(end, call, proper=proper)
    elif meaning == "offer" and proper and end.section.is_failed:
        box.done("offer", train, end)
    working.sent(end, call, proper=proper)
    return None


def read_back(end: End, read: ReadBack) -> Refusal | None:
    call = end.far.said
    if call is None:
        text = f"{end.far.box.name} has given no message to read back."
        return Refusal("no_message", text, facts={"side": end.side})
    correct = (read.message, read.train or "", read.number) == (
        call.meaning,
        call.train_name,
        call.number,
    )
    words = words_of(read.message, read.train, read.number)
    end.record(events.READ_BACK, meaning=read.message, correct=correct, words=words)
    if not correct:
        return None
    end.far.said = None
    end.far.record(events.READ_BACK_HEARD, meaning=call.meaning)
    if call.meaning == "offer":
        end.inbound.described = call.train
    elif call.meaning == "line_clear":
        line = end.outbound
        line.is_confirmed = line.stage == "accepted" and line.train is call.train
    elif call.meaning in REQUESTS and not rules.may_agree(end, call.meaning, None):
        working.not_agreed(end.far, call.meaning, None)
    else:
        working.agreed(end, call)
    return None


def _why_not_say(end: End, said: Say, train: str | None) -> Refusal | None:
    box, neighbour, meaning = end.box, end.far.box.name, said.message
    needs_number = meaning == "line_clear" and box.profile.has_private_numbers
    rule, text, why = "", "", ""
    if not rules.by_telephone(end, meaning):
        rule, text = "not_by_telephone", "That is not sent by telephone here."
        why = "The telephone takes the place of the bell and the instruments only if they fail."
    elif train and said.train != train:
        rule = "wrong_train"
        text = f"{neighbour} asks which train you mean. Check its number, and say it again."
        why = f"This message is about {train}."
    elif not train and meaning in ("offer", "line_clear"):
        rule, text = "no_train", f"No train is waiting for that between here and {neighbour}."
    elif needs_number and said.number != box.numbers.next:
        rule, text = "wrong_number", "Give the next private number on your sheet."
    return Refusal(rule, text, why, {"side": end.side}) if rule else None


def _give_line_clear(end: End, call: Call, *, proper: bool) -> None:
    box = end.box
    if end.section.is_failed and rules.asked_of(end)[0]:
        working.accepted(end, call.train)
    if proper and end.section.is_failed:
        box.done("line_clear", call.train)
    if call.number:
        box.numbers.cross_off()
        if proper:
            box.done("private_number", call.train)


def _dead(end: End) -> Refusal:
    text = f"The bell to {end.far.box.name} is dead."
    return Refusal("bell_dead", text, f"{text} Use the telephone.", {"side": end.side})


def _end_tapping(end: End) -> None:
    code = end.tapper.finish()
    if not end.section.is_failed:
        _take_code(end, code)


def _take_code(end: End, code: str) -> None:
    far, waiting = end.far, end.far.rung
    far.heard = code
    if waiting and waiting.code == code:
        _repeat(end, waiting)
    elif code in end.overtaken and not _is_called_for(end, code):
        # The neighbour's haste is no mistake of this box's.
        end.overtaken.remove(code)
        end.record(events.CODE_REPEATED, code=code, meaning="unknown")
        far.record(events.ANSWER_HEARD, code=code, meaning="unknown")
    elif meanings := end.box.profile.meanings.get(code):
        if "refusal" in meanings and rules.asked_of(end)[0] and not rules.why_obstructed(end):
            meanings = ["refusal"]
        called_for = (each for each in meanings if rules.subject(end, each)[0])
        _signal(end, code, next(called_for, meanings[0]))
    else:
        unknown = {"code": code, "meaning": "unknown", "name": ""}
        end.record(events.CODE_SENT, **unknown, train="", proper=False, attention=True)
        far.record(events.CODE_HEARD, **unknown)
        far.overtaken = {*far.overtaken.intersection(end.box.profile.meanings), code}


def _is_called_for(end: End, code: str) -> bool:
    profile = end.box.profile
    return any(
        rules.subject(end, meaning)[0]
        for meaning in profile.meanings.get(code, ())
        if end.has_attention or meaning in profile.without_attention
    )


def _repeat(end: End, call: Call) -> None:
    far = end.far
    far.rung = None
    end.record(events.CODE_REPEATED, code=call.code, meaning=call.meaning)
    far.record(events.ANSWER_HEARD, code=call.code, meaning=call.meaning)
    if call.meaning == "attention":
        far.has_attention = far.has_floor = True
        far.after(FLOOR_MS, "floor", partial(_lose_floor, far))
    working.agreed(end, call)


def _signal(end: End, code: str, meaning: Meaning) -> None:
    far, profile = end.far, end.box.profile
    proper, train = rules.subject(end, meaning)
    if meaning == "offer" and train:
        is_described = end.outbound.described is train or not profile.has_private_numbers
        proper = proper and is_described and code == profile.offers[train.train_class]
    attention = end.has_attention or meaning in profile.without_attention
    if end.rung and end.rung.code != code:
        far.overtaken.add(end.rung.code)
    call = end.rung = Call(meaning, train, code)
    end.has_attention = end.has_floor = False
    told = {"code": code, "meaning": meaning, "name": profile.name_of(meaning, code)}
    end.record(events.CODE_SENT, **told, train=call.train_name, proper=proper, attention=attention)
    far.record(events.CODE_HEARD, **told)
    if meaning != "attention":
        _book(end, call)
    if meaning == "offer" and train:
        end.box.done("offer", train, end, rightly=proper)
    if meaning in REQUESTS:
        end.after(NO_ANSWER_MS, "no answer", partial(_look_for_answer, end, call))
    asked = far.rung
    if asked and meaning != "refusal" and not rules.may_agree(end, asked.meaning, asked.train):
        # Ringing something else leaves a request unanswered, which is how it is refused.
        working.not_agreed(far, asked.meaning, asked.train)
    working.sent(end, call, proper=proper)


def _look_for_answer(end: End, call: Call) -> None:
    """A request that can be agreed to stays open, so that a slow trainee can still answer it."""
    if end.rung is not call:
        return
    must_be_rung = call.meaning == "offer" and "refusal" in end.box.profile.codes
    if must_be_rung or rules.may_agree(end.far, call.meaning, call.train):
        end.after(NO_ANSWER_MS, "no answer", partial(_look_for_answer, end, call))
    else:
        working.not_agreed(end, call.meaning, call.train)


def _lose_floor(end: End) -> None:
    if end.has_floor:
        end.has_floor = False
        end.box.stir()


def _book(end: End, call: Call) -> None:
    name = end.box.profile.name_of(call.meaning, call.code)
    # A bell does not give a train's number, so the box that hears it books none.
    for each, way in ((end, "sent"), (end.far, "received")):
        train = call.train_name if each is end or not call.code else ""
        at_ms, code = each.box.timeline.now_ms, call.code or "telephone"
        each.box.register.book(at_ms, each.far.box.name, way, code, name, train, call.number)
