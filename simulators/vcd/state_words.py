"""Plain words for the cab's state, as when a goal was missed."""

from simulators.kernel.state_words import StateWords, either
from simulators.kernel.words import counted

_CYCLES = {
    "delay": "was counting down its delay",
    "warning_1": "was giving its first warning",
    "warning_2": "was giving its second warning",
    "penalty_1": "was at level 1 of a penalty",
    "penalty_2": "was at level 2 of a penalty, and was waiting for a reset",
    "fault": "was in its fault cycle",
    "suppressed": "was suppressed",
    "off": "was switched off",
    "self_test": "was running its self-test",
    "bypassed": "was bypassed",
}

STATE_WORDS = StateWords(
    {
        "cycle": lambda name: f"the unit {_CYCLES[name]}",
        "penalties": lambda number: (
            f"the unit had applied the penalty brake {counted(number, 'time')}"
            if number
            else "the unit had never applied the penalty brake"
        ),
        "penalty_brake": either(
            "the unit was still applying the brake", "the unit's brake was off"
        ),
        "bypass": either("the unit was bypassed", "the unit was not bypassed"),
        "seal": "the seal of the bypass switch was {value}",
        "healthy": either(
            "the unit was healthy", "the unit had a fault, or needed a reset after one"
        ),
        "power": either("the unit's supply was on", "the unit's supply was off"),
        "warning_lamp": either("the warning lamp was flashing", "the warning lamp was dark"),
        "fault_lamp": either("the fault lamp was flashing", "the fault lamp was dark"),
        "buzzer": either("the buzzer was sounding", "the buzzer was silent"),
        "ep_valve": "the EP valve was {value}",
        "menu": either("the menu was open", "the menu was closed"),
        "cab": "cab {value} was the active cab",
        "controller": "the master controller was at {value}",
        "notch": lambda notch: (
            f"the master controller was at {f'notch {notch}' if notch else 'off'}"
        ),
        "brake": either("your brake was applied", "your brake was released"),
        "brake_level": lambda level: (
            "your brake was released" if level == "released" else f"your brake was at {level}"
        ),
        "moving": either("the train was still moving", "the train was at a stand"),
        "speed_kmh": lambda kmh: f"the train's speed was {kmh:.0f} km/h",
        "position_m": lambda metres: f"the train had run {metres:.0f} m",
        "section_ended": either(
            "the train had reached the end of the section",
            "the train had not reached the end of the section",
        ),
        "stations_served": lambda number: (
            f"the train had made a full stop at {counted(number, 'station')}"
        ),
        "calling_at": lambda name: f"the doors were {f'open at {name}' if name else 'shut'}",
    }
)
