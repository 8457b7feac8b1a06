"""The values that cross a core's boundary."""

from typing import Annotated, Any, Literal

import msgspec

Value = str | int | float | bool | None
Panel = dict[str, Value]
Tone = Literal["plain", "good", "warning", "danger"]

LONGEST_RUN_S = 7 * 24 * 3600
Seconds = Annotated[float, msgspec.Meta(ge=0, le=LONGEST_RUN_S)]
Name = Annotated[str, msgspec.Meta(min_length=1, max_length=80)]


class Schema(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Data that a person writes. A misspelt key is an error, never ignored."""


class Action(Schema, frozen=True, tag_field="do"):
    """Something done to the equipment. Each subclass's tag is its `do`."""

    @property
    def name(self) -> str:
        return str(self.__struct_config__.tag)


class Refusal(msgspec.Struct, frozen=True):
    """An action that the equipment would not take.

    `text` is what anyone at the controls would notice, and is all that an exam shows.
    `why` names the rule and what holds it.
    """

    rule: str
    text: str
    why: str = ""
    facts: dict[str, Value] = {}

    @property
    def reason(self) -> str:
        return self.why or self.text


class Event(msgspec.Struct, frozen=True, omit_defaults=True):
    """Something that happened. Rubrics read `kind` and `facts`.

    Its sentence is made from those and its `details`, by the simulator's table of events. `text`
    is that sentence as it was first made, which a run's marks and transcript keep.

    `why` is shown in practice and in the debrief. A `secret` event, such as a fault setting in,
    is shown in the debrief alone.
    """

    at_ms: int
    kind: str
    text: str
    facts: dict[str, Value] = {}
    why: str = ""
    tone: Tone = "plain"
    secret: bool = False
    details: dict[str, Any] = {}


def to_ms(seconds: float) -> int:
    return round(seconds * 1000)


def clock_text(at_ms: int) -> str:
    """Simulated time as people read it: 1:05, or 1:02:05."""
    minutes, seconds = divmod(at_ms // 1000, 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02}:{seconds:02}" if hours else f"{minutes}:{seconds:02}"


def is_measure(fact: str) -> bool:
    """Whether a fact is a measurement, which is never quite the same in two runs."""
    return fact.endswith(("_s", "_ms", "_min", "_m", "_kmh", "_mps"))
