"""Marks, as a finished run stores them."""

from typing import Literal

import msgspec

Kind = Literal["step", "goal", "question", "deduction", "critical"]


class Mark(msgspec.Struct, frozen=True):
    """`text` is what the rubric asked for or forbade; `reason` is what happened."""

    kind: Kind
    id: str
    at_ms: int
    good: bool
    points: float
    possible: float
    text: str
    reason: str
    # If this mark is lost, the run has missed the point of the exercise.
    essential: bool = False


class Result(msgspec.Struct, frozen=True):
    score: float
    passed: bool
    verdict: str
    pass_mark: float
    points: float
    possible: float
    ended_ms: int
    marks: list[Mark]
    # It had no safety-critical error, met every goal, and lost no essential mark.
    sound: bool
    # It fell short, safely, after an instructor's fault. The instructor may excuse it.
    excused: bool
    # What the exercise tests, if its rubric says.
    tests: str = ""
    # False if too little of a shared run was this student's to do for it to give a grade.
    counts: bool = True
    # What a shared run left out of this student's marks, each with the reason.
    left_out: list[Mark] = []
