"""What happens at the signal box: each kind of event, its facts, and the words that tell it."""

from simulators.kernel.event_kinds import Data, EventTable
from simulators.kernel.words import counted

EVENTS = EventTable(refusal_facts=("lever",))

HEADINGS: dict[str, str] = {
    "released_by": "Released by",
    "locks_normal": "Locks normal",
    "locks_both_ways": "Locks both ways",
}
ALARMS: dict[str, str] = {
    "channels_differ": "The two channels disagree.",
    "impossible_reading": "The levers read as the locking could never let them stand.",
}
_MOMENTS = {
    "behind": "{after_s} s after {train} had passed it",
    "under": "before the whole of {train} had passed it",
    "unused": "before any train had used it",
}
_STRUCK = {"buffers": "has hit the buffer stop", "gates": "has hit the crossing gates"}
_VERDICTS = {"unsafe": "Unsafe. ", "over_locked": "Over-locked. "}


def _put_back(data: Data) -> str:
    return f"Signal {data['signal']} was put back {_MOMENTS[data['moment']].format_map(data)}."


def _entered(data: Data) -> str:
    where = (
        f"standing {data['label']}"
        if data["label"] is not None
        else f"in sight from {data['start']}"
    )
    return f"{data['train']} is {where}."


def _wrong_route(data: Data) -> str:
    if "booked_to" in data:
        return f"{data['train']} has come to a dead end, not to {data['booked_to']}."
    return f"{data['train']} was not meant to go to {data['end']}."


def _collision(data: Data) -> str:
    if data.get("is_train"):
        return f"{data['train']} has collided with {data['other']}."
    return f"{data['train']} {_STRUCK[data['other']]}."


def _why_collision(data: Data) -> str:
    is_gates = data["other"] == "gates" and not data.get("is_train")
    return "They were open to the road." if is_gates else ""


def _why_derailed(data: Data) -> str:
    if data["moved_under"]:
        return "They moved under it."
    return "Their blades were not home on either side."


def _why_needless(data: Data) -> str:
    strokes = counted(data["needless"], "stroke")
    return f"It took {strokes} more than one for each lever needed." if data["needless"] else ""


def _locking_written(data: Data) -> str:
    entry = f"“{data['entry']}”" if data["entry"] else "nothing"
    return f"{HEADINGS[data['column']]} of lever {data['lever']}: {entry}."


def _sequence_stroke(data: Data) -> str:
    return f"The sequence {'pulls' if data['to'] == 'reversed' else 'puts back'} {data['lever']}."


# The levers.
LEVER_MOVED = EVENTS.add(
    "lever_moved",
    ("lever", "to"),
    lambda data: f"Lever {data['lever']} {'pulled' if data['to'] == 'reversed' else 'put back'}.",
)
CATCH_LIFTED = EVENTS.add("catch_lifted", ("lever",), "Catch handle {lever} lifted.", secret=True)
CATCH_DROPPED = EVENTS.add("catch_dropped", ("lever",), "Catch handle {lever} let go.", secret=True)
LEVER_HALF_WAY = EVENTS.add("lever_half_way", ("lever",), "Lever {lever} is held half way.")
MECHANISM_FITTED = EVENTS.add(
    "mechanism_fitted",
    ("mechanism",),
    lambda data: f"The frame now has {data['mechanism'].replace('_', ' ')} locking.",
)

# The signals, the points and the electrics. Faults add their own events, in `faults.py`.
SIGNAL_CHANGED = EVENTS.add(
    "signal_changed", ("signal", "aspect"), "Signal {signal} shows {aspect}."
)
SIGNAL_PUT_BACK = EVENTS.add(
    "signal_put_back", ("signal", "train", "moment", "after_s"), _put_back, secret=True
)
SIGNAL_REUSED = EVENTS.add(
    "signal_reused",
    ("signal", "train"),
    "Signal {signal} was not put back between {earlier} and {train}.",
    secret=True,
)
ROUTE_CLEAR = EVENTS.add("route_clear", ("signal",), "Route is clear.", tone="good")
POINTS_PULSED = EVENTS.add("points_pulsed", ("lever", "to"), "Points {lever}: {to} winding pulsed.")
DRIVE_MEASURED = EVENTS.add(
    "drive_measured",
    ("lever", "to", "coil_v", "op_amp_ma", "kick_v", "winding_v", "winding_a"),
    "The meters read {coil_v:g} V at the coil, {op_amp_ma:g} mA from the op-amp, a kick of "
    "{kick_v:g} V, and {winding_v:g} V and {winding_a:g} A at the winding.",
)
POINTS_DETECTED = EVENTS.add("points_detected", ("lever", "lie"), "Points {lever} detected {lie}.")
POINTS_FAILED = EVENTS.add(
    "points_failed",
    ("lever", "to"),
    "Points {lever} have not been detected {to}.",
    why="No signal over them can clear until they are.",
    tone="warning",
)
ALARM_RAISED = EVENTS.add(
    "alarm_raised",
    ("alarm",),
    lambda data: f"{ALARMS[data['alarm']]} Every signal is held at its safe aspect.",
    tone="warning",
)
ALARM_ENDED = EVENTS.add("alarm_ended", (), "The alarm has ended.")

# The trains.
TRAIN_ANNOUNCED = EVENTS.add(
    "train_announced",
    ("train",),
    "{train} ({kind}) is coming from {start}, due in {due_s} s.",
    needs_attention=True,
)
TRAIN_ENTERED = EVENTS.add("train_entered", ("train",), _entered)
TRAIN_AT_SIGNAL = EVENTS.add(
    "train_at_signal",
    ("train", "signal", "aspect"),
    "{train} is passing signal {signal} at {aspect}.",
)
TRAIN_PASSED = EVENTS.add(
    "train_passed", ("train", "signal"), "{train} is completely past signal {signal}."
)
TRAIN_HELD = EVENTS.add(
    "train_held",
    ("train", "signal"),
    "{train} is standing at signal {signal}.",
    needs_attention=True,
)
TRAIN_RESTARTED = EVENTS.add(
    "train_restarted",
    ("train", "signal", "waited_s"),
    "{train} moves off after {waited_s} s at signal {signal}.",
)
TRAIN_CLEARED_POINTS = EVENTS.add(
    "train_cleared_points", ("train", "lever"), "{train} is clear of points {lever}."
)
TRAIN_CLEARED_CROSSING = EVENTS.add(
    "train_cleared_crossing", ("train", "lever"), "{train} is clear of the level crossing."
)
TRAIN_CLEARED_FOULING = EVENTS.add(
    "train_cleared_fouling", ("train",), "{train} is clear of the other line."
)
TRAIN_ARRIVED = EVENTS.add("train_arrived", ("train", "place"), "{train} has stopped {label}.")
TRAIN_READY = EVENTS.add(
    "train_ready", ("train", "place"), "{train} is ready to move.", needs_attention=True
)
TRAIN_LEFT = EVENTS.add("train_left", ("train", "end"), "{train} has left for {end}.")
DRIVER_TOLD = EVENTS.add(
    "driver_told", ("train", "to"), "The driver of {train} is told to go to “{to}”."
)
LINE_CLEARED = EVENTS.add("line_cleared", (), "Every train has been taken off the line.")

# Mishaps and accidents.
WRONG_ROUTE = EVENTS.add("wrong_route", ("train",), _wrong_route, tone="warning")
SIGNAL_TAKEN_AWAY = EVENTS.add(
    "signal_taken_away",
    ("train", "signal", "cause"),
    "{train} had signal {signal} put back in front of it.",
    why="Its driver had already been shown that the line was clear.",
    tone="danger",
)
SIGNAL_PASSED_AT_DANGER = EVENTS.add(
    "signal_passed_at_danger",
    ("train", "signal", "cause"),
    "{train} could not stop, and has passed signal {signal} at danger.",
    tone="danger",
)
CLEARED_ONTO_TRAIN = EVENTS.add(
    "cleared_onto_train",
    ("train", "signal"),
    "{train} is on the line that signal {signal} has been cleared for.",
    why="The locking knows where levers stand, not where trains do.",
    tone="danger",
)
DERAILED = EVENTS.add(
    "derailed",
    ("train", "lever"),
    "{train} is derailed on points {lever}.",
    why=_why_derailed,
    tone="danger",
)
RAN_THROUGH = EVENTS.add(
    "ran_through",
    ("train", "lever"),
    "{train} has run through points {lever}.",
    why="They were set for the other line, and its wheels have forced the blades.",
    tone="danger",
)
COLLISION = EVENTS.add(
    "collision", ("train", "other"), _collision, why=_why_collision, tone="danger"
)

# Drills, and locking under test. A `finding` is worded by the proof or the lock that made it.
TASK_SET = EVENTS.add(
    "task_set",
    ("task", "needless"),
    lambda data: f"Task {data['task']} is set, in {counted(data['strokes'], 'stroke')}.",
    why=_why_needless,
    tone="good",
)
TASK_PUT_BACK = EVENTS.add(
    "task_put_back",
    ("task", "needless"),
    lambda data: f"Task {data['task']} is put back, in {counted(data['strokes'], 'stroke')}.",
    why=_why_needless,
    tone="good",
)
LOCKING_WRITTEN = EVENTS.add("locking_written", ("lever", "column", "entry"), _locking_written)
TABLE_PROVED = EVENTS.add(
    "table_proved",
    ("result",),
    lambda data: f"{_VERDICTS.get(data['result'], '')}{data['finding']}",
    tone=lambda data: "warning" if data["result"] in _VERDICTS else "good",
)
HAZARD_FOUND = EVENTS.add("hazard_found", ("hazard",), "{finding}", tone="warning")
SEQUENCE_STARTED = EVENTS.add(
    "sequence_started", (), "Playing the sequence, from the frame normal."
)
SEQUENCE_STROKE = EVENTS.add("sequence_stroke", ("lever", "to"), _sequence_stroke)
SEQUENCE_LOCKED = EVENTS.add("sequence_locked", ("lever",), "{finding}", tone="warning")
# It is only an illustration, so it does not have the tone of a real accident.
ACCIDENT_SHOWN = EVENTS.add("accident_shown", ("hazard",), "{finding}", tone="warning")
