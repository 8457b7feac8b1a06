"""What happens in the cab: each kind of event, its facts, and the words that tell it."""

from simulators.kernel.event_kinds import Data, EventTable
from simulators.kernel.events import Tone
from simulators.vcd.equipment.cycles import SUPPRESSED_BELOW_KMH

EVENTS = EventTable()

CONTROL_NAMES = {
    "pedal": "Pedal",
    "push_button": "Push button",
    "horn": "Horn",
    "sander": "Sander",
    "p1_p2": "P1 and P2",
}
ASPECT_WORDS = {"red": "danger", "yellow": "caution", "green": "clear"}
WHY_NO_HABIT = "A driver can keep up a habit while half asleep. Then the unit protects nobody."

# What the driver notices as a cycle begins, why it began, and how much that matters.
CYCLE_WORDS: dict[str, tuple[str, str, Tone]] = {
    "delay": ("The delay cycle starts.", "", "plain"),
    "warning_1": (
        "The yellow lamp is flashing.",
        "The whole delay has passed with no action from the driver.",
        "warning",
    ),
    "warning_2": ("The buzzer is sounding.", "The lamp was not acknowledged.", "warning"),
    "penalty_1": (
        "The penalty is at level 1.",
        "The brake cannot be released until the penalty time has ended.",
        "warning",
    ),
    "penalty_2": (
        "The penalty is at level 2.",
        "It can now be reset, with the master controller off.",
        "warning",
    ),
    "fault": (
        "The red lamp is flashing, and the brake has applied.",
        "The unit has failed its self-test. It cannot watch the driver, so it stops the train.",
        "danger",
    ),
    "suppressed": (
        "Vigilance is suppressed.",
        f"The train is below {SUPPRESSED_BELOW_KMH} km/h with the driver's brake applied.",
        "plain",
    ),
    "bypassed": ("The unit is bypassed.", "Nothing is watching the driver now.", "warning"),
    "off": (
        "The unit is dead, and the brake is on.",
        "The EP valve needs current to hold the air in.",
        "warning",
    ),
    "self_test": ("The unit is testing itself.", "", "plain"),
}


def _input(data: Data) -> str:
    done = "sounded" if data["control"] == "horn" else "pressed"
    return f"{CONTROL_NAMES[data['control']]} {'held down' if data['held'] else done}."


def _why_not_bypass(data: Data) -> str:
    if data["healthy"]:
        return "The unit had no fault. Now nothing stops the train if the driver sleeps."
    return (
        "" if data["reset_tried"] else "No reset had been tried, and the fault might have cleared."
    )


def _station_stop(data: Data) -> str:
    side = "past" if data["is_past"] else "short of"
    return f"Stopped at {data['station']}, {data['error_m']} m {side} the board."


def _habit(data: Data) -> str:
    control = data["control"].replace("_", " ")
    beat = f"a beat of about {max(round(data.get('gap_ms', 0) / 1000), 1)} s"
    return {
        "beat": f"The {control} kept up {beat}.",
        "put_back": f"The {control} was moved and put back to {beat}.",
        "presses": f"That is {data.get('times')} presses with no lamp lit.",
        "occasions": f"That is {data.get('times')} needless uses of the horn or the sander.",
    }[data["sign"]]


# The driver's actions.
INPUT = EVENTS.add("input", ("control", "cycle", "held"), _input)
HELD = EVENTS.add(
    "held",
    ("control",),
    lambda data: f"{CONTROL_NAMES[data['control']]} held down.",
    why=lambda data: (
        ""
        if data["control"] == "p1_p2"
        else "Holding it down counts only once. The unit's timer keeps running."
    ),
)
RELEASED = EVENTS.add(
    "released", ("control", "cycle"), lambda data: f"{CONTROL_NAMES[data['control']]} let go."
)
CONTROLLER_MOVED = EVENTS.add(
    "controller_moved",
    ("position", "notch"),
    lambda data: (
        f"Master controller to notch {data['notch']}."
        if data["notch"]
        else "Master controller to off."
    ),
)
BRAKE_MOVED = EVENTS.add(
    "brake_moved",
    ("applied", "level"),
    lambda data: f"Brake to {data['level']}." if data["applied"] else "Brake released.",
)
RESET = EVENTS.add("reset", ("after", "moving", "brake_applied"), "The unit is reset.", tone="good")
MENU_KEY = EVENTS.add("menu_key", ("key",), "{key!u} pressed.")
POWER_SWITCHED = EVENTS.add(
    "power_switched",
    ("on",),
    lambda data: f"The unit's supply is switched {'on' if data['on'] else 'off'}.",
)
BYPASSED = EVENTS.add(
    "bypassed",
    ("healthy", "reset_tried"),
    lambda data: (
        f"{'The seal is broken. ' if data['breaks_seal'] else ''}The switch is turned to bypass."
    ),
    why=_why_not_bypass,
    tone="warning",
)
BYPASS_ENDED = EVENTS.add("bypass_ended", (), "The bypass switch is back at normal.")
CAB_CHANGED = EVENTS.add("cab_changed", ("cab",), "Cab {cab} is now the active cab.")
REPORTED = EVENTS.add(
    "reported",
    ("about",),
    lambda data: (
        "Control is told that nothing is wrong."
        if data["about"] == "nothing"
        else f"The {data['about']} is reported to control."
    ),
)
TAPPING = EVENTS.add(
    "tapping",
    ("presses",),
    "That is {presses} presses without a pause.",
    why=WHY_NO_HABIT,
    tone="warning",
)
HABIT = EVENTS.add("habit", ("control",), _habit, why=WHY_NO_HABIT, tone="warning", secret=True)

# The unit. Its faults add their own events, in `faults.py`.
CYCLE_CHANGED = EVENTS.add(
    "cycle_changed",
    ("cycle", "outputs"),
    lambda data: CYCLE_WORDS[data["cycle"]][0],
    why=lambda data: CYCLE_WORDS[data["cycle"]][1],
    tone=lambda data: CYCLE_WORDS[data["cycle"]][2],
)
PENALTY = EVENTS.add(
    "penalty",
    ("number",),
    "Penalty brake: the power is cut and the brake pipe is venting.",
    why="Neither warning was acknowledged.",
    tone="danger",
)
FAULT_TIMED_OUT = EVENTS.add(
    "fault_timed_out",
    (),
    "The time of the fault cycle has ended.",
    why="A reset may now be tried, with the master controller off.",
)
MENU_OPENED = EVENTS.add(
    "menu_opened", (), "The function menu opens. P1 goes to the next item, and P2 chooses it."
)
MENU_CLOSED = EVENTS.add("menu_closed", (), "The function menu closes.")
DATA_DOWNLOADED = EVENTS.add("data_downloaded", (), "The recorder's data has been read out.")

# The train on its line.
TRAIN_STARTED = EVENTS.add("train_started", (), "The train is moving.")
TRAIN_STOPPED = EVENTS.add("train_stopped", ("position_m",), "The train has stopped.")
LIMIT_SIGHTED = EVENTS.add(
    "limit_sighted",
    ("limit_kmh",),
    "A limit of {limit_kmh} km/h begins in {ahead_m:.0f} m.",
    needs_attention=True,
)
LIMIT_REACHED = EVENTS.add(
    "limit_reached",
    ("limit_kmh", "obeyed"),
    "Passed the {limit_kmh} km/h board at {speed_kmh:.0f} km/h.",
)
# The speed may still be rising, so it is `overspeed_peak` that gives the figure.
OVERSPEED = EVENTS.add(
    "overspeed",
    ("limit_kmh", "over_kmh"),
    "Too fast: the train is over the limit of {limit_kmh} km/h.",
    tone="warning",
)
OVERSPEED_PEAK = EVENTS.add(
    "overspeed_peak",
    ("limit_kmh", "speed_kmh", "over_kmh"),
    "The train reached {speed_kmh} km/h where the limit is {limit_kmh} km/h.",
    tone="warning",
    secret=True,
)
WHISTLE_DUE = EVENTS.add(
    "whistle_due", ("board",), "A whistle board is close ahead.", needs_attention=True
)
WHISTLED = EVENTS.add(
    "whistled", ("board",), "The horn was sounded for the whistle board.", tone="good"
)
WHISTLE_MISSED = EVENTS.add(
    "whistle_missed", ("board",), "The whistle board was passed without the horn.", tone="warning"
)
SIGNAL_SIGHTED = EVENTS.add(
    "signal_sighted",
    ("signal", "aspect"),
    lambda data: f"Signal {data['signal']} is in sight, at {ASPECT_WORDS[data['aspect']]}.",
    why=lambda data: "Be ready to stop at the next signal." if data["aspect"] == "yellow" else "",
    needs_attention=True,
)
SIGNAL_PASSED = EVENTS.add(
    "signal_passed",
    ("signal", "aspect"),
    lambda data: f"Passed signal {data['signal']} at {ASPECT_WORDS[data['aspect']]}.",
)
SIGNAL_PASSED_AT_DANGER = EVENTS.add(
    "signal_passed_at_danger",
    ("signal",),
    "Signal {signal} was passed at danger.",
    why="The unit knows nothing of signals. Only the driver stops the train for one.",
    tone="danger",
)
HELD_AT_SIGNAL = EVENTS.add("held_at_signal", ("signal",), "Standing at signal {signal}.")
SIGNAL_CLEARED = EVENTS.add(
    "signal_cleared",
    ("signal", "aspect"),
    lambda data: f"Signal {data['signal']} has changed to {ASPECT_WORDS[data['aspect']]}.",
    tone="good",
    needs_attention=True,
)
STATION_SIGHTED = EVENTS.add(
    "station_sighted",
    ("station",),
    "The stop board at {station} is {ahead_m:.0f} m away.",
    needs_attention=True,
)
STATION_STOP = EVENTS.add(
    "station_stop",
    ("station", "error_m"),
    _station_stop,
    tone="good",
)
STATION_MISSED = EVENTS.add(
    "station_missed", ("station",), "The train ran past its stop at {station}.", tone="warning"
)
RIGHT_AWAY = EVENTS.add(
    "right_away",
    ("station",),
    "The guard gives the right away from {station}.",
    tone="good",
    needs_attention=True,
)
LEFT_EARLY = EVENTS.add(
    "left_early",
    ("station",),
    "The train moved at {station} before the guard's right away.",
    why="Passengers were still getting on and off.",
    tone="danger",
)
SECTION_ENDED = EVENTS.add(
    "section_ended", (), "The train has reached the end of the section.", tone="good"
)
