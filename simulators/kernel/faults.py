"""Faults: the one way to declare, inject, time, repair and describe them.

A simulator's `faults.py` has a `FaultTable` of what can go wrong, and a subclass of `FaultList`
that says what each fault does to the equipment. Everything else is here, and in `technician.py`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import Any, Generic, TypeVar

from simulators.kernel.event_kinds import Data, EventTable
from simulators.kernel.events import Refusal, to_ms
from simulators.kernel.timeline import Timeline
from simulators.kernel.words import capitalised

Place = str | int | None
NO_SUCH_FAULT = Refusal("no_fault", "There is no such fault to repair.")


@dataclass(frozen=True)
class FaultKind:
    # Scenarios, actions and events use this name, so it never changes.
    name: str
    # What people call it. `{place}` stands for the part that has it.
    label: str
    # The fact that names that part in events, such as "lever". Empty if there is only one.
    place: str = ""
    # False if it is over in moments, and leaves nothing to repair.
    lasts: bool = True
    # The word for putting it right.
    mended: str = "Repaired"
    # For instructors and the debrief, where `label` must not tell the trainee the cause.
    secret_label: str = ""


@dataclass(frozen=True)
class Fault:
    """One fault of one part. `setting` says how it has failed, where there are several ways."""

    name: str
    place: Place = None
    setting: Any = field(default=None, compare=False)


Kind = TypeVar("Kind", bound=FaultKind, covariant=True)


class FaultTable(Mapping[str, Kind], Generic[Kind]):
    """A simulator's kinds of fault, by name. It adds their events to the simulator's own table.

    `ended_event` is the kind of event for a fault that is gone. `repairer` is what the person who
    is called to a fault is known as, if there is one; that person's work is seen by the trainee.
    `with_place` joins a label to the part that has the fault, such as `{label} at {place}`.
    """

    def __init__(
        self,
        events: EventTable,
        kinds: Sequence[Kind],
        *,
        ended_event: str = "fault_repaired",
        repairer: str = "",
        with_place: str = "{label}",
    ) -> None:
        self._kinds = {kind.name: kind for kind in kinds}
        self.repairer = repairer
        self._with_place = with_place
        self.places = tuple(dict.fromkeys(kind.place for kind in kinds if kind.place))
        facts, told = ("fault", *self.places), self._told
        self.began = events.add(
            "fault_began",
            facts,
            lambda data: f"A fault set in: {told(data, secret=True)}.",
            secret=True,
        )
        self.ended = events.add(
            ended_event,
            facts,
            lambda data: f"{self[data['fault']].mended}: {told(data)}.",
            tone="good" if repairer else "plain",
            secret=not repairer,
            needs_attention=bool(repairer),
        )
        if repairer:
            self.reported = events.add(
                "fault_reported",
                (*facts, "correct"),
                lambda data: f"Reported to the {repairer}: {told(data)}.",
            )
            self.not_found = events.add(
                "fault_not_found",
                facts,
                lambda data: f"The {repairer} found no such fault: {told(data)}.",
                tone="warning",
            )

    def describe(self, name: str, place_name: str = "", *, secret: bool = False) -> str:
        kind = self[name]
        label = ((secret and kind.secret_label) or kind.label).format(place=place_name)
        return self._with_place.format(label=label, place=place_name) if kind.place else label

    def _told(self, data: Data, *, secret: bool = False) -> str:
        return self.describe(data["fault"], data["place_name"], secret=secret)

    def __getitem__(self, name: str) -> Kind:
        return self._kinds[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._kinds)

    def __len__(self) -> int:
        return len(self._kinds)


class FaultList(ABC):
    """The faults that one run's equipment has now."""

    # Whether a fault that is there already can be injected again, as with another setting.
    can_begin_again = True

    def __init__(self, timeline: Timeline, table: FaultTable[FaultKind]) -> None:
        self.timeline = timeline
        self.table = table
        self._current: list[Fault] = []
        self._timers = count()

    @abstractmethod
    def take_effect(self, fault: Fault) -> None:
        """Make the equipment behave as it does with this fault."""

    @abstractmethod
    def put_right(self, fault: Fault) -> None:
        """Undo that."""

    def place_name(self, fault: Fault) -> str:
        """What people call the part that has the fault."""
        return str(fault.place)

    def current(self) -> list[Fault]:
        return list(self._current)

    def find(self, name: str, place: Place = None) -> Fault | None:
        return next((f for f in self.current() if f.name == name and f.place == place), None)

    def offered_as(self, fault: Fault) -> str:
        """Its line in an instructor's list of faults to inject."""
        return capitalised(self.table.describe(fault.name, self.place_name(fault), secret=True))

    def data_of(self, fault: Fault) -> dict[str, Any]:
        """What every event about this fault holds."""
        own = self.table[fault.name].place
        places = {name: fault.place if name == own else None for name in self.table.places}
        return {"fault": fault.name, **places, "place_name": self.place_name(fault)}

    def start(self, fault: Fault) -> bool:
        """Returns False, having done nothing, if it is there already and cannot begin again."""
        if fault in self._current:
            if not self.can_begin_again:
                return False
            self._current[self._current.index(fault)] = fault
        elif self.table[fault.name].lasts:
            self._current.append(fault)
        self.timeline.record(self.table.began, **self.data_of(fault))
        self.take_effect(fault)
        return True

    def schedule(self, fault: Fault, at_s: float, lasts_s: float | None = None) -> None:
        """Have it begin at a time that the scenario gives, and end by itself if that says so."""
        timer = f"fault {next(self._timers)}"
        self.timeline.at(to_ms(at_s), timer, partial(self._when_due, fault, True))
        if lasts_s is not None:
            ends_ms = to_ms(at_s + lasts_s)
            self.timeline.at(ends_ms, f"{timer} ends", partial(self._when_due, fault, False))

    def mend(self, name: str | None = None, place: Place = None) -> bool:
        """Repair every fault that fits, and say whether there was one. None fits any."""
        fitting = [f for f in self.current() if name in (None, f.name) and place in (None, f.place)]
        for fault in fitting:
            if fault in self._current:
                self._current.remove(fault)
            self.timeline.record(self.table.ended, **self.data_of(fault))
            self.put_right(fault)
        return bool(fitting)

    def _when_due(self, fault: Fault, begins: bool) -> None:
        if begins:
            self.start(fault)
        else:
            self.mend(fault.name, fault.place)
