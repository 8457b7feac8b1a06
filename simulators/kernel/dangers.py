"""Dangers: the acts and omissions that fail a run in every exercise.

Each simulator has one table of them, in its own `dangers.py`. Its core raises one with
`Timeline.endanger` at the moment of the act, whether or not an accident follows. A danger that
lies in how the equipment is left at the end comes from `Core.dangers_left`.
"""

from dataclasses import dataclass

from simulators.kernel.events import Event, Value

DANGER_EVENT = "danger"
DANGER_FACTS = ("danger",)


@dataclass(frozen=True)
class Danger:
    # Exercise files use this name, so it never changes.
    name: str
    # What the trainee did or left undone: "Moved points in front of a moving train".
    act: str
    # A sentence that says what could have happened.
    risk: str

    def event(self, at_ms: int, account: str) -> Event:
        """`account` says what happened this time. It is secret, because an exam shows no marks."""
        facts: dict[str, Value] = {"danger": self.name}
        return Event(at_ms, DANGER_EVENT, account, facts, self.risk, "danger", secret=True)


def danger_name(event: Event) -> str:
    return str(event.facts["danger"])
