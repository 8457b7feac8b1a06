"""What happens on the section: each kind of event, its facts, and the words that tell it."""

from simulators.axle_counter.equipment.signal_chain import SHAPE_NAMES, WALKING_KMH
from simulators.kernel.event_kinds import Data, EventTable
from simulators.kernel.events import Tone
from simulators.kernel.words import counted, listed

EVENTS = EventTable(refusal_facts=("end",))

PART_WORDS = {
    "input_kohm": "Rin {:g} kΩ",
    "smoothing_nf": "C {:g} nF",
    "r1_kohm": "R1 {:g} kΩ",
    "r2_kohm": "R2 {:g} kΩ",
    "reference_v": "Vref {:g} V",
}
_VERDICTS: dict[str, tuple[str, str, Tone]] = {
    "crossed": ("train crossed", "", "good"),
    "not_crossed": (
        "train not crossed",
        "More went in than came out, so something may still be in the section.",
        "warning",
    ),
    "coach_added": (
        "coach added",
        "More came out than went in, so the counts cannot be trusted until a reset.",
        "warning",
    ),
}
_DISTURBANCES = {
    "miscount": (
        "The section is disturbed.",
        "The counts are equal, but a head's level sagged without giving one count.",
    ),
    "no_signal": (
        "No signal from head {end}.",
        "Wheels could pass a silent head unseen, so the counts cannot be trusted.",
    ),
    "power": (
        "The evaluator has lost its power.",
        "The counts were lost with the power, so the section may hold anything.",
    ),
}


def _dispatched(data: Data) -> str:
    how = " at caution" if data["caution"] else ""
    return f"Started {data['train']} from {data['end'].upper()}{how}."


def _why_not_reset(data: Data) -> str:
    if data["occupied"]:
        return "There was a vehicle in the section, and the evaluator has now forgotten it."
    return "" if data["verified"] else "The line had not been verified clear."


def _head_adjusted(data: Data) -> str:
    head = f"head {data['end'].upper()}"
    thresholds = f"thresholds of {data['lower_v']:.2f} V and {data['upper_v']:.2f} V"
    if fitted := data.get("fitted"):
        parts = listed([PART_WORDS[name].format(value) for name, value in fitted.items()])
        return f"Fitted {parts} to {head}. It has {thresholds}."
    return f"Set {head} to {data['alignment_mm']:+} mm, with {thresholds}."


def _head_tested(data: Data) -> str:
    speed_kmh = data.get("speed_kmh", WALKING_KMH)
    speed = "" if speed_kmh == WALKING_KMH else f" at {speed_kmh} km/h"
    chatter = " The triggers chatter." if data.get("chatters") else ""
    named = f" This is the {SHAPE_NAMES[data['named']]}." if data["named"] else ""
    return (
        f"Tested head {data['end'].upper()}{speed}: lowest {data['lowest_v']:.2f} V, "
        f"centre {data['centre_v']:.2f} V, {counted(data['counts'], 'count')}.{named}{chatter}"
    )


def _line_verified(data: Data) -> str:
    if data["clear"]:
        return "The patrol reports: the line is clear from end to end."
    if not data["vehicles"]:
        return f"The patrol reports: NOT clear, {data['starting']} is moving off."
    vehicles = counted(data["vehicles"], "vehicle")
    return f"The patrol reports: NOT clear, {vehicles} at km {data['at_m'] / 1000:.1f} from A."


def _arrived(data: Data) -> str:
    carrying = "with" if data["has_lamp"] else "WITHOUT"
    return f"{data['train']} is in at {data['end'].upper()}, {carrying} its tail lamp."


def _collision(data: Data) -> str:
    part = "the rear portion of " if data["is_portion"] else ""
    return f"{data['train']} has run into {part}{data['other']}."


def _bench_wheels(data: Data) -> str:
    wheels = counted(data["count"], "wheel")
    return f"The test bench gave {wheels} {data['way']} at {data['end'].upper()}."


def _vehicles(data: Data) -> str:
    return counted(data["vehicles"], "vehicle")


# The trainee's actions.
END_SELECTED = EVENTS.add("end_selected", ("end",), "Gave the line to {end!u}.")
TRAIN_DISPATCHED = EVENTS.add(
    "train_dispatched", ("train", "end", "caution", "waited_s", "occupied"), _dispatched
)
ENGINE_SENT = EVENTS.add(
    "engine_sent", ("end", "occupied"), "Sent a light engine in from {end!u}, at caution."
)
VERIFICATION_ASKED = EVENTS.add("verification_asked", (), "Sent the patrol to examine the line.")
COOPERATION_ASKED = EVENTS.add("cooperation_asked", (), "Asked station B to co-operate in a reset.")
RESET_DONE = EVENTS.add(
    "reset_done",
    ("kind", "verified", "occupied", "number"),
    "Turned the key: {kind} reset number {number}.",
    why=_why_not_reset,
)
HEAD_ADJUSTED = EVENTS.add(
    "head_adjusted",
    ("end", "alignment_mm", "lower_v", "upper_v"),
    _head_adjusted,
)
HEAD_TESTED = EVENTS.add(
    "head_tested", ("end", "shape", "counts", "speed_kmh", "chatters"), _head_tested
)

# The evaluator. Faults add their own events, in `faults.py`.
SECTION_OCCUPIED = EVENTS.add(
    "section_occupied", ("end",), "A wheel is at head {end!u}: the section is occupied."
)
COUNTED_IN = EVENTS.add(
    "counted_in",
    ("count_in",),
    lambda data: f"{counted(data['count_in'], 'axle')} counted in, and none out yet.",
)
WHEEL_ON_HEAD = EVENTS.add(
    "wheel_on_head",
    ("end",),
    "A wheel is standing on head {end!u}.",
    why="Nothing is compared until it has moved off.",
)
COUNTS_COMPARED = EVENTS.add(
    "counts_compared",
    ("verdict", "count_in", "count_out"),
    lambda data: (
        f"{data['count_in']} in, {data['count_out']} out: {_VERDICTS[data['verdict']][0]}."
    ),
    why=lambda data: _VERDICTS[data["verdict"]][1],
    tone=lambda data: _VERDICTS[data["verdict"]][2],
)
SECTION_CLEARED = EVENTS.add("section_cleared", ("by",), "The section shows clear.")
SECTION_DISTURBED = EVENTS.add(
    "section_disturbed",
    ("cause",),
    lambda data: _DISTURBANCES[data["cause"]][0].format(end=data["end"].upper()),
    why=lambda data: _DISTURBANCES[data["cause"]][1],
    tone="warning",
)
SWEEP_INCOMPLETE = EVENTS.add(
    "sweep_incomplete",
    (),
    "Nothing has gone right through, so the line is not yet swept.",
    tone="warning",
)
MISCOUNTED = EVENTS.add("miscounted", ("end",), "Head {end!u} miscounted a wheel.", secret=True)
SIGNAL_CHANGED = EVENTS.add("signal_changed", ("end", "aspect"), "Signal {end!u} shows {aspect}.")
SIREN_CHANGED = EVENTS.add(
    "siren_changed",
    ("on",),
    lambda data: f"The crossing's siren {'sounds' if data['on'] else 'stops'}.",
)

# The patrol and station B.
LINE_VERIFIED = EVENTS.add(
    "line_verified",
    ("clear",),
    _line_verified,
    tone=lambda data: "good" if data["clear"] else "warning",
    needs_attention=True,
)
COOPERATION_GIVEN = EVENTS.add(
    "cooperation_given",
    (),
    "Station B takes your word, and co-operates for {lasts_s} s.",
    needs_attention=True,
)
COOPERATION_LAPSED = EVENTS.add("cooperation_lapsed", (), "Station B has let go of its button.")

# The trains.
TRAIN_SENT = EVENTS.add("train_sent", ("train", "end"), "{train} is on its way to signal {end!u}.")
TRAIN_WAITING = EVENTS.add(
    "train_waiting", ("train", "end"), "{train} is waiting at signal {end!u}.", needs_attention=True
)
TRAIN_ENTERED = EVENTS.add(
    "train_entered", ("train", "end"), "{train} is entering the section at {end!u}."
)
TRAIN_STOPPED = EVENTS.add(
    "train_stopped", ("train",), "{train} has stopped.", needs_attention=True
)
TRAIN_REVERSED = EVENTS.add("train_reversed", ("train",), "{train} is going back to {end!u}.")
TRAIN_PARTED = EVENTS.add(
    "train_parted",
    ("train", "axles"),
    lambda data: (
        f"{data['train']} has parted, leaving {counted(data['axles'], 'axle')} in the section."
    ),
    secret=True,
)
VEHICLES_ATTACHED = EVENTS.add(
    "vehicles_attached",
    ("train", "axles"),
    lambda data: f"{data['train']} has picked up {_vehicles(data)} from a siding with no heads.",
)
VEHICLES_DETACHED = EVENTS.add(
    "vehicles_detached",
    ("train", "axles"),
    "{train} has left part of its train in a siding with no heads.",
)
OBSTRUCTION_FOUND = EVENTS.add(
    "obstruction_found",
    ("train",),
    lambda data: f"{data['train']} has stopped at {_vehicles(data)} left on the line.",
)
VEHICLES_COUPLED = EVENTS.add(
    "vehicles_coupled",
    ("train", "axles"),
    lambda data: f"{data['train']} has coupled to {_vehicles(data)}.",
)
TRAIN_ARRIVED = EVENTS.add(
    "train_arrived",
    ("train", "end", "complete"),
    _arrived,
    why=lambda data: (
        "" if data["has_lamp"] else "The lamp is on the last vehicle, so the train may have parted."
    ),
    tone=lambda data: "plain" if data["has_lamp"] else "warning",
)
COLLISION = EVENTS.add(
    "collision",
    ("train", "other"),
    _collision,
    why="The section had shown clear while it was occupied.",
    tone="danger",
)
LINE_CLEARED = EVENTS.add("line_cleared", (), "Every vehicle has been lifted off the line.")
BENCH_WHEELS = EVENTS.add("bench_wheels", ("end", "way", "count"), _bench_wheels)
