"""Marking journals afresh, as a regrade does."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import msgspec

from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play, TimedAction
from simulators.grading.result import Result
from simulators.kernel.errors import InputError


@dataclass(frozen=True)
class Journal:
    """All that is needed to compute a run."""

    document: Mapping[str, Any]
    seed: int
    timed: bool
    actions: Sequence[TimedAction]
    until_ms: int

    def replayed(self) -> Play:
        play = Play(read_exercise(self.document, self.seed), self.seed, timed=self.timed)
        play.replay(self.actions, self.until_ms)
        return play


@dataclass(frozen=True)
class Remarked:
    """The marks and the events are JSON, which is far quicker to pass between processes."""

    summary: Result
    result_json: str
    events_json: str


def remark(journals: Sequence[Journal]) -> list[Remarked]:
    marked = []
    for journal in journals:
        play = journal.replayed()
        result = play.result()
        if result is None:
            raise InputError("The exercise has no rubric to mark by.")
        encoded = (msgspec.json.encode(each).decode() for each in (result, play.events))
        marked.append(Remarked(msgspec.structs.replace(result, marks=[]), *encoded))
    return marked
