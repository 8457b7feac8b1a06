"""How far a student has come through the built-in course, simulator by simulator."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from railtrainer.accounts.models import User
from railtrainer.exercises.catalogue import Entry, Lesson, Shelf, catalogue
from railtrainer.runs.attempt_record import without_marks
from railtrainer.runs.models import PASSED, Run, RunMode


@dataclass(frozen=True)
class Effort:
    """One person's practice on one exercise."""

    entry: Entry
    runs: list[Run]

    @property
    def best(self) -> Run | None:
        marked = [run for run in self.runs if run.score is not None]
        return max(marked, key=lambda run: (run.has_passed, run.score or 0), default=None)

    @property
    def is_passed(self) -> bool:
        return any(run.has_passed for run in self.runs)

    @property
    def is_open(self) -> bool:
        return any(not run.finished_at for run in self.runs)


@dataclass(frozen=True)
class ShelfProgress:
    shelf: Shelf
    read: Collection[str]
    efforts: list[Effort]

    @property
    def lessons_read(self) -> int:
        return sum(lesson.id in self.read for lesson in self.shelf.lessons)

    @property
    def passed(self) -> int:
        return sum(effort.is_passed for effort in self.efforts)

    @property
    def next_effort(self) -> Effort | None:
        return next((effort for effort in self.efforts if not effort.is_passed), None)

    @property
    def next_lesson(self) -> Lesson | None:
        """The lesson that the next exercise builds on, if it has not been read."""
        wanted = self.next_effort.entry.lesson_id if self.next_effort else None
        return None if wanted in self.read else catalogue().lessons.get(wanted or "")


def course_progress(user: User) -> list[ShelfProgress]:
    """From practice alone, so that it gives away no exam's result."""
    runs: defaultdict[str, list[Run]] = defaultdict(list)
    for run in without_marks(
        user.runs.filter(mode=RunMode.PRACTICE).prefetch_related("assignment")
    ):
        runs[run.exercise_id].append(run)
    read = set(user.readings.values_list("lesson_id", flat=True))
    return [
        ShelfProgress(shelf, read, [Effort(entry, runs[entry.id]) for entry in shelf.exercises])
        for shelf in catalogue().shelves
    ]


def passes_by_simulator(users: QuerySet[Any] | Iterable[int]) -> dict[int, list[int]]:
    """For each user, how many of each shelf's exercises they have passed in practice."""
    passes = Run.objects.filter(PASSED, user__in=users, mode=RunMode.PRACTICE)
    passed: defaultdict[int, set[str]] = defaultdict(set)
    for user_id, exercise_id in passes.values_list("user_id", "exercise_id").distinct():
        passed[user_id].add(exercise_id)
    shelves = [{entry.id for entry in shelf.exercises} for shelf in catalogue().shelves]
    return {user_id: [len(done & shelf) for shelf in shelves] for user_id, done in passed.items()}
