"""Follow-through marks: a step that is missed costs its own points, and not those after it.

While a run goes on, a step waits for the steps before it, as the student may still go back and
do those. At the end, each step that was missed is set aside, and the run is read again to see
what the steps behind it earn.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from simulators.grading.result import Mark
from simulators.grading.sequence import ExpectedSequence, Sighting
from simulators.kernel.events import Event


@dataclass
class FollowThrough:
    # The marks of steps that were held up only by a step that was missed.
    marks: dict[str, Mark] = field(default_factory=dict)
    # The events that did those steps, or that tried a missed one. They were not needless.
    events: list[Event] = field(default_factory=list)


def follow_through(sequence: ExpectedSequence) -> FollowThrough:
    if all(len(each.fitting) == len(each.done) for each in sequence.sightings):
        return FollowThrough()
    lost: list[str] = []
    while True:
        reading = _SecondReading(sequence, lost)
        missed = [
            step.id
            for step in reading.waiting()
            if step.points and step.id not in lost and reading.all_done(step.waits_for)
        ]
        if not missed:
            return reading.found
        lost += missed


class _SecondReading(ExpectedSequence):
    """A lost step earns nothing. It lets others go on once it has been tried, or could be."""

    def __init__(self, first: ExpectedSequence, lost: list[str]) -> None:
        super().__init__(list(first.steps.values()))
        self.found = FollowThrough()
        self._first, self._lost = first, lost
        self._set_aside: set[str] = set()
        self._set_aside_what_is_due()
        for sighting in first.sightings:
            done_before = len(self.done_ms)
            self._read(sighting)
            if len(self.done_ms) > done_before:
                self._set_aside_what_is_due()

    def all_done(self, names: Sequence[str]) -> bool:
        return all(name in self.done_ms or name in self._set_aside for name in names)

    def _set_aside_what_is_due(self) -> None:
        # Each lost step is listed after those that it waits for.
        for name in self._lost:
            if self.all_done(self.steps[name].waits_for):
                self._set_aside.add(name)

    def _read(self, sighting: Sighting) -> None:
        event = sighting.event
        is_used = any(step.points for step in sighting.done)
        fitting = [
            step
            for step in sighting.fitting
            if step.id not in self._first.done_ms
            and step.id not in self.done_ms
            and not (is_used and step.points)
        ]
        tried = next((step for step in fitting if step.id in self._lost and step.on), None)
        if mark := self.take(event, [step for step in fitting if step.id not in self._lost]):
            self.found.marks[mark.id] = mark
            self.found.events.append(event)
        elif tried:
            self.done_ms[tried.id] = event.at_ms
            self.found.events.append(event)
        self.done_ms |= {step.id: event.at_ms for step in sighting.done}
