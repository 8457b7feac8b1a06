"""Playing a list of timed actions as a student would who hands in at the best moment."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

from simulators.grading.exercise import Exercise, Move
from simulators.grading.moves import TimedMove, follow
from simulators.grading.play import Play
from simulators.grading.result import Mark, Result
from simulators.kernel.errors import InputError

Timed = list[tuple[int, dict[str, Any]]]

# How long the student waits after the last action, in case the marks get better.
PATIENCE_MS = 300_000


@dataclass(frozen=True)
class Worked:
    """`play` may have gone on past the moment that `result` and `journal` are for."""

    play: Play
    result: Result
    journal: Timed

    @property
    def lost(self) -> list[Mark]:
        return [mark for mark in self.result.marks if not mark.good]

    @property
    def has_full_marks(self) -> bool:
        return self.result.passed and self.result.score == 100


@dataclass(frozen=True)
class Model(Worked):
    """A run by a model solution."""

    moves: list[TimedMove]


def work_by(exercise: Exercise, seed: int, solution: Sequence[Move]) -> Model:
    """Raises SolutionError if the solution cannot be followed."""
    play = Play(exercise, seed)
    moves = follow(play, solution)
    return Model(play, play.marked(), actions_of(moves), moves)


def actions_of(moves: Sequence[TimedMove]) -> Timed:
    return [(move.at_ms, move.action) for move in moves if move.action]


def is_answer(action: dict[str, Any]) -> bool:
    return action.get("do") == "answer"


def work(
    exercise: Exercise, seed: int, actions: Iterable[tuple[int, dict[str, Any]]], end_ms: int = 0
) -> Worked:
    """An answer waits until its question is asked. An action that cannot be used is left out."""
    student = _Student(Play(exercise, seed))
    play = student.play
    for at_ms, action in sorted(actions, key=itemgetter(0)):
        student.wait_until(at_ms)
        student.take(action)
    student.wait_until(end_ms)
    best, last_ms = play.marked(), play.now_ms + PATIENCE_MS
    while not play.ending and play.now_ms < last_ms and _could_improve(play, best):
        events = len(play.events)
        student.wait_until(min(play.next_due_ms(), last_ms))
        if len(play.events) > events:
            best = max(best, play.marked(), key=lambda result: (result.passed, result.score))
    return Worked(play, best, [each for each in student.journal if each[0] <= best.ended_ms])


def _could_improve(play: Play, best: Result) -> bool:
    has_failed = any(mark.kind == "critical" for mark in play.marker.marks)
    return not has_failed and not (best.passed and best.score == 100)


class _Student:
    def __init__(self, play: Play) -> None:
        self.play = play
        self.journal: Timed = []
        self._answers: dict[object, dict[str, Any]] = {}

    def wait_until(self, at_ms: int) -> None:
        play = self.play
        while self._answers and not play.ending and play.now_ms < at_ms:
            play.advance(min(play.next_due_ms(), at_ms))
            self._answer()
        play.advance(at_ms)

    def take(self, action: dict[str, Any]) -> None:
        if is_answer(action):
            self._answers[action.get("question")] = action
        else:
            self._apply(action)
        self._answer()

    def _answer(self) -> None:
        while name := next((n for n in self.play.open_questions if n in self._answers), None):
            self._apply(self._answers.pop(name))

    def _apply(self, action: dict[str, Any]) -> None:
        try:
            self.play.apply(self.play.read_action(action, instructor=False))
        except InputError:
            return
        self.journal.append((self.play.now_ms, action))
