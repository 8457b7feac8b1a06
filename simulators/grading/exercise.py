"""An exercise: data that says what to set up, what to ask for and how to mark it."""

from collections.abc import Mapping
from typing import Annotated, Any

import msgspec

from simulators.grading.choices import with_choice_ids
from simulators.grading.consistency import check_pattern, check_rubric
from simulators.grading.patterns import Pattern
from simulators.grading.rubric import Rubric, Text
from simulators.grading.variants import variant
from simulators.kernel.errors import InputError, convert
from simulators.kernel.events import LONGEST_RUN_S, Name, Schema, Seconds
from simulators.registry import simulator_named

FORMAT = 1
# No place has this name. It stands for the instructor's overview of a shared run.
WHOLE = "*"
Slug = Annotated[str, msgspec.Meta(pattern=r"^[a-z0-9][a-z0-9_-]*$", max_length=80)]


class Move(Schema, frozen=True):
    """One line of a model solution: wait for `on`, wait `wait_s` more, then take `action`."""

    action: dict[str, Any] | None = None
    on: Pattern | None = None
    wait_s: Seconds = 2
    say: str = ""
    # The action is good practice, but a run without it rightly earns full marks.
    optional: bool = False


Moves = Annotated[list[Move], msgspec.Meta(max_length=5000)]


class OtherSolution(Schema, frozen=True):
    """Another right way to do the job. The trial checks that it earns full marks."""

    title: Text
    solution: Moves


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
    solution: Moves = []
    # How to do the job. Practice shows it under the brief, and an exam does not.
    method: Annotated[str, msgspec.Meta(max_length=20_000)] = ""
    other_solutions: Annotated[list[OtherSolution], msgspec.Meta(max_length=50)] = []
    # The author knows that a classmate's run can be copied, and instructors are told so.
    same_for_everyone: bool = False
    # Waiting and watching is part of what it tests, so the student cannot skip a wait.
    tests_waiting: bool = False
    # In a run's copy: the built-in frames or layouts as they were when the run began.
    built_ins: dict[str, Any] = {}
    # In the copy of a shared run: the place whose screen and marks these are, or `WHOLE`.
    shared_as: Name | None = None


def read_exercise(document: Mapping[str, Any], seed: int) -> Exercise:
    """The variant of an exercise that a seed gives. Raises InputError if it makes no sense."""
    if document.get("format") != FORMAT:
        raise InputError(
            f"The exercise must say `format = {FORMAT}`, the only format that this version reads."
        )
    drawn = variant({key: value for key, value in document.items() if key != "built_ins"}, seed)
    drawn["rubric"] = with_choice_ids(drawn.get("rubric"))
    drawn["built_ins"] = document.get("built_ins", {})
    exercise: Exercise = convert(drawn, Exercise, "The exercise")
    simulator = simulator_named(exercise.simulator)
    if exercise.rubric:
        if exercise.time_limit_s is None:
            raise InputError("An exercise with a rubric needs a `time_limit_s`.")
        check_rubric(exercise.rubric, simulator)
    solutions = [("the solution", exercise.solution)]
    solutions += [(f"“{each.title}”", each.solution) for each in exercise.other_solutions]
    for name, moves in solutions:
        for number, move in enumerate(moves, 1):
            if move.on is not None:
                check_pattern(move.on, simulator, f"Line {number} of {name}")
    return exercise
