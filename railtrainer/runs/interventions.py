"""Sending a message or a fault to runs in progress. Each run's own consumer journals it."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment
from railtrainer.exercises.access import entries
from railtrainer.runs.journal import journal_of, revise
from railtrainer.runs.models import Intervention, Run
from simulators.grading.exercise import read_exercise
from simulators.grading.play import LiveFault, Note, Play
from simulators.kernel.core import plain
from simulators.kernel.events import Action


def faults_of(run: Run) -> dict[str, Action]:
    return journal_of(run, [], until_ms=0).replayed().core.faults()


def faults_for(assignment: Assignment) -> list[str]:
    """The labels of the faults that any of an assignment's exercises can have."""
    exercises = entries(assignment.tasks.values_list("exercise_id", flat=True)).values()
    cores = [Play(read_exercise(entry.document, 0), 0).core for entry in exercises]
    return list(dict.fromkeys(label for core in cores for label in core.faults()))


def send_message(*, runs: QuerySet[Run], by: User, text: str) -> int:
    """A student who is away gets it when they come back. Returns how many students get it."""
    return _send(list(runs.filter(finished_at=None)), by, plain(Note(text)))


def inject_fault(*, runs: QuerySet[Run], by: User, label: str, lasts_s: int) -> int:
    """Only those at their panels get it. Returns how many students that is."""
    present = [run for run in runs.filter(finished_at=None) if run.is_connected]
    reached = 0
    for copy_id in {run.copy_id for run in present}:
        alike = [run for run in present if run.copy_id == copy_id]
        if fault := faults_of(alike[0]).get(label):
            reached += _send(alike, by, plain(LiveFault(plain(fault), lasts_s)))
    return reached


@transaction.atomic
def _send(runs: list[Run], by: User, action: dict[str, Any]) -> int:
    # Revising first locks the runs, so that interventions commit in the order of their ids.
    revise(Run.objects.filter(pk__in=[run.pk for run in runs]))
    Intervention.objects.bulk_create(Intervention(run=run, by=by, action=action) for run in runs)
    return len({run.user_id for run in runs})
