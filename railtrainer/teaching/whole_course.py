"""Assigning many lessons and exercises of the library in one go."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.db import transaction

from railtrainer.assignments.forms import MomentField
from railtrainer.assignments.models import Assignment, Mode
from railtrainer.assignments.setting import create_assignment
from railtrainer.courses.models import Course
from railtrainer.exercises.catalogue import Entry, Shelf, catalogue


@dataclass
class Unit:
    """What becomes one assignment."""

    title: str
    lessons: list[str] = field(default_factory=list)
    exercises: list[Entry] = field(default_factory=list)


def _lessons() -> list[tuple[str, str]]:
    return [(each.id, each.title) for shelf in catalogue().shelves for each in shelf.lessons]


def _exercises() -> list[tuple[str, str]]:
    return [(each.id, each.title) for shelf in catalogue().shelves for each in shelf.exercises]


class WholeCourseForm(forms.Form):
    lessons = forms.MultipleChoiceField(choices=_lessons, required=False)
    exercises = forms.MultipleChoiceField(
        choices=_exercises, error_messages={"required": "Tick at least one exercise."}
    )
    grouping = forms.ChoiceField(
        label="Make",
        choices=[
            ("lesson", "One assignment for each lesson"),
            ("simulator", "One assignment for each simulator"),
            ("all", "One assignment with everything"),
        ],
    )
    first_due_at = MomentField(label="The first one is due", required=False)
    days_apart = forms.IntegerField(
        label="Days from one to the next", initial=7, min_value=0, max_value=100
    )
    pass_mark = forms.IntegerField(initial=80, min_value=1, max_value=100)
    is_draft = forms.BooleanField(label="Keep them as drafts", required=False)

    def options(self) -> list[forms.BoundField]:
        return [each for each in self if each.name not in ("lessons", "exercises")]


def units_of(lessons: Collection[str], exercises: Collection[str], grouping: str) -> list[Unit]:
    """A lesson with no exercise of its own goes with the next unit, or else with the last."""
    units: list[Unit] = []
    for shelf in catalogue().shelves:
        own = _units_of_shelf(shelf, lessons, exercises)
        units += own if grouping == "lesson" else [_joined(shelf.simulator.title, own)]
    merged: list[Unit] = []
    waiting: list[Unit] = []
    for unit in units:
        waiting.append(unit)
        if unit.exercises:
            merged.append(_joined(unit.title, waiting))
            waiting = []
    if merged:
        merged[-1] = _joined(merged[-1].title, [merged[-1], *waiting])
    return [_joined("The course", merged)] if grouping == "all" and merged else merged


@transaction.atomic
def assign_units(
    *,
    course: Course,
    units: list[Unit],
    first_due_at: datetime | None,
    days_apart: int,
    **terms: Any,
) -> list[Assignment]:
    first = first_due_at and first_due_at.astimezone(ZoneInfo(course.time_zone))
    return [
        create_assignment(
            course=course,
            tasks=[(entry, 1) for entry in unit.exercises],
            title=unit.title,
            mode=Mode.PRACTICE,
            lessons=unit.lessons,
            due_at=first and first + timedelta(days=days_apart * number),
            **terms,
        )
        for number, unit in enumerate(units)
    ]


def _units_of_shelf(
    shelf: Shelf, lessons: Collection[str], exercises: Collection[str]
) -> list[Unit]:
    units = {e.id: Unit(e.title, [e.id] if e.id in lessons else []) for e in shelf.lessons}
    for entry in shelf.exercises:
        if entry.id in exercises:
            units.setdefault(entry.lesson_id or "", Unit(shelf.simulator.title)).exercises.append(
                entry
            )
    return list(units.values())


def _joined(title: str, units: list[Unit]) -> Unit:
    lessons = [each for unit in units for each in unit.lessons]
    return Unit(title, lessons, [each for unit in units for each in unit.exercises])
