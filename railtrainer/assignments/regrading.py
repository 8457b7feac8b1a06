"""Marking finished runs again from their journals, by a mended rubric."""

import logging
from collections import deque
from collections.abc import Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from copy import copy
from dataclasses import dataclass, replace
from typing import Any
from uuid import UUID

from django.db import IntegrityError, transaction
from django.db.models import F, JSONField, OuterRef, Subquery, Value
from django.db.models.functions import Cast

from railtrainer.accounts.models import User
from railtrainer.assignments.changes import audited
from railtrainer.assignments.models import Regrade, Remark
from railtrainer.background import in_background
from railtrainer.courses.models import Assignment, Membership
from railtrainer.exercises.access import entries
from railtrainer.isolation import OverCapError, run_isolated
from railtrainer.reports.gradebook import Gradebook
from railtrainer.runs.attempts import with_pass_mark
from railtrainer.runs.journal import journal_of, lines_of, summary_fields
from railtrainer.runs.models import ExerciseCopy, Run
from railtrainer.runs.standing import Grade, summaries
from simulators.grading.remarking import Journal, Remarked, remark
from simulators.kernel.errors import InputError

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
        sources = {int(task): mended[name].document for task, name in regrade.rubrics.items()}
        with ThreadPoolExecutor(2, "regrade") as waiting:
            marking: deque[tuple[list[Remark], Future[list[Remarked]]]] = deque()
            # The next batch is read while the last two are being marked.
            for start in range(0, len(ids), RUNS_AT_A_TIME):
                remarks, journals = _batch(regrade, ids[start : start + RUNS_AT_A_TIME], sources)
                job = waiting.submit(run_isolated, remark, journals, seconds=300, megabytes=1000)
                marking.append((remarks, job))
                while len(marking) > 2 or (marking and start + RUNS_AT_A_TIME >= len(ids)):
                    remarks, job = marking.popleft()
                    _keep(remarks, job.result())
                    progress.update(done=F("done") + len(remarks))
    except (InputError, OverCapError) as error:
        progress.update(error=f"That rubric does not fit these runs. {error}")
    except IntegrityError:
        logger.info("A regrade was discarded while it ran")
    except Exception:
        logger.exception("A regrade failed")
        progress.update(error="The regrade failed. The server's log has the details.")


def _batch(
    regrade: Regrade, ids: Sequence[UUID], sources: Mapping[int, Mapping[str, Any]]
) -> tuple[list[Remark], list[Journal]]:
    """Only the rubric is replaced: a journal means nothing in another scenario."""
    runs = list(summaries(Run.objects.filter(pk__in=ids)))
    documents = {
        (run.copy_id, run.task_id): with_pass_mark(
            {**run.document, "rubric": sources[run.task_id or 0]["rubric"]}, regrade.assignment
        )
        for run in runs
    }
    copies = {key: ExerciseCopy.keep(document) for key, document in documents.items()}
    return (
        [Remark(regrade=regrade, run=r, copy_id=copies[r.copy_id, r.task_id]) for r in runs],
        [journal_of(r, lines_of(r), document=documents[r.copy_id, r.task_id]) for r in runs],
    )


def _keep(remarks: list[Remark], marked: list[Remarked]) -> None:
    for each, fresh in zip(remarks, marked, strict=True):
        for name, value in summary_fields(fresh.summary).items():
            setattr(each, name, value)
        each.result = Cast(Value(fresh.result_json), JSONField())
        each.transcript = Cast(Value(fresh.events_json), JSONField())
    Remark.objects.bulk_create(remarks)


def changes(regrade: Regrade) -> list[Change]:
    """Whose grade would change, and how."""
    fresh = {row["run_id"]: row for row in regrade.remarks.values("run_id", *SUMMARY_FIELDS)}

    def as_remarked(run: Run) -> Run:
        run = copy(run)
        for name in SUMMARY_FIELDS if run.pk in fresh else ():
            setattr(run, name, fresh[run.pk][name])
        return run

    book = Gradebook(regrade.assignment.course, [regrade.assignment])
    found = []
    for row in (*book.rows, *book.removed):
        now = row.standings[0]
        after = replace(now, runs=[as_remarked(run) for run in now.runs]).grade
        if str(now.grade) != str(after):
            found.append(Change(row.place, now.grade, after))
    return found


def apply(*, regrade: Regrade, by: User, reason: str) -> None:
    """Attempts begun from now on use the mended exercise too."""
    assignment = regrade.assignment
    with audited(assignment, by, f"regraded {regrade.total} runs", reason):
        # A run is in one regrade at most. Naming it would make SQLite choose the wrong index.
        own = Remark.objects.filter(run=OuterRef("pk"))
        names = (*SUMMARY_FIELDS, "result", "transcript", "copy_id")
        Run.objects.filter(pk__in=regrade.remarks.values("run")).update(
            **{name: Subquery(own.values(name)) for name in names}
        )
        for task_id, exercise_id in regrade.rubrics.items():
            assignment.tasks.filter(pk=task_id).update(exercise_id=exercise_id)
        regrade.delete()
