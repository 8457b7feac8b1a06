"""Setting an assignment, and withdrawing it."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction

from railtrainer.assignments.models import Assignment, Task
from railtrainer.courses.models import Course
from railtrainer.exercises.catalogue import Entry

Tasks = Sequence[tuple[Entry, int]]


@transaction.atomic
def create_assignment(*, course: Course, tasks: Tasks, **terms: Any) -> Assignment:
    assignment = Assignment.objects.create(course=course, **terms)
    set_tasks(assignment, tasks)
    return assignment


@transaction.atomic
def withdraw(*, assignment: Assignment) -> None:
    """Raises ProtectedError if a real student has started it."""
    assignment.runs.exclude(user__stands_in_for=None).delete()
    assignment.delete()


def set_tasks(assignment: Assignment, tasks: Tasks) -> None:
    present = list(assignment.tasks.all())
    if [task.exercise_id for task in present] != [entry.id for entry, _ in tasks]:
        assignment.runs.exclude(user__stands_in_for=None).delete()
        assignment.tasks.all().delete()
        present = [
            Task(assignment=assignment, exercise_id=e.id, title=e.title, simulator=e.simulator)
            for e, _ in tasks
        ]
    for task, (_, weight) in zip(present, tasks, strict=True):
        task.weight = weight
        task.save()
