"""The interface of a simulator."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import msgspec

from simulators.kernel.dangers import Danger
from simulators.kernel.errors import InputError, convert, one_of
from simulators.kernel.event_kinds import EventTable
from simulators.kernel.events import Action, Event, Panel, Refusal, Schema, Value
from simulators.kernel.state_words import StateWords
from simulators.kernel.timeline import Timeline


class Core(ABC):
    """One piece of equipment in one run, driven by its timeline alone."""

    def __init__(self, timeline: Timeline | None = None) -> None:
        self.timeline = timeline or Timeline()

    def advance(self, to_ms: int) -> None:
        self.timeline.advance(to_ms)

    def next_due_ms(self) -> int | None:
        """When something next happens by itself, or None while the equipment is at rest."""
        return self.timeline.next_due_ms()

    def apply(self, action: Action) -> Refusal | None:
        """Take an action now. Raises OutOfRangeError, having changed nothing, if it is unusable."""
        refusal = self.perform(action)
        timeline = self.timeline
        if refusal:
            facts = {"do": action.name, "rule": refusal.rule, **refusal.facts}
            timeline.events.append(
                Event(timeline.now_ms, "refused", refusal.text, facts, refusal.why, "warning")
            )
        timeline.advance(timeline.now_ms)
        return refusal

    def pack_history(self) -> None:
        """Compress what only grows. A core that keeps a `History` of its own packs that too."""
        self.timeline.events.pack()

    @abstractmethod
    def perform(self, action: Action) -> Refusal | None:
        """Carry the action out, or say why not."""

    @abstractmethod
    def panel(self) -> Panel:
        """What the operator can see. An exam's browser gets all of it, so it names no fault."""

    @abstractmethod
    def drawing(self) -> dict[str, Any]:
        """What the browser needs to draw the panel, and which never changes during a run."""

    @abstractmethod
    def controls(self) -> Sequence[Action]:
        """Everything that a student could press, for the test that random pressing fails."""

    def state(self) -> Panel:
        """What goals are checked against: the panel, and truths that it does not show."""
        return self.panel()

    def dangers_left(self) -> Sequence[tuple[Danger, str]]:
        """The dangers of leaving the equipment as the trainee now has it, each with its account."""
        return ()

    def under_way(self) -> str:
        """A sentence about what is still going on, to warn a student who is about to hand in.

        An exam shows it too, so it says only what anyone can see on the panel.
        """
        return ""

    def faults(self) -> dict[str, Action]:
        """The faults that an instructor may inject, by label. `repair` alone repairs them all."""
        return {}

    def records(self) -> dict[str, list[list[Value]]]:
        """Tables that the operator may download, by name. Each has its headings first."""
        return {}

    def unattended_until_ms(self) -> int | None:
        """How far a live run's time may go without word from its browser. None is no limit."""
        return None

    def must_wait(self, action: Action) -> bool:
        """Whether only a movement that is under way stops this action. A model solution waits."""
        return False

    def advice(self, refused: Action, refusal: Refusal) -> dict[str, Any]:
        """Help with an action just refused, for practice. `text` is shown as a sentence."""
        return {}

    def kept_waiting_ms(self) -> int:
        """For how long, in all, the trainee has left something overdue."""
        return 0

    def hint(self) -> str:
        """What to do next, for practice, if the core can tell. Otherwise the rubric says."""
        return ""


# Who works a seat.
Holder = Literal["student", "instructor", "computer"]


class SharedCore(Core):
    """Equipment that several people work together. Its own panel is the instructor's overview.

    Each place has a core of its own, whose timeline is a `Branch` of this one. So each has only
    the events that can be seen or heard there. The computer holds every place at first.
    """

    # Every place, by name and in order.
    places: Mapping[str, Core]
    # The places where a student may sit.
    seats: tuple[str, ...]

    @abstractmethod
    def hand_over(self, place: str, holder: Holder) -> None:
        """Only a student is marked, so only a student's acts may raise a danger."""


@dataclass(frozen=True)
class BuiltIns:
    """The frames, layouts or timetables that a scenario can ask for by name."""

    # The scenario's keys that take such a name, each with its default.
    keys: Mapping[str, str | None] = field(default_factory=dict)
    names: Collection[str] = ()
    # A name's whole definition as plain data, which each of those keys takes in its place.
    define: Callable[[str], Any] | None = None


@dataclass(frozen=True)
class Simulator:
    """A simulator's entry in the registry."""

    name: str
    title: str
    summary: str
    scenario: type[Schema]
    build: Callable[[Any, int], Core]
    actions: tuple[type[Action], ...]
    # Faults and traffic: open to a student in free play alone.
    instructor_actions: tuple[type[Action], ...]
    # An `EventTable`: each kind of event with the names of its facts. Rubrics are checked by it.
    events: Mapping[str, tuple[str, ...]]
    dangers: tuple[Danger, ...] = ()
    built_ins: BuiltIns = field(default_factory=BuiltIns)
    # It goes up whenever the same journal can give other events or another panel than before.
    revision: int = 1
    # The words for each value of `Core.state` that a goal can name.
    state_words: StateWords = field(default_factory=StateWords)
    # Staying alert through a long wait is what it teaches, so no wait can be skipped.
    tests_waiting: bool = False
    # Builds the same scenario for several people, if they can work it together.
    share: Callable[[Any, int], SharedCore] | None = None

    def needs_attention(self, event: Event) -> bool:
        return isinstance(self.events, EventTable) and self.events.needs_attention(event)

    def worded(self, event: Event) -> Event:
        """One of its events, in the words that its table has for it."""
        return self.events.worded(event) if isinstance(self.events, EventTable) else event

    def start(self, scenario: Mapping[str, object], seed: int) -> Core:
        core = self.build(convert(scenario, self.scenario, "The scenario"), seed)
        core.advance(0)
        return core

    def start_shared(self, scenario: Mapping[str, object], seed: int) -> SharedCore:
        if self.share is None:
            raise InputError(f"The simulator “{self.title}” is for one person.")
        core = self.share(convert(scenario, self.scenario, "The scenario"), seed)
        core.advance(0)
        return core

    def read_action(self, raw: Mapping[str, object], *, instructor: bool = True) -> Action:
        kinds = self.actions + self.instructor_actions if instructor else self.actions
        for kind in kinds:
            if kind.__struct_config__.tag == raw.get("do"):
                return convert(raw, kind, f"The action `{raw['do']}`")
        known = one_of(kind.__struct_config__.tag for kind in kinds)
        raise InputError(
            f"There is no action {raw.get('do')!r:.60} here. The actions are: {known}."
        )


def plain(action: Action) -> dict[str, Any]:
    """An action as it is written in a script, a message or a journal."""
    written: dict[str, Any] = msgspec.to_builtins(action)
    return written
