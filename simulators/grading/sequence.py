"""Following a run through a rubric's expected steps."""

from collections.abc import Iterator, Sequence

from simulators.grading.patterns import matches
from simulators.grading.result import Mark
from simulators.grading.rubric import Step
from simulators.kernel.events import Event, clock_text, to_ms


class ExpectedSequence:
    """A step is done by the first event that fits it once the steps it waits for are done.

    Done too soon, it may still be done again. Done too late, it earns nothing, but the steps
    that wait for it can go on.
    """

    def __init__(self, steps: Sequence[Step]) -> None:
        self.steps = {step.id: step for step in steps}
        self.done_ms: dict[str, int] = {}
        self._too_soon: dict[str, tuple[int, str]] = {}

    def observe(self, event: Event) -> Mark | None:
        """Note an event. It may do any number of cues, but only one step that has points."""
        fitting = [s for s in self.waiting() if matches(s.on, event)]
        if not fitting:
            return None
        objections = {step.id: self._why_too_soon(step, event.at_ms) for step in fitting}
        ready = [step for step in fitting if not objections[step.id]]
        scored = next((step for step in ready if step.points), None)
        mark = self._mark(scored, event) if scored else None
        for step in ready:
            if step is scored or not step.points:
                self.done_ms[step.id] = event.at_ms
        if not scored:
            for name, objection in objections.items():
                if objection:
                    self._too_soon[name] = (event.at_ms, objection)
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
                yield Mark("step", step.id, at_ms, False, 0, step.points, step.text, reason)

    def _why_too_soon(self, step: Step, at_ms: int) -> str:
        for name in step.waits_for:
            if name not in self.done_ms:
                return f"Out of order: it had to follow “{self.steps[name].text}”."
        if step.window and at_ms < (opens_ms := self._origin_ms(step) + to_ms(step.window.from_s)):
            return f"Too soon: it was not due until {clock_text(opens_ms)}."
        return ""

    def _why_too_late(self, step: Step, at_ms: int) -> str:
        for name in step.before:
            if name in self.done_ms:
                when = clock_text(self.done_ms[name])
                return f"Too late: it had to come before “{self.steps[name].text}”, at {when}."
        if step.window and step.window.to_s is not None:
            closes_ms = self._origin_ms(step) + to_ms(step.window.to_s)
            if at_ms > closes_ms:
                return f"Too late: it was due by {clock_text(closes_ms)}."
        return ""

    def _origin_ms(self, step: Step) -> int:
        return self.done_ms[step.window.since] if step.window and step.window.since else 0

    def _mark(self, step: Step, event: Event) -> Mark:
        late = self._why_too_late(step, event.at_ms)
        points = 0 if late else step.points
        reason = late or event.text
        return Mark("step", step.id, event.at_ms, not late, points, step.points, step.text, reason)
