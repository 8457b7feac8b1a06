"""Kinds of event, and the sentences that tell them.

A core records only a kind and its data: `timeline.record(LEVER_MOVED, lever=2, to="reversed")`.
The words are in one table, in the simulator's `events.py`, so they can change without a change to
the core, a rubric or a mark.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from string import Formatter
from typing import Any

import msgspec

from simulators.kernel.dangers import DANGER_EVENT, DANGER_FACTS
from simulators.kernel.events import Event, Tone

Data = Mapping[str, Any]
# A template as for `str.format`, or a function where the sentence depends on the data in other
# ways. In a template, `{end!u}` is in upper case.
Wording = str | Callable[[Data], str]


@dataclass(frozen=True)
class EventKind:
    name: str
    # The data that rubrics may ask about. Any other data is a detail, which only the words use.
    facts: tuple[str, ...]
    text: Wording
    why: Wording = ""
    tone: Tone | Callable[[Data], Tone] = "plain"
    secret: bool = False
    # The trainee may have to act on it. That is taken to be so of any warning.
    needs_attention: bool = False

    def event(self, at_ms: int, data: Data) -> Event:
        facts = {name: value for name, value in data.items() if name in self.facts}
        details = {name: value for name, value in data.items() if name not in self.facts}
        tone = self.tone if isinstance(self.tone, str) else self.tone(data)
        text, why = self.words(data)
        return Event(at_ms, self.name, text, facts, why, tone, self.secret, details)

    def words(self, data: Data) -> tuple[str, str]:
        return _filled(self.text, data), _filled(self.why, data)


class EventTable(dict[str, tuple[str, ...]]):
    """A simulator's kinds of event. As a dictionary, it gives the names of each kind's facts."""

    def __init__(self, refusal_facts: tuple[str, ...] = ()) -> None:
        self.kinds: dict[str, EventKind] = {}
        # Every core has refusals and dangers. They are worded where they arise, and not here.
        super().__init__({"refused": ("do", "rule", *refusal_facts), DANGER_EVENT: DANGER_FACTS})

    def add(
        self,
        name: str,
        facts: tuple[str, ...],
        text: Wording,
        *,
        why: Wording = "",
        tone: Tone | Callable[[Data], Tone] = "plain",
        secret: bool = False,
        needs_attention: bool = False,
    ) -> EventKind:
        return self.include(EventKind(name, facts, text, why, tone, secret, needs_attention))

    def include(self, kind: EventKind) -> EventKind:
        """Add a kind that is ready made, such as one of another simulator's."""
        if kind.name in self:
            raise ValueError(f"the event {kind.name!r} is in the table already")
        self[kind.name] = kind.facts
        # Authors are shown the kinds in this order, so the simulator's own come first.
        for common in ("refused", DANGER_EVENT):
            self[common] = self.pop(common)
        self.kinds[kind.name] = kind
        return kind

    def needs_attention(self, event: Event) -> bool:
        kind = self.kinds.get(event.kind)
        return bool(kind and (kind.needs_attention or event.tone in ("warning", "danger")))

    def worded(self, event: Event) -> Event:
        """The event with its words made afresh from its data, if its kind is in this table."""
        if (kind := self.kinds.get(event.kind)) is None:
            return event
        text, why = kind.words({**event.facts, **event.details})
        return msgspec.structs.replace(event, text=text, why=why)


class _Template(Formatter):
    def convert_field(self, value: Any, conversion: str | None) -> Any:
        if conversion == "u":
            return str(value).upper()
        return super().convert_field(value, conversion)


def _filled(wording: Wording, data: Data) -> str:
    if not isinstance(wording, str):
        return wording(data)
    return _Template().vformat(wording, (), data) if "!" in wording else wording.format_map(data)
