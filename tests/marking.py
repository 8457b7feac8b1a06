"""Changing a model run in a test, to see what marks it then gets.

run = ModelRun("lever-frame-shunt", released=True)
result = run.add({"do": "pull", "lever": 5}, at_s=55).result()
"""

import json
import lzma
import sqlite3
from contextlib import closing
from functools import cache
from pathlib import Path

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.attacks.working import work, work_by
from simulators.grading.exercise import read_exercise


@cache
def released_exercises():
    """The graded built-in exercises of format 1, by id, as its stored runs hold them."""
    stored = lzma.decompress((Path(__file__).parent / "fixtures/format-1.sqlite3.xz").read_bytes())
    with closing(sqlite3.connect(":memory:")) as database:
        # These two bytes ask for a write-ahead log, which a database in memory cannot have.
        database.deserialize(stored[:18] + b"\1\1" + stored[20:])
        rows = database.execute("SELECT json FROM runs_exercisecopy").fetchall()
    documents = (json.loads(text) for (text,) in rows)
    return {each["id"]: each for each in documents if "rubric" in each}


def dangers_in(result):
    """The names of the dangers that failed a run."""
    return {m.id.removeprefix("danger:") for m in result.marks if m.id.startswith("danger:")}


def lost_in(result):
    return [mark.id for mark in result.marks if not mark.good]


class ModelRun:
    """`exercise` is an id or a document. A pattern picks the first action that has its values."""

    def __init__(self, exercise, seed=0, *, released=False):
        if isinstance(exercise, str):
            today = catalogue().exercises
            exercise = released_exercises()[exercise] if released else today[exercise].document
        self.exercise, self.seed = read_exercise(exercise, seed), seed
        self.model = work_by(self.exercise, seed, self.exercise.solution)
        self.actions = list(self.model.journal)

    def moment_s(self, **pattern):
        """When the model first took such an action (`do=`), or saw such an event (`event=`)."""
        events = [(e.at_ms, {**e.facts, "event": e.kind}) for e in self.model.play.events]
        moments = self.model.journal + events
        return next(at_ms for at_ms, each in moments if pattern.items() <= each.items()) / 1000

    def add(self, action, at_s, every_s=None):
        at_ms, end_ms = round(at_s * 1000), self.model.result.ended_ms
        times = range(at_ms, end_ms, round(every_s * 1000)) if every_s else [at_ms]
        self.actions += [(each, action) for each in times]
        return self

    def drop(self, pattern, after_s=0):
        del self.actions[self._find(pattern, after_s)]
        return self

    def change(self, pattern, to, after_s=0):
        place = self._find(pattern, after_s)
        self.actions[place] = (self.actions[place][0], self.actions[place][1] | to)
        return self

    def move(self, pattern, at_s, after_s=0):
        return self.add(self.actions.pop(self._find(pattern, after_s))[1], at_s)

    def delay(self, pattern, by_s, after_s=0):
        """That action, and all later ones."""
        place = self._find(pattern, after_s)
        self.actions[place:] = [(ms + round(by_s * 1000), a) for ms, a in self.actions[place:]]
        return self

    def worked(self):
        """The run, handed in at its best moment, with `play`, `result` and `has_full_marks`."""
        return work(self.exercise, self.seed, self.actions, self.model.result.ended_ms)

    def result(self):
        return self.worked().result

    def _find(self, pattern, after_s):
        self.actions.sort(key=lambda each: each[0])
        return next(
            place
            for place, (at_ms, action) in enumerate(self.actions)
            if at_ms >= after_s * 1000 and pattern.items() <= action.items()
        )
