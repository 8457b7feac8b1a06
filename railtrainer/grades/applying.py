"""Putting a regrade's marks in force, a few students at a time, so that live runs can commit.

Each student's runs change together, with their entry in the audit log. A regrade that was cut
short is finished by the server, so a class is never left with a mix of old and new marks.
"""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import OuterRef, Subquery

from railtrainer.accounts.models import User
from railtrainer.grades.audit import (
    AssignmentChange,
    changing,
    log_change,
    log_grades,
    watching_grades,
)
from railtrainer.grades.late_runs import note_late_runs, regrade_late_runs
from railtrainer.grades.models import ProposedMarks, Regrade
from railtrainer.grades.regrading import SUMMARY_FIELDS, new_marks, remove
from railtrainer.jobs.background import repeat
from railtrainer.jobs.control import current_job
from railtrainer.runs.models import Run
from railtrainer.storage.batches import in_batches

STUDENTS_AT_A_TIME = 5
LOOK_EVERY_S = 20


def apply(*, regrade: Regrade, by: User, reason: str) -> None:
    """Runs that end after the preview, and attempts begun from now on, get the same rubric."""
    current_job().must_finish()
    assignment, runs = regrade.assignment, new_marks(regrade).count()
    with changing(assignment, among=()):
        untouched = Regrade.objects.filter(pk=regrade.pk, applied_by=None, error="")
        if untouched.update(applied_by=by, reason=reason, applied_runs=runs):
            note_late_runs(Regrade.objects.get(pk=regrade.pk))
            for task_id, exercise_id in regrade.rubrics.items():
                assignment.tasks.filter(pk=task_id).update(exercise_id=exercise_id)
            change = AssignmentChange("regraded", {"runs": runs}, reason)
            log_change(assignment, by, change, assignment.title)
    finish_applying(pk=regrade.pk)


def finish_applying(**which: object) -> None:
    """Several processes may do this at once."""
    for regrade in Regrade.objects.filter(applied_by__isnull=False, **which):
        students = sorted(set(new_marks(regrade).values_list("run__user", flat=True)))
        for number, some in enumerate(in_batches(students, STUDENTS_AT_A_TIME)):
            current_job().report(number * STUDENTS_AT_A_TIME, len(students))
            _apply_to(regrade, some)
        remove(regrade)
    regrade_late_runs()


def keep_finishing_regrades() -> None:
    repeat(finish_applying, every_s=LOOK_EVERY_S, name="finish a regrade")


@transaction.atomic
def _apply_to(regrade: Regrade, students: Sequence[int]) -> None:
    assert regrade.applied_by
    assignment = regrade.assignment
    with watching_grades(assignment, students) as grades:
        their_runs = list(assignment.runs.filter(user__in=students).values_list("pk", flat=True))
        theirs = new_marks(regrade).filter(run__in=their_runs)
        # A run is in one regrade at most. Naming it would make SQLite choose the wrong index.
        own = ProposedMarks.objects.filter(run=OuterRef("pk"))
        names = (*SUMMARY_FIELDS, "result", "transcript", "copy_id")
        Run.objects.filter(pk__in=list(theirs.values_list("run", flat=True))).update(
            **{name: Subquery(own.values(name)) for name in names}
        )
        theirs.delete()
    cause = AssignmentChange("regraded", {"runs": regrade.applied_runs}, regrade.reason)
    log_grades(assignment, regrade.applied_by, cause, grades)
