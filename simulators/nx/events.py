"""What happens at the tower: each kind of event, its facts, and the words that tell it.

A signal, an exit or an end has an id among the facts. Its `name` on the panel is a detail.
"""

from simulators.kernel.event_kinds import Data, EventTable
from simulators.kernel.words import listed

EVENTS = EventTable(refusal_facts=("signal", "exit", "switch", "train"))

_WHY_STALLED = {
    "stale": "Some indications are stale, so the control may never have arrived.",
    "switch": "Switch {switch} is not indicated {lie}.",
    "lamp": "The signal's lamp is out.",
    "track": "Track {track} shows occupied.",
    "unknown": "The control was lost, or the track was not free. Send it again, or cancel it.",
}


def _on(data: Data) -> str:
    return "on" if data["on"] else "off"


def _entrance_pressed(data: Data) -> str:
    return f"Entrance {data['name']} pressed{' for a call-on' if data['call_on'] else ''}."


def _route_called(data: Data) -> str:
    how = " automatically" if data["automatic"] else ""
    return f"{'Call-on' if data['call_on'] else 'Route'} {data['route']} called{how}."


def _path_called(data: Data) -> str:
    first, *between, last = data["names"]
    which = "the preferred path" if data["preferred"] else "the next path that is free"
    return f"{first} to {last} takes {which}, by {listed(between or ['one route']):.200}."


def _collar_changed(data: Data) -> str:
    name = data["name"] if data["switch"] is None else f"key {data['switch']}"
    return f"Collar {'put on' if data['on'] else 'taken off'} {name}."


def _control_flip_set(data: Data) -> str:
    return f"Bit {data['bit']} of the next control will {'' if data['on'] else 'not '}be flipped."


def _stale(data: Data) -> str:
    which = f"station{'s' if data['stations'] > 1 else ''} {listed(data['numbers']):.120}"
    return f"The indications from {'every station' if data['are_all'] else which} are stale."


def _why_rejected(data: Data) -> str:
    if data["cause"] == "not_complementary":
        return f"Its two registers were not opposite at step {listed(data['steps'])}."
    if data["cause"] == "no_such_station":
        return "No station that takes controls answers to its first five bits."
    return "The station received nothing."


def _corrupted(data: Data) -> str:
    done = "stored" if data["accepted"] else "rejected"
    return f"The office {done} station {data['station']}'s flipped word."


def _why_corrupted(data: Data) -> str:
    if data["accepted"]:
        return "Only the station's number is checked, so the error shows until the next scan."
    return "No word came with the number that was called, so the last good word is kept."


def _lateness(data: Data) -> str:
    return f"{data['delay_s']} s late" if data["delay_s"] else "on time"


# The operator's actions.
ENTRANCE_PRESSED = EVENTS.add("entrance_pressed", ("signal", "call_on"), _entrance_pressed)
ENTRANCE_DROPPED = EVENTS.add("entrance_dropped", ("signal",), "Entrance {name} let go.")
ROUTE_CALLED = EVENTS.add("route_called", ("signal", "exit", "call_on", "automatic"), _route_called)
PATH_CALLED = EVENTS.add(
    "path_called", ("signal", "exit", "preferred"), _path_called, why="{obstacle}"
)
HAND_SIGNALLED = EVENTS.add(
    "hand_signalled",
    ("train", "signal", "exit"),
    "Train {train} is being hand-signalled from {route}.",
    why="The signal stays at stop. The driver goes slowly, ready to stop short of anything.",
)
SET_BACK = EVENTS.add(
    "set_back",
    ("train", "exit"),
    "Train {train} will set back towards {name}, when its driver has changed ends.",
)
ROUTE_CANCELLED = EVENTS.add("route_cancelled", ("signal",), "Route from {name} cancelled.")
FLEETING_CHANGED = EVENTS.add(
    "fleeting_changed", ("signal", "on"), lambda data: f"Fleeting {_on(data)} at {data['name']}."
)
KEY_TURNED = EVENTS.add("key_turned", ("switch", "position"), "Key {switch} turned to {position}.")
COLLAR_CHANGED = EVENTS.add("collar_changed", ("button", "switch", "on"), _collar_changed)
CONTROLS_RESENT = EVENTS.add("controls_resent", (), "Controls sent again.")
PAIR_SELECTED = EVENTS.add("pair_selected", ("pair",), "Code line changed to the {pair} pair.")
WORD_SENT = EVENTS.add(
    "word_sent", ("word",), lambda data: f"Word {data['word'][:5]} {data['word'][5:]} sent by hand."
)
CONTROL_FLIP_SET = EVENTS.add("control_flip_set", ("bit", "on"), _control_flip_set)
INDICATION_FLIP_SET = EVENTS.add(
    "indication_flip_set",
    ("station", "bit"),
    "Bit {bit} of station {station}'s next word will be flipped.",
)
AUTOMATIC_CHANGED = EVENTS.add(
    "automatic_changed", ("on",), lambda data: f"Automatic routing is {_on(data)}."
)

# What the indications bring in. Faults add their own events, in `faults.py`.
SWITCH_INDICATED = EVENTS.add("switch_indicated", ("switch", "lie"), "Switch {switch} shows {lie}.")
SIGNAL_CLEARED = EVENTS.add(
    "signal_cleared",
    ("signal", "exit", "call_on"),
    lambda data: f"Signal {data['name']} shows {'a call-on' if data['call_on'] else 'clear'}.",
    tone="good",
)
ROUTE_STALLED = EVENTS.add(
    "route_stalled",
    ("signal", "exit"),
    "Route {route} is not clear.",
    why=lambda data: _WHY_STALLED[data["cause"]].format_map(data),
    tone="warning",
)
# These would swamp the log, so only rubrics and the debrief see them.
TRACK_FREED = EVENTS.add("track_freed", ("track",), "Track {track} shows free.", secret=True)
TIME_RELEASE_STARTED = EVENTS.add(
    "time_release_started",
    ("signal",),
    "Signal {name} is at stop, with its time release running.",
    why="A train may have seen the signal, so its route stays locked meanwhile.",
    tone="warning",
)
TIME_RELEASE_ENDED = EVENTS.add(
    "time_release_ended", ("signal",), "The time release of {name} has ended.", needs_attention=True
)
OVERLAP_FREED = EVENTS.add("overlap_freed", ("signal",), "The overlap beyond {name} is free.")
FLANK_FREED = EVENTS.add(
    "flank_freed", ("switch",), "Switch {switch} is no longer held to protect a flank."
)
LAMP_FAILED = EVENTS.add(
    "lamp_failed", ("signal",), "Signal {name} shows a lamp out.", tone="warning"
)

# The code line.
INDICATIONS_STALE = EVENTS.add(
    "indications_stale",
    ("stations",),
    _stale,
    why="Two scans in a row brought no word with the right station number.",
    tone="warning",
)
INDICATIONS_RESTORED = EVENTS.add(
    "indications_restored", (), "Every station is answering.", tone="good"
)
CONTROL_EXECUTED = EVENTS.add(
    "control_executed", ("station", "word"), "Station {station} executed the control {word}."
)
CONTROL_REJECTED = EVENTS.add(
    "control_rejected",
    ("station", "cause"),
    "The field did not act on the control.",
    why=_why_rejected,
    tone="warning",
)
INDICATION_CORRUPTED = EVENTS.add(
    "indication_corrupted", ("station", "accepted"), _corrupted, why=_why_corrupted
)

# The trains.
TRAIN_ENTERED = EVENTS.add(
    "train_entered",
    ("train", "start", "to"),
    "Train {train} for {to_name} is approaching signal {name}.",
    needs_attention=True,
)
TRAIN_PASSED = EVENTS.add(
    "train_passed", ("train", "signal", "exit"), "Train {train} is passing signal {name}."
)
TRAIN_HELD = EVENTS.add(
    "train_held",
    ("train", "signal"),
    "Train {train} is standing at signal {name}.",
    needs_attention=True,
)
TRAIN_CALLING = EVENTS.add(
    "train_calling",
    ("train", "wait_s"),
    "Train {train} is at its booked stop, and will be ready to leave in {wait_s} s.",
)
TRAIN_RESTARTED = EVENTS.add(
    "train_restarted",
    ("train", "signal", "waited_s"),
    "Train {train} is moving again, after {waited_s} s.",
)
TRAIN_ARRIVED = EVENTS.add(
    "train_arrived",
    ("train", "end", "delay_s", "as_booked"),
    lambda data: f"Train {data['train']} has arrived at {data['name']}, {_lateness(data)}.",
)
TRAIN_LEFT = EVENTS.add(
    "train_left",
    ("train", "end", "delay_s", "as_booked"),
    lambda data: f"Train {data['train']} has left by {data['name']}, {_lateness(data)}.",
)
TRAIN_TAKEN_BACK = EVENTS.add(
    "train_taken_back",
    ("train", "end"),
    "Train {train} has gone back to {name}. It will come again when there is a way for it.",
)
TRAIN_STABLED = EVENTS.add(
    "train_stabled", ("train", "end"), "Train {train} is parked, and is no longer on the panel."
)
LINE_CLEARED = EVENTS.add("line_cleared", (), "Every train has been taken off the line.")

# Mishaps and accidents.
WRONG_ROUTE = EVENTS.add(
    "wrong_route",
    ("train", "signal"),
    "Train {train} is wrongly routed: it can no longer reach {to_name}.",
    why="Signal {name} sent it to {exit_name}.",
    tone="warning",
)
SIGNAL_TAKEN_AWAY = EVENTS.add(
    "signal_taken_away",
    ("train", "signal", "cause"),
    "Signal {name} went to stop in front of train {train}, which is braking hard.",
    why="The train was already nearer than its braking distance.",
    tone="danger",
)
SIGNAL_PASSED_AT_DANGER = EVENTS.add(
    "signal_passed_at_danger",
    ("train", "signal", "cause"),
    "Train {train} could not stop, and has passed signal {name}.",
    why="The route stays locked ahead of it. It will stop, and then go on slowly.",
    tone="danger",
)
SWITCH_MOVED_UNDER_TRAIN = EVENTS.add(
    "switch_moved_under_train",
    ("train", "switch"),
    "Switch {switch} is moving in the path of train {train}.",
    tone="danger",
)
DERAILED = EVENTS.add(
    "derailed", ("train", "switch"), "Train {train} has derailed at switch {switch}.", tone="danger"
)
COLLISION = EVENTS.add(
    "collision", ("train", "other"), "Train {train} has run into train {other}.", tone="danger"
)
