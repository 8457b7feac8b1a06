"""Bringing an applied regrade to the runs that ended after its preview."""

import logging

from django.db import transaction

from railtrainer.exercises.access import entries
from railtrainer.grades.audit import AssignmentChange, log_grades, watching_grades
from railtrainer.grades.models import LEFT_ALONE, LateRegrade, Regrade
from railtrainer.grades.regrading import RUNS_AT_A_TIME, jobs_for, marked_fields, runs_left_out
from railtrainer.jobs.isolation import try_isolated
from railtrainer.runs.models import Run
from simulators.grading.regrading import Regraded, regraded

logger = logging.getLogger(__name__)


def note_late_runs(regrade: Regrade) -> None:
    """Call it as the regrade is applied, under its assignment's lock."""
    late = runs_left_out(regrade).values_list("pk", flat=True)
    LateRegrade.objects.filter(run__assignment=regrade.assignment).delete()
    LateRegrade.objects.bulk_create(
        LateRegrade(run_id=pk, by_id=regrade.applied_by_id or 0, reason=regrade.reason)
        for pk in late
    )


def regrade_late_runs() -> None:
    """Each is marked by its task's exercise, which the regrade has set."""
    ended = LateRegrade.objects.filter(run__finished_at__isnull=False)
    if not ended.exists():
        return
    ended.filter(run__score=None).delete()
    while first := ended.exclude(run__score=None).select_related("run__assignment").first():
        assignment = first.run.assignment
        assert assignment
        alike = ended.filter(run__assignment=assignment).exclude(run__score=None)
        waiting = {each.pk: each for each in alike[:RUNS_AT_A_TIME]}
        tasks = dict(assignment.tasks.values_list("pk", "exercise_id"))
        found = entries(tasks.values())
        runs, jobs = jobs_for(assignment, list(waiting), {pk: found[n] for pk, n in tasks.items()})
        outcomes, problem = try_isolated(regraded, jobs, seconds=300, megabytes=1000)
        if outcomes is None:
            logger.warning("Runs of “%s” keep their old marks. %s", assignment, problem)
            LateRegrade.objects.filter(pk__in=waiting).delete()
        for run, outcome in zip(runs, outcomes or (), strict=False):
            _apply(waiting[run.pk], run, outcome)


@transaction.atomic
def _apply(late: LateRegrade, run: Run, outcome: Regraded) -> None:
    assert run.assignment
    with watching_grades(run.assignment, [run.user_id]) as grades:
        # It may have been reopened meanwhile, or another process may have done this.
        same = Run.objects.filter(pk=run.pk, finished_at=run.finished_at)
        is_waiting = same.exists() and LateRegrade.objects.filter(pk=run.pk).delete()[0]
        if is_waiting and outcome.caveat not in LEFT_ALONE:
            same.update(**marked_fields(run, outcome, {}))
    cause = AssignmentChange("regraded", {"runs": 1}, late.reason)
    log_grades(run.assignment, late.by, cause, grades)
