"""Marking journals afresh, as a regrade does."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import msgspec

from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play, TimedAction
from simulators.grading.result import Result
from simulators.grading.sharing import SharedPlay
from simulators.kernel.errors import InputError


@dataclass(frozen=True)
class Journal:
    """All that is needed to compute a run."""

    document: Mapping[str, Any]
    seed: int
    timed: bool
    actions: Sequence[TimedAction]
    until_ms: int

    def begun(self) -> Play:
        exercise = read_exercise(self.document, self.seed)
        if exercise.shared_as:
            return SharedPlay(exercise, self.seed).view(exercise.shared_as)
        return Play(exercise, self.seed, timed=self.timed)

    def replayed(self) -> Play:
        play = self.begun()
        play.replay(self.actions, self.until_ms, was_asked=True)
        return play


@dataclass(frozen=True)
class Remarked:
    """The marks and the events are JSON, which is far quicker to pass between processes."""

    summary: Result
    result_json: str
    events_json: str


def remark(journals: Sequence[Journal]) -> list[Remarked]:
    return [remarked(journal.replayed()) for journal in journals]


def remarked(play: Play) -> Remarked:
    result = play.result()
    if result is None:
        raise InputError("The exercise has no rubric to mark by.")
    encoded = (msgspec.json.encode(each).decode() for each in (result, play.events))
    return Remarked(msgspec.structs.replace(result, marks=[]), *encoded)
