"""Which part of which lesson teaches what a mark tests, from library/<simulator>/study.toml."""

import tomllib
from dataclasses import dataclass
from functools import cache

import msgspec
from django.urls import reverse

from railtrainer.exercises.catalogue import Lesson, catalogue
from railtrainer.exercises.glossary import LIBRARY
from railtrainer.exercises.markup import heading_anchor


class StudyTable(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Each value is a lesson's id, then "#" and one of its headings."""

    dangers: dict[str, str] = {}
    exercises: dict[str, str] = {}
    # By exercise and then by mark, for those that are taught in another place than the rest.
    marks: dict[str, dict[str, str]] = {}


@dataclass(frozen=True)
class LessonPart:
    lesson: Lesson
    heading: str = ""

    @property
    def url(self) -> str:
        page = reverse("lesson", args=[self.lesson.id])
        return f"{page}#{heading_anchor(self.heading)}" if self.heading else page

    def __str__(self) -> str:
        return f"“{self.heading}”, in {self.lesson.title}" if self.heading else self.lesson.title


@cache
def study_table(simulator: str) -> StudyTable:
    path = LIBRARY / simulator / "study.toml"
    return msgspec.convert(
        tomllib.loads(path.read_text("utf-8")) if path.exists() else {}, StudyTable
    )


def part_that_teaches(simulator: str, exercise_id: str, mark_id: str) -> LessonPart | None:
    table = study_table(simulator)
    kind, _, danger = mark_id.partition(":")
    place = (
        (kind == "danger" and table.dangers.get(danger))
        or table.marks.get(exercise_id, {}).get(mark_id)
        or table.exercises.get(exercise_id)
    )
    lesson_id, _, heading = (place or "").partition("#")
    return LessonPart(catalogue().lessons[lesson_id], heading) if place else None
