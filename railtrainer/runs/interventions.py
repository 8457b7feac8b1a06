"""Sending a message or a fault to runs in progress. Each run's own consumer journals it."""

from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment
from railtrainer.exercises.access import entries
from railtrainer.runs.attempt_record import AttemptRecord
from railtrainer.runs.journal import as_json, journal_of, revise
from railtrainer.runs.models import Intervention, Run
from railtrainer.web.formatting import in_zone
from simulators.grading.exercise import read_exercise
from simulators.grading.play import LiveFault, Note, Play
from simulators.kernel.core import Core, plain
from simulators.kernel.events import Action

LONGEST_MESSAGE = 500


@dataclass(frozen=True)
class FaultOffer:
    label: str
    action: Action

    @property
    def key(self) -> str:
        """What a form sends for it, which does not depend on its label."""
        return as_json(self.action)


def offers_in_run(run: Run) -> list[FaultOffer]:
    return _offers(journal_of(run, [], until_ms=0).replayed().core)


def offers_in_assignment(assignment: Assignment) -> list[FaultOffer]:
    """The faults that any of an assignment's exercises can have."""
    exercises = entries(assignment.tasks.values_list("exercise_id", flat=True)).values()
    cores = [Play(read_exercise(entry.document, 0), 0).core for entry in exercises]
    return list({offer.key: offer for core in cores for offer in _offers(core)}.values())


def _offers(core: Core) -> list[FaultOffer]:
    return [FaultOffer(label, action) for label, action in core.faults().items()]


def send_message(*, runs: QuerySet[Run], by: User, text: str) -> int:
    """A student who is away gets it when they come back. Returns how many students get it."""
    return _send(list(runs.filter(finished_at=None)), by, plain(Note(text)))


@transaction.atomic
def announce_to_all(*, assignment: Assignment, by: User, text: str) -> int:
    """As `send_message`, but those who start later get it too."""
    # A start that is under way sees the new revision, and looks for announcements again.
    Assignment.objects.filter(pk=assignment.pk).update(revision=F("revision") + 1)
    assignment.announcements.create(by=by, text=text, made_at=timezone.now())
    return send_message(runs=assignment.runs.all(), by=by, text=text)


def missed_announcements(record: AttemptRecord, new_runs: list[Run]) -> list[Intervention]:
    """What to store with these runs: the announcements since the student last had a run open."""
    assignment = record.assignment
    if not assignment.revision:
        return []
    ends = [run.finished_at or record.now for run in record.runs]
    missed = assignment.announcements.filter(**{"made_at__gt": max(ends)} if ends else {})
    waiting = []
    for each in missed:
        dated = f"{each.text} (Sent on {in_zone(each.made_at, assignment.course.time_zone)}.)"
        action = plain(Note(dated if len(dated) <= LONGEST_MESSAGE else each.text))
        for run in new_runs:
            run.revision = 1
            waiting.append(Intervention(run=run, by_id=each.by_id, action=action))
    return waiting


def send_fault(*, runs: QuerySet[Run], by: User, key: str, lasts_s: int) -> int:
    """Only those at their panels get it. Returns how many students that is."""
    present = [run for run in runs.filter(finished_at=None) if run.is_connected]
    reached = 0
    for copy_id in {run.copy_id for run in present}:
        alike = [run for run in present if run.copy_id == copy_id]
        # A released form sent the label, and programs may still do so.
        fitting = (each for each in offers_in_run(alike[0]) if key in (each.key, each.label))
        if offer := next(fitting, None):
            reached += _send(alike, by, plain(LiveFault(plain(offer.action), lasts_s)))
    return reached


@transaction.atomic
def _send(runs: list[Run], by: User, action: dict[str, Any]) -> int:
    # Revising first locks the runs, so that interventions commit in the order of their ids.
    revise(Run.objects.filter(pk__in=[run.pk for run in runs]))
    Intervention.objects.bulk_create(Intervention(run=run, by=by, action=action) for run in runs)
    return len({run.user_id for run in runs})
