"""A locking table: the levers of a frame and the rules between them."""

from collections import Counter
from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Schema

MOST_LEVERS = 250
MOST_RULES = 5000
HIGHEST_NUMBER = 999

Number = Annotated[int, msgspec.Meta(ge=1, le=HIGHEST_NUMBER)]
Numbers = Annotated[tuple[Number, ...], msgspec.Meta(max_length=MOST_LEVERS)]
LeverType = Literal["signal", "distant", "points", "lock", "gates", "spare"]
Position = Literal["normal", "reversed"]


class Lever(Schema, frozen=True):
    number: Number
    type: LeverType = "signal"
    description: Annotated[str, msgspec.Meta(max_length=200)] = ""


class Rule(Schema, frozen=True, omit_defaults=True):
    """While `lever` is reversed and the `when_` levers so stand, the other fields must hold."""

    lever: Number
    normal: Numbers = ()
    reversed: Numbers = ()
    both_ways: Numbers = ()
    any_reversed: Numbers = ()
    when_normal: Numbers = ()
    when_reversed: Numbers = ()

    @property
    def conditions(self) -> tuple[int, ...]:
        return self.when_normal + self.when_reversed

    @property
    def held(self) -> tuple[int, ...]:
        return self.normal + self.reversed + self.both_ways + self.any_reversed


class LockingTable(Schema, frozen=True):
    levers: Annotated[tuple[Lever, ...], msgspec.Meta(min_length=1, max_length=MOST_LEVERS)]
    rules: Annotated[tuple[Rule, ...], msgspec.Meta(max_length=MOST_RULES)] = ()
    name: Annotated[str, msgspec.Meta(max_length=120)] = ""

    def __post_init__(self) -> None:
        numbers = Counter(lever.number for lever in self.levers)
        for number, times in numbers.items():
            if times > 1:
                raise ValueError(f"Lever {number} is listed {times} times")
        for rule in self.rules:
            for number in (rule.lever, *rule.held, *rule.conditions):
                if number not in numbers:
                    raise ValueError(f"A rule names lever {number}, which is not in the frame")
            if rule.lever in rule.held + rule.conditions:
                raise ValueError(f"A rule of lever {rule.lever} names that lever itself")
