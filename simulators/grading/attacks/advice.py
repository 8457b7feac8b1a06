"""What an attack found, with the run that shows it."""

from typing import Any, Literal

import msgspec

from simulators.grading.attacks.working import Worked

Kind = Literal[
    "model_falls_short",
    "idling_passes",
    "model_danger",
    "other_solution",
    "unsafe_passes",
    "no_point",
    "unchecked_action",
    "right_work_loses",
    "costs_twice",
    "guessing_passes",
    "copy_passes",
    "choice_length",
    "answer_shown",
]


class Advice(msgspec.Struct, frozen=True):
    """The last three fields replay the run."""

    kind: Kind
    # What it is about, such as a rubric item. The same advice is given once for each subject.
    subject: str
    text: str
    seed: int
    actions: list[tuple[int, dict[str, Any]]]
    until_ms: int


def advise(kind: Kind, subject: str, text: str, run: Worked) -> Advice:
    return Advice(kind, subject, text, run.play.seed, run.journal, run.result.ended_ms)
