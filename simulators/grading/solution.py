"""Working an exercise by its model solution."""

from simulators.grading.exercise import Exercise
from simulators.grading.moves import SolutionError, TimedMove, follow
from simulators.grading.play import Play

__all__ = ["SolutionError", "TimedMove", "solve"]


def solve(exercise: Exercise, seed: int) -> tuple[Play, list[TimedMove]]:
    """The run at the end of the model solution, and when each of its moves was made."""
    play = Play(exercise, seed)
    return play, follow(play, exercise.solution)
