"""An exercise: data that says what to set up, what to ask for and how to mark it."""

from collections.abc import Mapping
from typing import Annotated, Any

import msgspec

from simulators.grading.consistency import check_pattern, check_rubric
from simulators.grading.patterns import Pattern
from simulators.grading.rubric import Rubric, Text
from simulators.grading.variants import variant
from simulators.kernel.errors import InputError, convert
from simulators.kernel.events import LONGEST_RUN_S, Name, Schema, Seconds
from simulators.registry import simulator_named

FORMAT = 1
Slug = Annotated[str, msgspec.Meta(pattern=r"^[a-z0-9][a-z0-9_-]*$", max_length=80)]


class Move(Schema, frozen=True):
    """One line of a model solution: wait for `on`, wait `wait_s` more, then take `action`."""

    action: dict[str, Any] | None = None
    on: Pattern | None = None
    wait_s: Seconds = 2
    say: str = ""


class Scripted(Schema, frozen=True):
    """Something that an instructor would do, such as sending a train, done at a set time."""

    at_s: Seconds
    action: dict[str, Any]


class Exercise(Schema, frozen=True):
    """One variant, with nothing left for the seed to choose. With no rubric it is free play."""

    format: int
    id: Slug
    simulator: Name
    title: Annotated[str, msgspec.Meta(min_length=1, max_length=120)]
    brief: Annotated[str, msgspec.Meta(min_length=1, max_length=20_000)]
    scenario: dict[str, Any]
    summary: Text | None = None
    lesson: Slug | None = None
    time_limit_s: Annotated[int, msgspec.Meta(ge=1, le=LONGEST_RUN_S)] | None = None
    # Pins the chance inside the core, such as its traffic, whatever the run's own seed.
    seed: int | None = None
    script: Annotated[list[Scripted], msgspec.Meta(max_length=500)] = []
    rubric: Rubric | None = None
    solution: Annotated[list[Move], msgspec.Meta(max_length=5000)] = []


def read_exercise(document: Mapping[str, Any], seed: int) -> Exercise:
    """The variant of an exercise that a seed gives. Raises InputError if it makes no sense."""
    if document.get("format") != FORMAT:
        raise InputError(
            f"The exercise must say `format = {FORMAT}`, the only format that this version reads."
        )
    exercise: Exercise = convert(variant(document, seed), Exercise, "The exercise")
    simulator = simulator_named(exercise.simulator)
    if exercise.rubric:
        if exercise.time_limit_s is None:
            raise InputError("An exercise with a rubric needs a `time_limit_s`.")
        check_rubric(exercise.rubric, simulator)
    for number, move in enumerate(exercise.solution, 1):
        if move.on is not None:
            check_pattern(move.on, simulator, f"Line {number} of the solution")
    return exercise
