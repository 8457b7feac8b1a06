"""What happens in a box on the line: each kind of event, its facts, and the words that tell it.

In the words, `box` is the neighbour on the event's `side`.
"""

from simulators.kernel.event_kinds import Data, EventTable
from simulators.lever_frame import events as of_the_frame

EVENTS = EventTable(refusal_facts=("lever", "side"))

POSITIONS = {"normal": "Normal", "line_clear": "Line Clear", "train_on_line": "Train on Line"}
# Each duty by its name, which rubrics use: what is to be done, and what to say when it is done.
DUTIES = {
    "answer": ("Answer {box}", ""),
    "accept": ("Accept {train}", "{train} was accepted."),
    "refuse": ("Refuse {train}, because your line is not clear", "{train} was not accepted."),
    "line_clear": ("Give Line Clear for {train}", "Line Clear was given for {train}."),
    "private_number": ("Give your private number for {train}", "A private number was given."),
    "release": ("Free the Welwyn control", "The Welwyn release was wound."),
    "train_on_line": ("Show that the section is not free", "The instrument was at Train on Line."),
    "offer": ("Offer {train} to {box}", "{train} was offered to {box}."),
    "query": ("Ask {box} for Line Clear", "{box} was asked to check the instrument."),
    "take_token": ("Take the token for {train}", "The token was taken out for {train}."),
    "home": ("Clear the home signal for {train}", "The home signal was cleared for {train}."),
    "send": ("Let {train} go on", "{train} was given the line ahead."),
    "distant": ("Clear the distant signal for {train}", ""),
    "entering": ("Tell {box} that {train} has left", "{box} was told that {train} had left."),
    "put_back": ("Put the lever back", "The starter was put back behind {train}."),
    "return_token": ("Put the token away", "The token was put into the instrument."),
    "out_of_section": ("Tell {box} that the section is clear", "{box} was told that it was clear."),
    "normal": ("Show that the section is free", "The instrument was turned to Normal."),
    "cancel": ("Cancel what {box} last accepted", "The acceptance was cancelled."),
    "obstruction": ("Warn {box} of the obstruction", "{box} was warned of the obstruction."),
    "protect": ("Put the signal to danger at once", "The signals were put to danger."),
    "block_back": ("Block back to {box} for the shunt", "The line was blocked back to {box}."),
    "shunt": ("Signal the shunting engine", ""),
    "stop_train": ("Have {train} stopped and examined", "{train} was to be stopped and examined."),
    "warn_rear": ("Tell {box} that {train} had no tail lamp", "{box} was told about the lamp."),
    "report_complete": ("Tell {box} that {train} is complete", "{box} was told it was complete."),
}
_SEEN = {
    "": "{train} has passed the box. Its tail lamp is there.",
    "door_open": "{train} has passed the box with a door open. Its tail lamp is there.",
    "divided": "{train} has passed the box in two parts. The tail lamp is on the second part.",
    "no_tail_lamp": "{train} has passed the box. There is no tail lamp on it.",
}
_FOUND = {
    "": "Nothing is wrong with it.",
    "door_open": "The door is now shut.",
    "divided": "Its two parts are coupled again.",
    "no_tail_lamp": "It is complete. Its tail lamp had fallen off, and it has a new one.",
    "rear_missing": "Its last wagons are missing. An engine is sent to fetch them.",
}


def _why_sent(data: Data) -> str:
    if data["meaning"] == "unknown":
        return "No signal has this code."
    faults = [
        "" if data["proper"] else "That was not the right signal at this moment.",
        "" if data["attention"] else "Call attention first, and wait for the answer.",
    ]
    return " ".join(filter(None, [f"It means “{data['name']}”.", *faults]))


def _duty(column: int, data: Data) -> str:
    return DUTIES[data["duty"]][column].format(box=data["box"], train=data["train"] or "the train")


def duty_text(duty: str, box: str, train: str) -> str:
    return _duty(0, {"duty": duty, "box": box, "train": train})


# The bells.
TAPPING = EVENTS.add("tapping", ("side",), "Tapping to {box}…", needs_attention=True)
BEAT = EVENTS.add("beat", ("side",), "One more beat to {box}.", secret=True)
CODE_SENT = EVENTS.add(
    "code_sent",
    ("side", "code", "meaning", "train", "proper", "attention"),
    "{code} rung to {box}.",
    why=_why_sent,
)
CODE_REPEATED = EVENTS.add(
    "code_repeated", ("side", "code", "meaning"), "{code} repeated to {box}."
)
CODE_HEARD = EVENTS.add(
    "code_heard",
    ("side", "code", "meaning"),
    "{box} rings {code}.",
    why=lambda data: f"It means “{data['name']}”." if data["name"] else "No signal has this code.",
    needs_attention=True,
)
ANSWER_HEARD = EVENTS.add(
    "answer_heard", ("side", "code", "meaning"), "{box} repeats {code}.", needs_attention=True
)
NO_ANSWER = EVENTS.add(
    "no_answer",
    ("side", "meaning"),
    "{box} has not agreed to it.",
    why="Wait a little, and then ask again.",
)

# The telephone.
SAID = EVENTS.add("said", ("side", "meaning", "train", "proper"), "Telephone to {box}: “{words}”")
MESSAGE_HEARD = EVENTS.add(
    "message_heard",
    ("side", "meaning", "train"),
    "{box} telephones: “{words}”",
    needs_attention=True,
)
READ_BACK = EVENTS.add(
    "read_back",
    ("side", "meaning", "correct"),
    lambda data: (
        f"Read back to {data['box']}: “{data['words']}”"
        + (
            ""
            if data["correct"]
            else f" {data['box']} says that this is wrong. Read it back again."
        )
    ),
    tone=lambda data: "plain" if data["correct"] else "warning",
)
READ_BACK_HEARD = EVENTS.add(
    "read_back_heard", ("side", "meaning"), "{box} has read it back.", needs_attention=True
)

# The instruments.
TURNED = EVENTS.add(
    "turned",
    ("side", "to", "proper"),
    lambda data: f"The instrument for trains from {data['box']} is at {POSITIONS[data['to']]}.",
    why=lambda data: "" if data["proper"] else "That is not how the section stands.",
)
NEEDLE_MOVED = EVENTS.add(
    "needle_moved",
    ("side", "to"),
    lambda data: f"The needle for trains to {data['box']} shows {POSITIONS[data['to']]}.",
    needs_attention=True,
)
COUNTER_CHANGED = EVENTS.add(
    "counter_changed",
    ("side", "to"),
    lambda data: (
        f"The axle counter has put the line from {data['box']} to {POSITIONS[data['to']]}."
    ),
)
RELEASE_WOUND = EVENTS.add("release_wound", ("side",), "The release for {box} is wound.")
RELEASE_RAN = EVENTS.add(
    "release_ran", ("side",), "The release for {box} has run down.", needs_attention=True
)
TOKEN_RELEASED = EVENTS.add("token_released", ("side",), "A token is released to {box}.")
TOKEN_FREE = EVENTS.add(
    "token_free", ("side",), "{box} has released a token.", needs_attention=True
)
TOKEN_WITHDRAWN = EVENTS.add("token_withdrawn", ("side",), "The token to {box} is taken out.")
TOKEN_HANDED_IN = EVENTS.add(
    "token_handed_in",
    ("side", "train"),
    "The driver of {train} has handed in the token from {box}.",
    needs_attention=True,
)
TOKEN_RESTORED = EVENTS.add("token_restored", ("side",), "The token for {box} is put away.")
INSTRUMENTS_FAILED = EVENTS.add(
    "instruments_failed",
    ("side",),
    "The bell and the instruments to {box} are dead.",
    why="Pass every block signal by telephone.",
    tone="warning",
)
INSTRUMENTS_RESTORED = EVENTS.add(
    "instruments_restored",
    ("side",),
    "The bell and the instruments to {box} work again.",
    needs_attention=True,
)

# The trains and the line.
TRAIN_STARTS = EVENTS.add(
    "train_starts", ("train",), "{train} starts here, towards {box}.", needs_attention=True
)
TRAIN_BOOKED = EVENTS.add("train_booked", ("train",), "{train} is an extra {direction} train.")
TRAIN_CANCELLED = EVENTS.add(
    "train_cancelled", ("train",), "{train} will not run. Its engine has failed.", tone="warning"
)
TRAIN_SEEN = EVENTS.add(
    "train_seen",
    ("train", "defect"),
    lambda data: _SEEN[data["defect"]].format_map(data),
    needs_attention=True,
)
CLEARING_POINT_PASSED = EVENTS.add(
    "clearing_point_passed", ("train",), "{train} is past the clearing point.", needs_attention=True
)
DRIVER_AUTHORISED = EVENTS.add(
    "driver_authorised",
    ("train",),
    "The driver of {train} is told to pass the starter at danger, and to drive with caution.",
)
EXAMINING = EVENTS.add("examining", ("train", "proper"), "{train} is being examined.")
EXAMINED = EVENTS.add(
    "examined",
    ("train", "defect"),
    lambda data: f"{data['train']} has been examined. {_FOUND[data['defect']]}",
    needs_attention=True,
)
ACCOUNTED_FOR = EVENTS.add(
    "accounted_for",
    ("train",),
    "Control reports that all of {train} is now out of the section from {box}.",
    needs_attention=True,
)
OBSTRUCTION_SEEN = EVENTS.add(
    "obstruction_seen",
    ("line",),
    "A tree has fallen across the {line} line, just beyond the home signal.",
    tone="warning",
)
OBSTRUCTION_GONE = EVENTS.add(
    "obstruction_gone", ("line",), "The {line} line is clear of the tree.", needs_attention=True
)
SHUNT_ASKED = EVENTS.add(
    "shunt_asked",
    (),
    "The shunter asks for the engine to come out of the siding and stand on the down line.",
    needs_attention=True,
)

# The duties. They are for rubrics.
DUTY_DONE = EVENTS.add("duty_done", ("duty", "train"), lambda data: _duty(1, data), secret=True)
DUTY_MISSED = EVENTS.add(
    "duty_missed",
    ("duty", "train"),
    lambda data: f"This was not done in the right way: “{_duty(0, data)}”.",
    secret=True,
)
DUTY_OVERDUE = EVENTS.add(
    "duty_overdue",
    ("duty", "train"),
    lambda data: f"This waited for {data['waited_s']} s: “{_duty(0, data)}”.",
    secret=True,
)

# The overview.
AT_BOX = EVENTS.add("at_box", ("box",), "{box}: {told}", tone=lambda data: data["mood"])
SEAT_CHANGED = EVENTS.add("seat_changed", ("box", "holder"), "{box} is worked by the {holder}.")

for _kind in (
    of_the_frame.LEVER_MOVED,
    of_the_frame.CATCH_LIFTED,
    of_the_frame.CATCH_DROPPED,
    of_the_frame.SIGNAL_CHANGED,
    of_the_frame.SIGNAL_PUT_BACK,
    of_the_frame.SIGNAL_REUSED,
    of_the_frame.ROUTE_CLEAR,
    of_the_frame.POINTS_PULSED,
    of_the_frame.POINTS_DETECTED,
    of_the_frame.TRAIN_ENTERED,
    of_the_frame.TRAIN_AT_SIGNAL,
    of_the_frame.TRAIN_PASSED,
    of_the_frame.TRAIN_HELD,
    of_the_frame.TRAIN_RESTARTED,
    of_the_frame.TRAIN_CLEARED_POINTS,
    of_the_frame.TRAIN_ARRIVED,
    of_the_frame.TRAIN_READY,
    of_the_frame.TRAIN_LEFT,
    of_the_frame.WRONG_ROUTE,
    of_the_frame.SIGNAL_TAKEN_AWAY,
    of_the_frame.SIGNAL_PASSED_AT_DANGER,
    of_the_frame.CLEARED_ONTO_TRAIN,
    of_the_frame.DERAILED,
    of_the_frame.RAN_THROUGH,
    of_the_frame.COLLISION,
):
    EVENTS.include(_kind)
