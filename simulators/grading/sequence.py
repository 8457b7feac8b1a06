"""Following a run through a rubric's expected steps."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from simulators.grading.patterns import NO_STATE, LazyState, matches
from simulators.grading.result import Mark
from simulators.grading.rubric import Step
from simulators.kernel.events import Event, clock_text, to_ms


class Sighting(NamedTuple):
    """An event that fitted some steps that were not yet done, and those that it did."""

    event: Event
    fitting: list[Step]
    done: list[Step]


class ExpectedSequence:
    """A step is done by the first event that fits it once the steps it waits for are done.

    Done too soon, it may still be done again. Done too late, it earns nothing, but the steps
    that wait for it can go on.
    """

    def __init__(self, steps: Sequence[Step]) -> None:
        self.steps = {step.id: step for step in steps}
        self.done_ms: dict[str, int] = {}
        self.sightings: list[Sighting] = []
        self._too_soon: dict[str, tuple[int, str]] = {}
        self._of_state = [step for step in steps if not step.on]

    def observe(self, event: Event, state: LazyState = NO_STATE) -> Mark | None:
        """Note an event. It may do any number of cues, but only one step that has points."""
        fitting = [
            s for s in self.waiting() if s.on and matches(s.on, event) and state.has(s.state)
        ]
        return self.take(event, fitting) if fitting else None

    def observe_state(self, at_ms: int, state: LazyState) -> list[Mark]:
        """Do each step that has no event, if its state now holds."""
        marks: list[Mark | None] = []
        holding = [s for s in self._of_state if s.id not in self.done_ms and state.has(s.state)]
        while holding:
            step = next((s for s in holding if self.all_done(s.waits_for)), holding[0])
            holding.remove(step)
            marks.append(self.take(Event(at_ms, "state", "This was achieved."), [step]))
        return [mark for mark in marks if mark]

    def take(self, event: Event, fitting: list[Step]) -> Mark | None:
        objections = {step.id: self._why_too_soon(step, event.at_ms) for step in fitting}
        ready = [step for step in fitting if not objections[step.id]]
        scored = next((step for step in ready if step.points), None)
        mark = self._mark(scored, event) if scored else None
        done = [step for step in ready if step is scored or not step.points]
        self.done_ms |= {step.id: event.at_ms for step in done}
        self.sightings.append(Sighting(event, fitting, done))
        for step in () if scored else fitting:
            if objections[step.id] and step.on:
                self._too_soon[step.id] = (event.at_ms, _explained(objections[step.id], step))
        return mark

    def waiting(self) -> Iterator[Step]:
        return (step for step in self.steps.values() if step.id not in self.done_ms)

    def all_done(self, names: Sequence[str]) -> bool:
        return all(name in self.done_ms for name in names)

    def any_done(self, names: Sequence[str]) -> bool:
        return any(name in self.done_ms for name in names)

    def missed(self, ended_ms: int) -> Iterator[Mark]:
        for step in self.waiting():
            if step.points:
                at_ms, reason = self._too_soon.get(step.id, (ended_ms, "Not done."))
                yield _step_mark(step, at_ms, False, reason)

    def _why_too_soon(self, step: Step, at_ms: int) -> str:
        for name in step.waits_for:
            if not self.all_done([name]):
                return f"Out of order: it had to follow “{self.steps[name].text}”."
        if step.window and (origin_ms := self._origin_ms(step)) is not None:
            opens_ms = origin_ms + to_ms(step.window.from_s)
            if at_ms < opens_ms:
                return f"Too soon: it was not due until {clock_text(opens_ms)}."
        return ""

    def _why_too_late(self, step: Step, at_ms: int) -> str:
        for name in step.before:
            if name in self.done_ms:
                when = clock_text(self.done_ms[name])
                return f"Too late: it had to come before “{self.steps[name].text}”, at {when}."
        origin_ms = self._origin_ms(step)
        if step.window and step.window.to_s is not None and origin_ms is not None:
            closes_ms = origin_ms + to_ms(step.window.to_s)
            if at_ms > closes_ms:
                return f"Too late: it was due by {clock_text(closes_ms)}."
        return ""

    def _origin_ms(self, step: Step) -> int | None:
        """When the step's window is counted from. It has no window if that moment never came."""
        return self.done_ms.get(step.window.since) if step.window and step.window.since else 0

    def _mark(self, step: Step, event: Event) -> Mark:
        late = self._why_too_late(step, event.at_ms)
        return _step_mark(
            step, event.at_ms, not late, _explained(late, step) if late else event.text
        )


def _explained(objection: str, step: Step) -> str:
    return f"{objection} {step.because}".strip()


def _step_mark(step: Step, at_ms: int, good: bool, reason: str) -> Mark:
    points = step.points if good else 0
    return Mark(
        "step", step.id, at_ms, good, points, step.points, step.text, reason, step.essential
    )
