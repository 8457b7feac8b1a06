"""Marking finished runs again from their journals, by a mended rubric."""

import logging
from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from typing import Any
from uuid import UUID

import msgspec
from django.db import IntegrityError, transaction
from django.db.models import F, JSONField, Q, QuerySet, Value
from django.db.models.functions import Cast

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment
from railtrainer.courses.models import Membership
from railtrainer.exercises.access import entries
from railtrainer.exercises.catalogue import Entry, catalogue
from railtrainer.grades.gradebook import Gradebook
from railtrainer.grades.models import LEFT_ALONE, ProposedMarks, Regrade
from railtrainer.grades.progress import Grade, as_published
from railtrainer.jobs import queue
from railtrainer.jobs.background import start_job
from railtrainer.jobs.control import JobStoppedError, current_job
from railtrainer.jobs.isolation import try_isolated
from railtrainer.runs.attempt_record import without_marks
from railtrainer.runs.attempts import with_pass_mark
from railtrainer.runs.journal import stored_runs, summary_fields
from railtrainer.runs.models import ExerciseCopy, Run
from railtrainer.storage.batches import in_batches
from railtrainer.web.errors import NotNowError
from simulators.grading.regrading import Regraded, Regrading, regraded

logger = logging.getLogger(__name__)

RUNS_AT_A_TIME = 50
ROWS_A_TRANSACTION = 10
UNFINISHED = "This regrade was cancelled or interrupted, and no grade has changed. Discard it."
# Whether a run counts is an instructor's decision, which a regrade leaves as it is.
SUMMARY_FIELDS = ("score", "passed", "is_sound")


@dataclass(frozen=True)
class Change:
    place: Membership
    before: Grade | None
    after: Grade | None


def propose(*, assignment: Assignment, by: User, rubrics: Mapping[str, str]) -> Regrade:
    """Start marking in the background. No grade changes until the result is applied."""
    for earlier in Regrade.objects.filter(assignment=assignment):
        discard(regrade=earlier)
    ids = list(assignment.runs.filter(score__isnull=False).values_list("pk", flat=True))
    with transaction.atomic():
        regrade, is_new = Regrade.objects.get_or_create(
            assignment=assignment, defaults={"by": by, "rubrics": rubrics, "total": len(ids)}
        )
        if is_new:
            title = f"The regrade of “{assignment.title}”"
            work = partial(mark_again, regrade, ids)
            start_job(work, owner_id=by.pk, title=title, key=regrade.job_key)
    return regrade


def discard(*, regrade: Regrade) -> None:
    """Raises NotNowError if it is being applied."""
    stored = Regrade.objects.filter(pk=regrade.pk)
    if not stored.filter(applied_by=None).update(error=UNFINISHED) and stored.exists():
        raise NotNowError("That regrade is being applied, so it can no longer be discarded.")
    queue.cancel(key=regrade.job_key)
    remove(regrade)


def remove(regrade: Regrade) -> None:
    ids = list(regrade.proposed_marks.values_list("pk", flat=True))
    for some in in_batches(ids, RUNS_AT_A_TIME):
        ProposedMarks.objects.filter(pk__in=some).delete()
    Regrade.objects.filter(pk=regrade.pk).delete()


def regrade_of(assignment: Assignment) -> Regrade | None:
    """The assignment's regrade, if it has one. One whose job has gone is given an error."""
    stored = Regrade.objects.filter(assignment=assignment)
    found = stored.first()
    if found and not found.is_ready and not found.error and not queue.is_under_way(found.job_key):
        stored.filter(pk=found.pk, error="", done__lt=F("total")).update(error=UNFINISHED)
        return stored.first()
    return found


def mark_again(regrade: Regrade, ids: Sequence[UUID]) -> None:
    progress = Regrade.objects.filter(pk=regrade.pk)
    try:
        found = entries(regrade.rubrics.values())
        mended = {int(task_id): found[name] for task_id, name in regrade.rubrics.items()}
        with ThreadPoolExecutor(2, "regrade") as waiting:
            marking: deque[tuple[list[Run], Future[tuple[list[Regraded] | None, str]]]] = deque()
            # The next batch is read while the last two are being marked.
            for start in range(0, len(ids), RUNS_AT_A_TIME):
                runs, jobs = jobs_for(
                    regrade.assignment, ids[start : start + RUNS_AT_A_TIME], mended
                )
                work = partial(try_isolated, regraded, jobs, seconds=300, megabytes=1000)
                marking.append((runs, waiting.submit(copy_context().run, work)))
                while len(marking) > 2 or (marking and start + RUNS_AT_A_TIME >= len(ids)):
                    runs, job = marking.popleft()
                    outcomes, problem = job.result()
                    if outcomes is None:
                        progress.update(error=f"That rubric does not fit these runs. {problem}")
                        return
                    _store(regrade, runs, outcomes)
                    progress.update(done=F("done") + len(runs))
                    current_job().report(current_job().done + len(runs), len(ids))
    except (IntegrityError, JobStoppedError):
        logger.info("A regrade was discarded or cancelled while it ran")
    except Exception:
        logger.exception("A regrade failed")
        progress.update(error="The regrade failed. The server's log has the details.")


def jobs_for(
    assignment: Assignment, ids: Sequence[UUID], mended: Mapping[int, Entry]
) -> tuple[list[Run], list[Regrading]]:
    """`mended` is by task. Only the rubric is replaced: a journal fits no other scenario."""
    runs, jobs = [], []
    for run, stored in stored_runs(ids):
        entry = mended[run.task_id or 0]
        # A built-in exercise with another scenario is a later release's, and not meant for it.
        is_own = entry.id not in catalogue().exercises
        runs.append(run)
        jobs.append(Regrading(stored, with_pass_mark(entry.document, assignment), is_own))
    return runs, jobs


def marked_fields(
    run: Run, outcome: Regraded, copies: dict[tuple[str, bytes], str]
) -> dict[str, Any]:
    """What a regrade changes in a run. `copies` remembers the exercise copies that it has kept."""
    if not (fresh := outcome.marks):
        return {}
    key = (run.copy_id, msgspec.json.encode(outcome.rubric))
    if key not in copies:
        copies[key] = ExerciseCopy.keep({**run.document, "rubric": outcome.rubric})
    summary = summary_fields(fresh.summary)
    return {name: summary[name] for name in SUMMARY_FIELDS} | {
        "copy_id": copies[key],
        "result": Cast(Value(fresh.result_json), JSONField()),
        "transcript": Cast(Value(fresh.events_json), JSONField()),
    }


def _store(regrade: Regrade, runs: list[Run], outcomes: list[Regraded]) -> None:
    proposed = []
    copies: dict[tuple[str, bytes], str] = {}
    for run, outcome in zip(runs, outcomes, strict=True):
        fields = {"copy_id": run.copy_id} | marked_fields(run, outcome, copies)
        proposed.append(ProposedMarks(regrade=regrade, run=run, caveat=outcome.caveat, **fields))
    for some in in_batches(proposed, ROWS_A_TRANSACTION):
        ProposedMarks.objects.bulk_create(some)


def runs_left_out(regrade: Regrade) -> QuerySet[Run]:
    """Those that are still open, or that ended after the preview was begun."""
    runs = regrade.assignment.runs.filter(Q(finished_at=None) | Q(score__isnull=False))
    return runs.exclude(pk__in=regrade.proposed_marks.values("run"))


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
