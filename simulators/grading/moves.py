"""Following the lines of a model solution."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from simulators.grading.exercise import Exercise, Move
from simulators.grading.patterns import Pattern, matches
from simulators.kernel.errors import InputError
from simulators.kernel.events import to_ms

if TYPE_CHECKING:
    from simulators.grading.play import Play

# For a route to come free. A stored solution may be older than the locking that holds it.
LONGEST_WAIT_MS = 120_000


class SolutionError(InputError):
    """The model solution cannot be followed."""

    # The lines that were carried out before that.
    moves: Sequence["TimedMove"] = ()


@dataclass(frozen=True)
class TimedMove:
    at_ms: int
    action: dict[str, Any] | None
    say: str
    optional: bool = False


def follow(play: "Play", moves: Sequence[Move]) -> list[TimedMove]:
    """Work a run by these lines, and say when each was carried out."""
    timed: list[TimedMove] = []
    seen = 0
    for number, move in enumerate(moves, 1):
        try:
            if move.on:
                seen = _wait_for(play, move.on, seen)
            play.advance(play.now_ms + to_ms(move.wait_s))
            taken = _take(play, move)
            timed.append(TimedMove(play.now_ms, taken, move.say, move.optional))
        except InputError as error:
            stuck = SolutionError(f"Line {number} of the solution: {error}")
            stuck.moves = timed
            raise stuck from None
    return timed


def model_moves(exercise: Exercise) -> list[Move]:
    """The model solution, less the lines for questions that a regrade has taken out."""
    questions = exercise.rubric.questions if exercise.rubric else []
    names = {question.id for question in questions}

    def is_gone(part: Mapping[str, Any] | None) -> bool:
        name = (part or {}).get("question")
        return isinstance(name, str) and name not in names

    return [move for move in exercise.solution if not (is_gone(move.action) or is_gone(move.on))]


def _wait_for(play: "Play", pattern: Pattern, seen: int) -> int:
    """Run on to the first fitting event after the one last waited for, which may be past."""
    while True:
        for event in play.events[seen:]:
            seen += 1
            if matches(pattern, event):
                return seen
        if play.ending:
            raise InputError(f"the run ended while it waited for `{pattern['event']}`.")
        play.advance(play.next_due_ms())


def _take(play: "Play", move: Move) -> dict[str, Any] | None:
    action = move.action
    if action is None:
        return None
    question = play.open_questions.get(str(action.get("question")))
    if action.get("do") == "answer" and question:
        action = {"value": question.answer, **action}
    read, until_ms = play.read_action(action, instructor=False), play.now_ms + LONGEST_WAIT_MS
    while play.core.must_wait(read) and play.now_ms < until_ms and not play.ending:
        play.advance(play.now_ms + 1000)
    play.apply(read)
    return action
