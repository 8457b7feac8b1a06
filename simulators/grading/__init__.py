"""Exercises, their rubrics, and the marks that a run earns.

Start at `play`. A `Play` joins a core to one variant of an `Exercise`, and shows each event to the
`marking`, which gives the `Result`. `trial` and `attacks` test an exercise before a student does.
"""

from simulators.grading.exercise import Exercise, read_exercise
from simulators.grading.play import Play
from simulators.grading.remarking import Journal
from simulators.grading.result import Mark, Result
from simulators.grading.solution import solve
from simulators.grading.trial import Trial, try_exercise

__all__ = [
    "Exercise",
    "Journal",
    "Mark",
    "Play",
    "Result",
    "Trial",
    "read_exercise",
    "solve",
    "try_exercise",
]
