"""What an exercise expects, and what each part is worth."""

from decimal import Decimal
from typing import Annotated

import msgspec

from simulators.grading.patterns import Pattern
from simulators.kernel.events import Name, Schema, Seconds

Points = Annotated[float, msgspec.Meta(ge=0, le=1000)]
Text = Annotated[str, msgspec.Meta(min_length=1, max_length=2000)]
MOST_ITEMS = msgspec.Meta(max_length=500)


class Window(Schema, frozen=True):
    """Seconds from the step named in `since`, or from the start of the run."""

    from_s: Seconds = 0
    to_s: Seconds | None = None
    since: Name | None = None


class Step(Schema, frozen=True):
    """An expected event, or a state to reach. One worth no points is a cue for other items."""

    id: Name
    text: Text
    on: Pattern = {}
    points: Points = 0
    after: list[Name] = []
    before: list[Name] = []
    window: Window | None = None
    hint: str = ""
    # What must hold. With no `on`, the step is done as soon as this holds, however it came about.
    state: Pattern = {}
    # A run that does not earn this step has missed the point, and cannot pass.
    essential: bool = False
    # Why the railway needs this step's order or time.
    because: str = ""
    # In a shared run, the event that shows that this step was the student's to do.
    owed: Pattern = {}

    @property
    def waits_for(self) -> list[str]:
        since = self.window.since if self.window else None
        return [*self.after, since] if since else self.after


class Goal(Schema, frozen=True):
    """What must hold at the end. A run that misses a goal is unfinished, and cannot pass."""

    id: Name
    text: Text
    state: Pattern
    points: Points = 0


class Question(Schema, frozen=True):
    """Asked `at_s` seconds after its `after` steps are done, or after the start."""

    id: Name
    text: Text
    answer: str | float
    explanation: Text
    points: Points
    choices: Annotated[list[Text], msgspec.Meta(max_length=12)] = []
    tolerance: Annotated[float, msgspec.Meta(ge=0)] = 0
    unit: str = ""
    after: list[Name] = []
    at_s: Seconds = 0
    essential: bool = False
    # The id of each choice, or "" where it has none. A file gives them as `{ id, text }`.
    choice_ids: list[str] = []

    def is_right(self, value: str | float) -> bool:
        if isinstance(value, str) or isinstance(self.answer, str):
            return value == self.answer
        # Compare the numbers as they are written. As floats, 1.1 - 1.0 is a little over 0.1.
        return abs(Decimal(str(value)) - Decimal(str(self.answer))) <= Decimal(str(self.tolerance))


class Watch(Schema, frozen=True, kw_only=True):
    """An unwanted event, from when all of `after` are done until any of `until` is."""

    id: Name
    text: Text
    on: Pattern
    after: list[Name] = []
    until: list[Name] = []
    # The event counts only if this holds just after it.
    state: Pattern = {}
    # Why the railway needs the order that `after` and `until` ask for.
    because: str = ""


class Deduction(Watch, frozen=True, kw_only=True):
    points: Points
    # Count only events that did no step.
    needless: bool = False
    # Multiply the points by this fact of the event, such as the seconds that a train waited.
    per: Name | None = None
    # How many times, or how much of `per` in all, costs nothing.
    free: Annotated[float, msgspec.Meta(ge=0)] = 0
    most: Points | None = None
    # A run that loses points here has missed the point, and cannot pass.
    essential: bool = False


class Critical(Watch, frozen=True, kw_only=True):
    """A safety-critical error: it fails the run whatever the points."""


class Rubric(Schema, frozen=True):
    pass_mark: Annotated[float, msgspec.Meta(gt=0, le=100)] = 80
    # The run ends by itself when this step is done.
    ends_after: Name | None = None
    steps: Annotated[list[Step], MOST_ITEMS] = []
    goals: Annotated[list[Goal], MOST_ITEMS] = []
    questions: Annotated[list[Question], MOST_ITEMS] = []
    deductions: Annotated[list[Deduction], MOST_ITEMS] = []
    critical: Annotated[list[Critical], MOST_ITEMS] = []
    # What the exercise tests. Its goals and its essential items are the evidence.
    tests: Text | None = None
    # The simulator's dangers that do not fail a run of this exercise.
    allow_dangers: Annotated[list[Name], MOST_ITEMS] = []
    # No others are allowed, so the model solution need not be played to find its own.
    only_named_dangers: bool = False

    @property
    def possible_points(self) -> float:
        items: list[Step | Goal | Question] = [*self.steps, *self.goals, *self.questions]
        return sum(item.points for item in items)
