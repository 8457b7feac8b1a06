"""Starting runs, and finishing those that have no connection to do it."""

import secrets
from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from railtrainer.accounts.models import Role, User
from railtrainer.courses.access import assignments_of
from railtrainer.courses.models import Assignment, Mode
from railtrainer.exercises.access import entries
from railtrainer.exercises.catalogue import Entry, catalogue
from railtrainer.runs.journal import closing_fields, rebuild
from railtrainer.runs.models import Ending, Run, RunMode
from simulators.grading.exercise import read_exercise

MOST_RUNS_AN_HOUR = 200


class CannotStartError(Exception):
    """The message tells the student why."""


@transaction.atomic
def start_assigned(*, student: User, assignment: Assignment) -> Run:
    """The student's open attempt, or a new one. An exam has one attempt, finished or not."""
    _lock(student)
    attempts = Run.objects.filter(user=student, assignment=assignment)
    if existing := (attempts if assignment.is_exam else attempts.filter(finished_at=None)).first():
        return existing
    if assignment.is_exam and assignment.due_at and assignment.due_at <= timezone.now():
        raise CannotStartError("This exam has closed.")
    document = entries([assignment.exercise_id])[assignment.exercise_id].document
    return _create(student, document, assignment)


def start_practice(*, user: User, entry: Entry) -> Run:
    """Practice on an exercise counts for the assignment that sets it, wherever it is begun."""
    set_for_them = assignments_of(user, Role.STUDENT).filter(
        exercise_id=entry.id, mode=Mode.PRACTICE
    )
    if assignment := set_for_them.last():
        return start_assigned(student=user, assignment=assignment)
    return start_unassigned(user=user, document=entry.document)


@transaction.atomic
def start_unassigned(*, user: User, document: Mapping[str, Any]) -> Run:
    """Practice or free play of the user's own choosing: their open run of it, or a new one."""
    _lock(user)
    runs = Run.objects.filter(
        user=user, assignment=None, exercise_id=document["id"], finished_at=None
    )
    existing = next((run for run in runs if run.document == document), None)
    return existing or _create(user, document, None)


@transaction.atomic
def start_again(*, run: Run) -> Run:
    """Give up a practice or free run, if it is still open, and start afresh."""
    if run.is_exam:
        raise CannotStartError("An exam has one attempt.")
    finish(run=run, ending=Ending.RESTARTED)
    if run.assignment:
        return start_assigned(student=run.user, assignment=run.assignment)
    entry = catalogue().exercises.get(run.exercise_id)
    return start_unassigned(user=run.user, document=entry.document if entry else run.document)


@transaction.atomic
def finish(*, run: Run, ending: Ending) -> None:
    """Mark what the journal holds. From then on the database refuses any socket's writes."""
    current = Run.objects.select_for_update().filter(pk=run.pk, finished_at=None).first()
    if current:
        play = rebuild(current, list(current.journal.all()))
        Run.objects.filter(pk=run.pk).update(**closing_fields(play, ending))
    run.refresh_from_db()


def _lock(user: User) -> None:
    """Make a double click wait for the first click, so that it finds the run that one made."""
    User.objects.select_for_update().get(pk=user.pk)


def _create(user: User, document: Mapping[str, Any], assignment: Assignment | None) -> Run:
    now = timezone.now()
    is_exam = assignment is not None and assignment.is_exam
    recent = Run.objects.filter(user=user, started_at__gt=now - timedelta(hours=1))
    if not is_exam and recent.count() >= MOST_RUNS_AN_HOUR:
        raise CannotStartError(
            f"You have started {MOST_RUNS_AN_HOUR} runs in the last hour, which is the limit."
        )
    seed = secrets.randbits(48)
    exercise = read_exercise(document, seed)
    unassigned_mode = RunMode.PRACTICE if exercise.rubric else RunMode.FREE
    return Run.objects.create(
        user=user,
        assignment=assignment,
        mode=assignment.mode if assignment else unassigned_mode,
        exercise_id=exercise.id,
        title=assignment.title if assignment else exercise.title,
        document=document,
        seed=seed,
        started_at=now,
        deadline=assignment.deadline_for(now) if assignment else None,
    )
