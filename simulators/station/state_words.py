"""The station's state in plain words, for a goal that was missed."""

from collections.abc import Callable
from typing import cast

from simulators.kernel.events import Value
from simulators.kernel.state_words import StateWords, either
from simulators.kernel.words import counted, listed
from simulators.station.scenario import SensorName, spoken

_WAY = "(up|down)"
_SIGNAL = f"(arrival|departure)_{_WAY}"
_LOCKS = {
    "free": "was free",
    "set": "was set",
    "approach_locked": "was held by approach locking",
    "in_use": "had a train on it",
}
_REGISTERS = {
    "status": "the status byte",
    "latch": "the latch",
    "irr": "the IRR, which shows the requests,",
    "isr": "the ISR, which shows the levels in service,",
    "imr": "the mask",
    "lines": "the byte on the 8259A's inputs",
}
_SIDES = {
    "": "no bus cycle had been made",
    "same": "the last bus cycle had the same byte on both sides of the transceiver",
    "different": "the last bus cycle had different bytes on the two sides of the transceiver",
    "apart": "the last bus cycle was for an address outside the card",
}


def _unless_empty(if_empty: str, otherwise: str) -> Callable[..., str]:
    """For a name, or a list of names. `{names}` stands for them."""

    def words(value: Value, *groups: str) -> str:
        names = listed(str(value).split(","))
        return (otherwise if value else if_empty).format(*groups, names=names)

    return words


def _sensors(if_empty: str, otherwise: str) -> Callable[[Value], str]:
    def words(value: Value) -> str:
        names = listed(spoken(cast(SensorName, name)) for name in str(value).split(","))
        return otherwise.format(names=names) if value else if_empty

    return words


def _count(noun: str, rest: str) -> Callable[[int], str]:
    return lambda value: f"{counted(value, noun) if value else f'no {noun}'} {rest}"


STATE_WORDS = StateWords(
    {
        "trains_to_go": _count("train", "still had to leave"),
        "trains_departed": _count("train", "had left"),
        "routes_locked": _count("route", "remained locked"),
        f"signal_{_SIGNAL}": "the {1} {0} signal was {value}",
        f"lock_{_SIGNAL}": lambda value, kind, way: f"the {way} {kind} route {_LOCKS[value]}",
        f"route_{_SIGNAL}": _unless_empty(
            "no {1} {0} route was locked", "the {1} {0} route was locked for platform {names}"
        ),
        "platform_(.+)": _unless_empty(
            "the PC listed platform {0} as free", "the PC listed {names} at platform {0}"
        ),
        f"points_{_WAY}": _unless_empty(
            "the {0} points had not been set", "the {0} points led to platform {names}"
        ),
        f"next_{_WAY}": _unless_empty(
            "the PC expected no more {0} trains", "the PC expected {names} as the next {0} train"
        ),
        f"out_{_WAY}": _unless_empty(
            "no {0} train had its turn to leave", "{names} had its turn to leave on the {0} line"
        ),
        "waiting": _unless_empty("no train was waiting", "the PC listed {names} as waiting"),
        "blocked": _unless_empty("no platform was blocked", "the blocked platforms were {names}"),
        "board": _unless_empty("the train board was empty", "the train board showed {names}"),
        f"({'|'.join(_REGISTERS)})": lambda value, name: f"{_REGISTERS[name]} was {value:02X}h",
        "held": _sensors("no switch was held closed", "a switch was still held closed: {names}"),
        "masked": _sensors("the mask shut out no sensor", "the mask shut out {names}"),
        "pic": lambda value: (
            "the 8259A was initialised"
            if value == "ready"
            else f"the 8259A was still waiting for {value.upper()}"
        ),
        "irq3": either("the card was asking for an interrupt", "the card asked for no interrupt"),
        "triggering": "the 8259A was {value}-triggered",
        "end_of_interrupt": "the end of interrupt was set to {value}",
        "program": lambda value: {
            "running": "the program was running freely",
            "stepping": "the program was on single step",
            "none": "the PC had no program",
        }[value],
        "program_line": _unless_empty(
            "the PC had no interrupt to serve", "the PC had not finished serving an interrupt"
        ),
        "bus_sides": lambda value: _SIDES[value],
        "gain": "the amplifier's gain was {value}",
        "hold_s": lambda value: f"the hold time was {value:g} s",
    }
)
