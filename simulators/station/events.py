"""What happens at the station: each kind of event, its facts, and the words that tell it."""

from simulators.kernel.event_kinds import Data, EventTable
from simulators.kernel.words import counted
from simulators.station.scenario import SENSORS, spoken

EVENTS = EventTable(refusal_facts=("train", "sensor"))

TAKEN_AS = {
    "icw1": "The 8259A takes it as ICW1, which starts initialisation and clears the mask.",
    "icw2": "The 8259A takes it as ICW2.",
    "icw3": "The 8259A takes it as ICW3, as ICW1 did not say that it is single.",
    "icw4": "The 8259A takes it as ICW4.",
    "ocw1": "The 8259A takes it as OCW1, the mask: a 1 shuts a level out.",
    "ocw2": "The 8259A takes it as OCW2, which ends an interrupt or sets priority.",
    "ocw3": "The 8259A takes it as OCW3, which chooses what the next read gives.",
    "latch": "The latch holds it, and each 0 lights an LED.",
}
READ_FROM = {
    "irr": "That is the IRR: the levels that are asking.",
    "isr": "That is the ISR: the levels in service.",
    "imr": "That is the mask.",
    "poll": "That is the poll word: 80h plus the level, or bit 7 clear if nothing is pending.",
}
NO_ANSWER = {
    "pic": "The 8259A ignores it: it is waiting for an initialisation word.",
    "latch": "The latch cannot be read, so nothing drives the bus.",
    "spare": "The card is selected, but no device is fitted at that address.",
    "unselected": "The card is not selected: it answers at 0300h to 0307h.",
}
_WHY_UNSERVED = {
    "uninitialised": "The 8259A has not been fully initialised.",
    "masked": "The mask is {imr:02X}h, and its bit {level} masks IR{level}.",
    "in_service": "The ISR is {isr:02X}h. Until its end of interrupt, a level in service "
    "blocks itself and those below.",
    "not_polled": "A line must stay high until the 8259A has been polled for it.",
}
_WHY_NO_TRAIN = {
    "all_arrived": "Every {direction} train in the timetable has already arrived.",
    "none_ready": "No {direction} train is ready: one is ready only when its stay has run out.",
    "none_uncounted": "Work a switch by hand only for a train that has passed the sensor "
    "without counting.",
}
_OBSTACLES = {
    "busy": "Platform {platform} is busy with {other}.",
    "occupied": "Platform {platform} is occupied by {other}.",
    "promised": "Platform {platform} has already been given to {other}.",
    "blocked": "Platform {platform} is blocked.",
    "train_ahead": "{other} is waiting ahead of it on the same line.",
}


def why_unserved(data: Data) -> str:
    return _WHY_UNSERVED[data["cause"]].format_map(data)


def obstacle_text(data: Data) -> str:
    return _OBSTACLES[data["obstacle"]].format_map(data)


def _switch_moved(data: Data) -> str:
    sensor, state = data["sensor"], "held closed" if data["closed"] else "open"
    return f"The {spoken(sensor)} switch, on IR{SENSORS.index(sensor)}, is {state}."


def _stepped(data: Data) -> str:
    level, status = data["level"], data["status"]
    sensor = SENSORS[(level or 0) % len(SENSORS)]
    meaning = "nothing is pending" if level is None else f"IR{level}, {spoken(sensor)}"
    return {
        "enter": "IRQ3 is high, so the PC enters its service routine, INT 0Bh.",
        "poll": "The PC writes 0Ch to 0300h, the poll command.",
        "read": f"The PC reads {data['polled']:02X}h from 0300h: {meaning}.",
        "routine": f"The PC runs the {sensor.split('_')[0]} routine.",
        "latch": f"Status is {status:02X}h, so {status ^ 0xFF:02X}h is written to 0304h.",
        "eoi": "The PC skips the end of interrupt."
        if data["omits_eoi"]
        else "The PC writes 20h to 0300h, the end of interrupt.",
        "return": "The PC returns from the interrupt.",
    }[data["line"]]


def _vehicle_sent(data: Data) -> str:
    is_beside = data["vehicle"] == "other_line"
    name = "locomotive" if is_beside else data["vehicle"]
    if not data["speed_kmh"]:
        return f"The {name} stands {'on the other line' if is_beside else 'on the sensor'}."
    place = "along the other line" if is_beside else "over the sensor"
    return f"The {name} runs {place} at {data['speed_kmh']} km/h."


def _stay_ended(data: Data) -> str:
    cause = "its stay has run out" if data["stops"] else "it does not stop"
    return f"The PC lists {data['train']} as ready: {cause}."


def _platform_freed(data: Data) -> str:
    if line := data.get("line_freed"):
        return f"The PC counts {data['train']} out, and the {line} line is free."
    return f"The PC counts {data['train']} out, and frees platform {data['platform']}."


def _late(data: Data) -> str:
    late_s = data["late_s"]
    amount = f"{round(late_s / 60)} min" if late_s >= 60 else f"{late_s} s"
    return f"{data['title']} is running {amount} late."


def _offered(data: Data) -> str:
    call = f"to {'stop at' if data['stops'] else 'run through'} platform {data['platform']}"
    return f"{data['title']} is offered on the {data['direction']} line, {call}."


def _departed(data: Data) -> str:
    minutes, seconds = divmod(data["delay_s"], 60)
    lost = f" It lost {minutes} min {seconds} s here." if minutes > 0 else ""
    return f"{data['train']} has left platform {data['platform']}.{lost}"


def _collision(data: Data) -> str:
    other = data["other"] or "the obstruction"
    place = f"at platform {data['platform']}" if data["platform"] else "on the points"
    return f"{data['train']} has run into {other} {place}."


def _held(data: Data) -> str:
    awaited = f"the {spoken(data['signal'])} signal"
    if other := data.get("other"):
        awaited = f"{other} to clear its route"
    return f"{data['train']} is standing, waiting for {awaited}."


def _overrun(data: Data) -> str:
    then = "move back behind the signal" if data["sets_back"] else "go on"
    return (
        f"{data['train']} has stopped beyond the red signal. "
        f"Its driver reports this, and will then be told to {then}."
    )


# On the bench.
SENSOR_WORKED = EVENTS.add(
    "sensor_worked", ("sensor",), lambda data: f"The {spoken(data['sensor'])} switch is pressed."
)
SWITCH_MOVED = EVENTS.add("switch_moved", ("sensor", "closed"), _switch_moved)
PORT_WRITTEN = EVENTS.add(
    "port_written",
    ("port", "value", "word"),
    "{value:02X}h is written to {port:04X}h.",
    why=lambda data: TAKEN_AS.get(data["word"]) or NO_ANSWER[data["device"]],
)
PORT_READ = EVENTS.add(
    "port_read",
    ("port", "value", "register"),
    "{port:04X}h reads {value:02X}h.",
    why=lambda data: READ_FROM.get(data["register"]) or NO_ANSWER[data["device"]],
)
PROGRAM_SET = EVENTS.add(
    "program_set",
    ("state",),
    lambda data: (
        "The program runs without stopping."
        if data["state"] == "running"
        else "The program waits for Step."
    ),
)
STEPPED = EVENTS.add("stepped", ("line", "level"), _stepped)
PUT_NEXT = EVENTS.add(
    "put_next", ("train",), "{train} is put next in the PC's list of {direction} arrivals."
)
AMPLIFIER_SET = EVENTS.add(
    "amplifier_set",
    ("gain", "hold_s"),
    "The amplifier is set to a gain of {gain} and a hold time of {hold_s:g} s.",
)
VEHICLE_SENT = EVENTS.add("vehicle_sent", ("vehicle", "speed_kmh"), _vehicle_sent)
VEHICLE_MEASURED = EVENTS.add(
    "vehicle_measured",
    ("vehicle", "speed_kmh", "counts"),
    lambda data: (
        f"The sensor gave {data['peak_mv']:.2f} mV, and the amplifier gave {data['peak_v']:.2f} V. "
        f"The PC would count {counted(data['counts'], 'train')}."
    ),
)
LISTS_CORRECTED = EVENTS.add(
    "lists_corrected", (), "The PC's lists are corrected to show where the trains really are."
)

# The station master's orders.
TRAIN_ACCEPTED = EVENTS.add(
    "train_accepted", ("train", "platform"), "{train} is accepted into platform {platform}."
)
HOLD_ORDERED = EVENTS.add("hold_ordered", ("train",), "{train} is to be held.")
ROUTE_APPROACH_LOCKED = EVENTS.add(
    "route_approach_locked",
    ("train", "platform"),
    "The route of {train} stays locked, because the train is moving towards the signal.",
    why="This is approach locking. The driver may have seen green, and may be unable to stop.",
    tone="warning",
)
ROUTE_RELEASED = EVENTS.add(
    "route_released",
    ("train", "platform"),
    "The route of {train} {route} is free again.",
    needs_attention=True,
)
TRAIN_REPLATFORMED = EVENTS.add(
    "train_replatformed", ("train", "platform"), "{train} is changed to platform {platform}."
)
DEPARTURE_GIVEN = EVENTS.add(
    "departure_given", ("train",), "{train} is told to leave platform {platform}."
)
SIGNALLED_INTO_OBSTRUCTION = EVENTS.add(
    "signalled_into_obstruction",
    ("train", "platform"),
    lambda data: f"{data['train']} is signalled into danger. {obstacle_text(data)}",
    why="When you work by hand, only you check that the platform is free.",
    tone="danger",
)

# The card and the PC. Faults add their own events, in `faults.py`.
SIGNAL_CHANGED = EVENTS.add(
    "signal_changed",
    ("signal", "aspect"),
    lambda data: f"The {spoken(data['signal'])} signal is {data['aspect']}.",
)
REQUEST_LOST = EVENTS.add(
    "request_lost",
    ("sensor",),
    "IR{level} fell before it was served, so its request is lost.",
    why=why_unserved,
    tone="warning",
)
SENSOR_IGNORED = EVENTS.add(
    "sensor_ignored",
    ("sensor",),
    lambda data: data.get(
        "text", f"The PC has no train to match with the {spoken(data['sensor'])} sensor."
    ),
    why=lambda data: _WHY_NO_TRAIN.get(data.get("cause", ""), "{why}").format_map(data),
    tone="warning",
)
TRAIN_ADMITTED = EVENTS.add(
    "train_admitted", ("train", "platform"), "The PC admits {title} to platform {platform}."
)
TRAIN_WAITING = EVENTS.add(
    "train_waiting",
    ("train", "platform"),
    "The PC holds {title}, and lists platform {platform} as requested.",
    why=obstacle_text,
)
STAY_ENDED = EVENTS.add("stay_ended", ("train",), _stay_ended)
PLATFORM_FREED = EVENTS.add("platform_freed", ("train", "platform"), _platform_freed)

# The trains.
TRAIN_LATE = EVENTS.add("train_late", ("train", "late_s"), _late, tone="warning")
TRAIN_OFFERED = EVENTS.add("train_offered", ("train",), _offered, needs_attention=True)
TRAIN_AT_SENSOR = EVENTS.add(
    "train_at_sensor",
    ("train", "sensor"),
    lambda data: f"{data['train']} passes the {spoken(data['sensor'])} sensor.",
)
TRAIN_MISTAKEN = EVENTS.add(
    "train_mistaken",
    ("train", "other"),
    "The PC takes {train} for {other}. A sensor says only that a train has come, "
    "so the PC assumes the next in its list.",
    secret=True,
)
TRAIN_HELD = EVENTS.add(
    "train_held",
    ("train", "signal"),
    _held,
    tone="warning",
)
TRAIN_GIVES_WAY = EVENTS.add(
    "train_gives_way",
    ("train", "other"),
    "{train} must wait, because {other} has a route across its path.",
    why="The paper's PC does not check routes. Here a train waits until its way is free.",
)
TRAIN_IN = EVENTS.add(
    "train_in", ("train", "platform"), "{train} is in platform {platform}, clear of the points."
)
TRAIN_ARRIVED = EVENTS.add(
    "train_arrived", ("train", "platform"), "{train} has stopped at platform {platform}."
)
TRAIN_READY = EVENTS.add(
    "train_ready",
    ("train", "platform"),
    "{train} is ready to leave platform {platform}.",
    needs_attention=True,
)
TRAIN_DEPARTED = EVENTS.add(
    "train_departed",
    ("train", "platform", "as_booked", "halted", "delay_s", "delay_min"),
    _departed,
    tone=lambda data: "warning" if data["delay_s"] >= 60 else "good",
)
SIGNAL_PASSED_AT_DANGER = EVENTS.add(
    "signal_passed_at_danger",
    ("train", "signal"),
    lambda data: f"{data['train']} could not stop at the {spoken(data['signal'])} signal.",
    tone="danger",
)
OVERRUN_STOPPED = EVENTS.add("overrun_stopped", ("train",), _overrun, tone="warning")
TRAIN_SET_BACK = EVENTS.add("train_set_back", ("train",), "{train} is behind the signal again.")
COLLISION = EVENTS.add("collision", ("train", "other"), _collision, tone="danger")
WRECK_CLEARED = EVENTS.add("wreck_cleared", ("train",), "{train} has been taken away.")
PLATFORM_BLOCKED = EVENTS.add(
    "platform_blocked",
    ("platform",),
    "Platform {platform} is blocked. No train may use it.",
    tone="warning",
)
PLATFORM_REOPENED = EVENTS.add(
    "platform_reopened", ("platform",), "Platform {platform} is open again."
)
