"""Plain words for the section's state, as when a goal was missed."""

from collections.abc import Callable, Mapping

from simulators.axle_counter.equipment.signal_chain import SHAPE_NAMES
from simulators.kernel.state_words import StateWords, either
from simulators.kernel.words import counted


def _at_end(clause: str) -> Callable[..., str]:
    return lambda value, end: clause.format(end=end.upper(), value=value)


def _one_of(clauses: Mapping[str, str]) -> Callable[..., str]:
    return lambda value, *names: clauses[value].format(*names)


_DIPS = {"none": "no dip at all"} | {shape: f"the {name}" for shape, name in SHAPE_NAMES.items()}
_SECTION = {
    "clear": "the section showed clear",
    "occupied": "the section still showed occupied",
    "awaiting_sweep": "the section was still waiting for a sweep train",
    "disturbed": "the section still needed a reset",
    "failed": "the unit had still failed",
}
_TRAIN = {
    "coming": "train {0} had not yet reached its signal",
    "waiting": "train {0} was still waiting at its signal",
    "starting": "train {0} had only just started",
    "running": "train {0} was still in the section",
    "removed": "train {0} had been lifted off the line",
    "a": "train {0} was at station A",
    "b": "train {0} was at station B",
}
_VERDICT = {
    "none": "the unit had given no result for the counts",
    "crossed": "the unit's result was “train crossed”",
    "not_crossed": "the unit's result was “train not crossed”",
    "coach_added": "the unit's result was “coach added”",
}
_VERIFICATION = {
    "none": "there was no report on the line that still held",
    "under_way": "the patrol was still out",
    "clear": "the patrol had reported the line clear",
    "obstructed": "the patrol had reported that the line was not clear",
}
_COOPERATION = {
    "not_needed": "station B's co-operation was not needed",
    "none": "station B was not co-operating",
    "asked": "station B had not yet answered",
    "given": "station B was co-operating",
}

STATE_WORDS = StateWords(
    {
        "section": _one_of(_SECTION),
        "train_(.+)": _one_of(_TRAIN),
        "verdict": _one_of(_VERDICT),
        "verification": _one_of(_VERIFICATION),
        "cooperation": _one_of(_COOPERATION),
        "technician": "the technician was {value}",
        "vehicles_in_section": lambda number: f"the section held {counted(number, 'vehicle')}",
        "faults": lambda number: f"the equipment had {counted(number, 'fault')}",
        "resets": lambda number: f"the unit had been reset {counted(number, 'time')}",
        "count_(in|out)": lambda number, way: (
            f"the unit had counted {counted(number, 'axle')} {way}"
        ),
        "select": lambda end: f"the line was given to {end.upper()}",
        "siren": either("the crossing's siren was sounding", "the crossing's siren was off"),
        "awaiting_sweep": either("the line still needed a sweep", "the line needed no sweep"),
        "signal_([ab])": _at_end("signal {end} showed {value}"),
        "waiting_([ab])": lambda name, end: (
            f"{f'train {name}' if name else 'no train'} was waiting at {end.upper()}"
        ),
        "dip_([ab])": lambda shape, end: f"head {end.upper()} gave {_DIPS[shape]}",
        "alignment_([ab])": _at_end("head {end} was aligned at {value:+} mm"),
        "lower_([ab])": _at_end("the lower threshold of head {end} was {value:.2f} V"),
        "upper_([ab])": _at_end("the upper threshold of head {end} was {value:.2f} V"),
        "level_([ab])": _at_end("the level at rest of head {end} was {value:.2f} V"),
        "input_kohm_([ab])": _at_end("Rin of head {end} was {value:g} kΩ"),
        "smoothing_nf_([ab])": _at_end("the capacitor of head {end} was {value:g} nF"),
        "r1_kohm_([ab])": _at_end("R1 of head {end} was {value:g} kΩ"),
        "r2_kohm_([ab])": _at_end("R2 of head {end} was {value:g} kΩ"),
        "reference_v_([ab])": _at_end("Vref of head {end} was {value:g} V"),
        "chatters_([ab])": lambda chatters, end: (
            f"the triggers of head {end.upper()} {'chattered' if chatters else 'did not chatter'}"
        ),
        "counts_at_speed_([ab])": lambda number, end: (
            f"head {end.upper()} gave {counted(number, 'count')} for one fast wheel"
        ),
    }
)
