"""The tower's state in words, for a goal that was missed."""

from simulators.kernel.events import Value
from simulators.kernel.state_words import StateWords, Wording, either

SIGNAL = {
    "stop": "was at stop",
    "clear": "was clear",
    "approach": "showed approach",
    "call_on": "showed a call-on",
    "restricting": "showed a call-on",
    "time": "had its time release running",
    "dark": "had its lamp out",
    "stale": "had a stale indication",
}
SWITCH = {"out": "was not detected", "stale": "had a stale indication"}
KNOB = {"off": "no route", "set": "a route set", "fleeted": "a fleeted route"}


def _count(noun: str, one: str, many: str) -> Wording:
    return lambda n: f"1 {noun} {one}" if n == 1 else f"{n or 'no'} {noun}s {many}"


def _end_of(end: Value, train: str) -> str:
    if end is None:
        return f"train {train} had not finished its journey"
    return f"train {train} had finished its journey at {end}"


STATE_WORDS = StateWords(
    {
        "trains_done": _count("train", "had finished its journey", "had finished their journeys"),
        "trains_astray": _count("train", "had gone to the wrong line", "had gone to a wrong line"),
        "trains_to_go": _count("train", "had still to finish", "had still to finish"),
        "routes_locked": _count("route", "was still locked", "were still locked"),
        "keys_turned": _count("switch key", "was away from centre", "were away from centre"),
        "collars": _count("collar", "was still on", "were still on"),
        "faults": _count("fault", "had not been repaired", "were left to be repaired"),
        "end_of_(.+)": _end_of,
        "pair": "the code line was on the {value} pair",
        "maintainer": "the maintainer was {value}",
        "automatic": either("automatic routing was on", "automatic routing was off"),
        "stale": lambda x: f"station {x} had stale lamps" if x else "no lamp was stale",
        "(?:field_)?signal_(.+)": lambda x, name: f"signal {name} {SIGNAL.get(x, 'was unknown')}",
        "(?:field_)?switch_(.+)": lambda x, key: f"switch {key} {SWITCH.get(x, f'was {x}')}",
        "track_(.+)": "track {0} showed {value}",
        "knob_(.+)": lambda x, name: f"signal {name} had {KNOB.get(x, 'no route')}",
        "key_(.+)": "the key of switch {0} was at {value}",
        "collar_key_(.+)": either("key {0} had a collar on", "key {0} had no collar"),
        "collar_button_(.+)": either("button {0} had a collar on", "button {0} had no collar"),
        "overlap_(.+)": "the overlap beyond signal {0} was {value}",
        "flank_(.+)": lambda x, key: f"switch {key} was {'not ' * (x == 'free')}held for a flank",
        "field_wagon_(.+)": either("a wagon stood on track {0}", "no wagon stood on track {0}"),
    }
)
