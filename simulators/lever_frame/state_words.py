"""The state of a signal box in plain words, as for a goal that was missed."""

from simulators.kernel.events import Value
from simulators.kernel.state_words import StateWords, Wording, either
from simulators.kernel.words import counted


def _train(value: Value, name: str) -> str:
    if value in ("not yet here", "still on its way", "wrecked"):
        return f"train {name} was {value}"
    return f"train {name} was at “{value}”"


def _tasks(value: Value) -> str:
    return f"the drill had {counted(int(value or 0), 'task')} left"


def _working(value: Value) -> str:
    if value == "free":
        return "the locking table allowed every route"
    return f"the locking table was {str(value).replace('hindered', 'over-locked', 1)}"


def _one_of(**clauses: str) -> Wording:
    return lambda value: clauses.get(str(value).replace(" ", "_"), f"the frame showed {value}")


STATE_WORDS = StateWords(
    {
        "the_frame": _one_of(
            normal="every lever was normal",
            not_normal="a lever was still reversed, or its catch handle was still lifted",
        ),
        "the_equipment": _one_of(
            healthy="the equipment had no fault", faulty="the equipment still had a fault"
        ),
        "the_table": "the locking table was {value}",
        "the_working": _working,
        "proof": _one_of(
            untried="the table had not been proved since it was last changed",
            unsafe="the proof had found the table unsafe",
            over_locked="the proof had found a lock too many",
            proved="the table was proved",
        ),
        "tasks_left": _tasks,
        r"lever_(\d+)": "lever {0} was {value}",
        r"signal_(\d+)": "signal {0} showed {value}",
        r"points_(\d+)": "points {0} were {value}",
        r"led_(\d+)": "the LEDs of lever {0} showed {value}",
        r"catch_(\d+)": either("catch handle {0} was lifted", "catch handle {0} was down"),
        r"half_way_(\d+)": either("lever {0} was held half way", "lever {0} was in a notch"),
        r"lamp_(\d+)": either("the lamp of signal {0} was lit", "the lamp of signal {0} was out"),
        r"detected_(\d+)": either("points {0} were detected", "points {0} were not detected"),
        "alarm": lambda value: f"the alarm was {'off' if value == 'none' else 'on'}",
        "technician": _one_of(out="the technician was at work", free="the technician was free"),
        "trains": either("a train was still on the diagram", "no train was on the diagram"),
        r"train_([^_]+)": _train,
    }
)
