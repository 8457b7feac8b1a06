"""Marking finished runs again from their journals, by a mended rubric."""

import logging
from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from copy import copy
from dataclasses import dataclass, replace
from uuid import UUID

import msgspec
from django.db import IntegrityError, transaction
from django.db.models import F, JSONField, OuterRef, QuerySet, Subquery, Value
from django.db.models.functions import Cast

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment
from railtrainer.courses.models import Membership
from railtrainer.exercises.access import entries
from railtrainer.exercises.catalogue import Entry, catalogue
from railtrainer.grades.audit import AssignmentChange, audited_change
from railtrainer.grades.gradebook import Gradebook
from railtrainer.grades.models import LEFT_ALONE, ProposedMarks, Regrade
from railtrainer.grades.progress import Grade, as_published
from railtrainer.jobs.background import in_background
from railtrainer.jobs.isolation import try_isolated
from railtrainer.runs.attempt_record import without_marks
from railtrainer.runs.attempts import with_pass_mark
from railtrainer.runs.journal import stored_runs, summary_fields
from railtrainer.runs.models import ExerciseCopy, Run
from simulators.grading.regrading import Regraded, Regrading, regraded

logger = logging.getLogger(__name__)

RUNS_AT_A_TIME = 50
SUMMARY_FIELDS = ("score", "passed", "is_sound", "is_void")


@dataclass(frozen=True)
class Change:
    place: Membership
    before: Grade | None
    after: Grade | None


@transaction.atomic
def propose(*, assignment: Assignment, by: User, rubrics: Mapping[str, str]) -> Regrade:
    """Start marking in the background. No grade changes until the result is applied."""
    Regrade.objects.filter(assignment=assignment).delete()
    ids = list(assignment.runs.filter(score__isnull=False).values_list("pk", flat=True))
    regrade = Regrade.objects.create(assignment=assignment, by=by, rubrics=rubrics, total=len(ids))
    in_background(lambda: mark_again(regrade, ids))
    return regrade


def mark_again(regrade: Regrade, ids: Sequence[UUID]) -> None:
    progress = Regrade.objects.filter(pk=regrade.pk)
    try:
        mended = entries(regrade.rubrics.values())
        with ThreadPoolExecutor(2, "regrade") as waiting:
            marking: deque[tuple[list[Run], Future[tuple[list[Regraded] | None, str]]]] = deque()
            # The next batch is read while the last two are being marked.
            for start in range(0, len(ids), RUNS_AT_A_TIME):
                runs, jobs = _batch(regrade, ids[start : start + RUNS_AT_A_TIME], mended)
                job = waiting.submit(try_isolated, regraded, jobs, seconds=300, megabytes=1000)
                marking.append((runs, job))
                while len(marking) > 2 or (marking and start + RUNS_AT_A_TIME >= len(ids)):
                    runs, job = marking.popleft()
                    outcomes, problem = job.result()
                    if outcomes is None:
                        progress.update(error=f"That rubric does not fit these runs. {problem}")
                        return
                    _store(regrade, runs, outcomes)
                    progress.update(done=F("done") + len(runs))
    except IntegrityError:
        logger.info("A regrade was discarded while it ran")
    except Exception:
        logger.exception("A regrade failed")
        progress.update(error="The regrade failed. The server's log has the details.")


def _batch(
    regrade: Regrade, ids: Sequence[UUID], mended: Mapping[str, Entry]
) -> tuple[list[Run], list[Regrading]]:
    """Only the rubric is replaced: a journal means nothing in another scenario."""
    runs, jobs = [], []
    for run, stored in stored_runs(ids):
        entry = mended[regrade.rubrics[str(run.task_id)]]
        # A built-in exercise with another scenario is a later release's, and not meant for it.
        is_own = entry.id not in catalogue().exercises
        runs.append(run)
        jobs.append(Regrading(stored, with_pass_mark(entry.document, regrade.assignment), is_own))
    return runs, jobs


def _store(regrade: Regrade, runs: list[Run], outcomes: list[Regraded]) -> None:
    proposed = []
    copies: dict[tuple[str, bytes], str] = {}
    for run, outcome in zip(runs, outcomes, strict=True):
        each = ProposedMarks(regrade=regrade, run=run, copy_id=run.copy_id, caveat=outcome.caveat)
        proposed.append(each)
        if fresh := outcome.marks:
            key = (run.copy_id, msgspec.json.encode(outcome.rubric))
            if key not in copies:
                copies[key] = ExerciseCopy.keep({**run.document, "rubric": outcome.rubric})
            each.copy_id = copies[key]
            for name, value in summary_fields(fresh.summary).items():
                setattr(each, name, value)
            each.result = Cast(Value(fresh.result_json), JSONField())
            each.transcript = Cast(Value(fresh.events_json), JSONField())
    ProposedMarks.objects.bulk_create(proposed)


def new_marks(regrade: Regrade) -> QuerySet[ProposedMarks]:
    return regrade.proposed_marks.exclude(caveat__in=LEFT_ALONE)


def runs_with_caveats(regrade: Regrade) -> dict[str, list[Run]]:
    """For each kind of caveat, the runs that have it."""
    caveats = dict(regrade.proposed_marks.exclude(caveat="").values_list("run_id", "caveat"))
    runs = Run.objects.filter(pk__in=regrade.proposed_marks.exclude(caveat="").values("run"))
    found = defaultdict(list)
    for run in without_marks(runs).select_related("user").order_by("user__name", "started_at"):
        found[caveats[run.pk]].append(run)
    return dict(found)


def changes(regrade: Regrade) -> list[Change]:
    """Whose grade would change, and how."""
    fresh = {row["run_id"]: row for row in new_marks(regrade).values("run_id", *SUMMARY_FIELDS)}

    def with_new_marks(run: Run) -> Run:
        run = copy(run)
        for name in SUMMARY_FIELDS if run.pk in fresh else ():
            setattr(run, name, fresh[run.pk][name])
        return run

    book = Gradebook(regrade.assignment.course, [regrade.assignment])
    found = []
    for row in (*book.rows, *book.removed):
        now = row.progress[0]
        after = replace(now, runs=[with_new_marks(run) for run in now.runs]).grade
        if as_published(now.grade) != as_published(after):
            found.append(Change(row.place, now.grade, after))
    return found


def apply(*, regrade: Regrade, by: User, reason: str) -> None:
    """Attempts begun from now on use the mended exercise too."""
    assignment = regrade.assignment
    change = AssignmentChange("regraded", {"runs": new_marks(regrade).count()}, reason)
    with audited_change(assignment, by, change):
        # A run is in one regrade at most. Naming it would make SQLite choose the wrong index.
        own = ProposedMarks.objects.filter(run=OuterRef("pk"))
        names = (*SUMMARY_FIELDS, "result", "transcript", "copy_id")
        Run.objects.filter(pk__in=new_marks(regrade).values("run")).update(
            **{name: Subquery(own.values(name)) for name in names}
        )
        for task_id, exercise_id in regrade.rubrics.items():
            assignment.tasks.filter(pk=task_id).update(exercise_id=exercise_id)
        regrade.delete()
