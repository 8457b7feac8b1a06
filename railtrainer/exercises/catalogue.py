"""The built-in library: library/<simulator>/{lessons,exercises}, each in file-name order."""

import math
import tomllib
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from django.utils.safestring import SafeString

from railtrainer.exercises.glossary import GENERAL, LIBRARY, glossary_for
from railtrainer.exercises.markup import render_markdown
from simulators.grading.exercise import read_exercise
from simulators.grading.solution import solve
from simulators.kernel.core import Simulator
from simulators.registry import SIMULATORS


@dataclass(frozen=True)
class Entry:
    id: str
    simulator: str
    title: str
    summary: str
    lesson_id: str | None
    is_graded: bool
    document: dict[str, Any]

    @property
    def is_same_for_everyone(self) -> bool:
        """Whether its author says that a classmate's run can be copied."""
        return self.document.get("same_for_everyone") is True

    @cached_property
    def takes_min(self) -> int:
        """How long the model solution takes, at its slowest over a few variants."""
        plays = (solve(read_exercise(self.document, seed), seed)[0] for seed in range(3))
        return math.ceil(max(play.now_ms for play in plays) / 60_000)


@dataclass(frozen=True)
class Lesson:
    id: str
    title: str
    summary: str
    # The free-play exercise that runs beside the text.
    bench: str
    markdown: str

    @cached_property
    def html(self) -> SafeString:
        bench = catalogue().exercises.get(self.bench)
        return render_markdown(self.markdown, glossary_for(bench.simulator if bench else GENERAL))


@dataclass(frozen=True)
class Shelf:
    simulator: Simulator
    lessons: list[Lesson]
    exercises: list[Entry]
    free_play: list[Entry]


class Catalogue:
    def __init__(self, shelves: list[Shelf]) -> None:
        self.shelves = shelves
        self.lessons = {each.id: each for shelf in shelves for each in shelf.lessons}
        self.exercises = {
            each.id: each for shelf in shelves for each in (*shelf.exercises, *shelf.free_play)
        }

    def graded(self) -> list[Entry]:
        return [entry for shelf in self.shelves for entry in shelf.exercises]


@cache
def catalogue() -> Catalogue:
    return Catalogue([_shelf(simulator) for simulator in SIMULATORS.values()])


def _shelf(simulator: Simulator) -> Shelf:
    folder = LIBRARY / simulator.name
    texts = (path.read_text(encoding="utf-8") for path in sorted(folder.glob("exercises/*.toml")))
    entries = [entry_for(tomllib.loads(text)) for text in texts]
    return Shelf(
        simulator,
        [_lesson(path) for path in sorted(folder.glob("lessons/*.md"))],
        [entry for entry in entries if entry.is_graded],
        [entry for entry in entries if not entry.is_graded],
    )


def entry_for(document: Any) -> Entry:
    exercise = read_exercise(document, 0)
    graded = exercise.rubric is not None
    return Entry(
        exercise.id,
        exercise.simulator,
        exercise.title,
        exercise.summary or "",
        exercise.lesson,
        graded,
        document,
    )


def _lesson(path: Path) -> Lesson:
    _, heading, markdown = path.read_text(encoding="utf-8").split("+++\n", 2)
    return Lesson(**tomllib.loads(heading), markdown=markdown)
