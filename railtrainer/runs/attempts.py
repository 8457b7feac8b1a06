"""Starting runs: an attempt at an assignment, practice, free play, or one of the trial's runs."""

import secrets
from collections import Counter
from collections.abc import Mapping
from datetime import datetime, timedelta
from hashlib import blake2b
from typing import Any

import msgspec
from django.db import transaction
from django.utils import timezone

from railtrainer.accounts.models import Role, User
from railtrainer.assignments.access import assignments_of
from railtrainer.assignments.models import Assignment, Mode, Task
from railtrainer.exercises.access import entries
from railtrainer.exercises.catalogue import Entry, catalogue
from railtrainer.runs import notifications
from railtrainer.runs.attempt_record import AttemptRecord, attempt_record, without_marks
from railtrainer.runs.closures import check_is_not_sitting, check_practice_is_open
from railtrainer.runs.finishing import finish
from railtrainer.runs.interventions import missed_announcements
from railtrainer.runs.journal import as_json, closing_fields, revoke
from railtrainer.runs.models import (
    Ending,
    EntryKind,
    ExerciseCopy,
    Intervention,
    JournalEntry,
    Run,
    RunMode,
)
from railtrainer.web.errors import NotNowError
from simulators.grading.built_ins import with_built_ins
from simulators.grading.exercise import read_exercise
from simulators.grading.remarking import Journal
from simulators.grading.variants import draw

MOST_RUNS_AN_HOUR = 200
SEEDS_TO_CHOOSE_FROM = 32


def start_assigned(*, student: User, assignment: Assignment, task: Task | None = None) -> Run:
    """The student's open run, or a new one. Starting an exam starts all its tasks."""
    # A whole class starts at once, so the runs are worked out first and the lock is held only to
    # check that no double click, pause or change of terms has come between.
    while True:
        record = attempt_record(student, assignment)
        same_terms = Assignment.objects.filter(pk=assignment.pk, revision=assignment.revision)
        earlier = without_marks(Run.objects.filter(user=student, assignment=assignment))
        try:
            runs = _runs_to_start(student, record, task)
        except NotNowError:
            if same_terms.exists():
                raise
        else:
            if not runs[0]._state.adding:
                return runs[0]
            waiting = missed_announcements(record, runs)
            with transaction.atomic():
                is_current = same_terms.update(revision=assignment.revision)
                if is_current and earlier.count() == len(record.runs):
                    Run.objects.bulk_create(runs)
                    Intervention.objects.bulk_create(waiting)
                    close_other_panels(student, assignment)
                    return runs[0]
        assignment.refresh_from_db()


def _runs_to_start(student: User, record: AttemptRecord, task: Task | None) -> list[Run]:
    """A run to go on with, or new ones that are not yet stored."""
    assignment = record.assignment
    wanted = task or record.tasks[0]
    if not assignment.is_exam:
        check_practice_is_open(student, wanted.exercise_id)
    resumable = [run for run in record.open_runs if run.task_id == wanted.pk]
    if assignment.is_exam:
        resumable += record.open_runs
    if resumable:
        return resumable[:1]
    if why := record.why_cannot_start(wanted):
        raise NotNowError(why)

    attempt = record.attempts_used(wanted)
    tasks = record.to_redo() if assignment.is_exam else []
    if not tasks:
        attempt, tasks = attempt + 1, list(record.tasks) if assignment.is_exam else [wanted]
    return [_assigned_run(student, record, each, attempt) for each in tasks]


def close_other_panels(student: User, assignment: Assignment) -> None:
    """As an exam starts, cut off the student's other panels. Each asks again if it may be open."""
    if assignment.is_exam and (assignment.closes_practice or not assignment.is_open_book):
        revoke(student.runs.exclude(mode=RunMode.EXAM))
        notifications.announce([notifications.user_topic(student.pk)])


def start_practice(*, user: User, entry: Entry) -> Run:
    """Practice counts for an open assignment that sets it without a limit on attempts."""
    check_practice_is_open(user, entry.id)
    setting_it = assignments_of(user, Role.STUDENT).filter(
        mode=Mode.PRACTICE, attempts=None, tasks__exercise_id=entry.id
    )
    for assignment in setting_it.reverse():
        record = attempt_record(user, assignment)
        if not record.terms.why_shut(record.now):
            task = next(each for each in record.tasks if each.exercise_id == entry.id)
            return start_assigned(student=user, assignment=assignment, task=task)
    return start_unassigned(user=user, document=entry.document)


def start_unassigned(
    *, user: User, document: Mapping[str, Any], mode: RunMode | None = None
) -> Run:
    """Practice or free play of the user's own choosing: their open run of it, or a new one."""
    check_is_not_sitting(user)
    exercise = read_exercise(document, 0)
    mode = mode or (RunMode.PRACTICE if exercise.rubric else RunMode.FREE)
    with transaction.atomic():
        User.objects.select_for_update().get(pk=user.pk)
        copy_id = ExerciseCopy.keep(with_built_ins(document))
        alike = user.runs.filter(assignment=None, copy_id=copy_id, mode=mode, finished_at=None)
        if existing := alike.first():
            return existing
        _check_rate(user, timezone.now())
        return Run.objects.create(
            user=user,
            mode=mode,
            exercise_id=exercise.id,
            title=exercise.title,
            copy_id=copy_id,
            seed=secrets.randbits(48),
        )


@transaction.atomic
def start_again(*, run: Run) -> Run:
    """Give up a run that is not an exam, if it is still open, and start afresh."""
    if run.is_exam:
        raise NotNowError("An exam cannot be started again from here.")
    # Where attempts are limited, the one given up is marked like any other.
    limited = run.assignment is not None and run.assignment.attempts is not None
    finish(run=run, ending=Ending.HANDED_IN if limited or run.shared_as else Ending.RESTARTED)
    if run.assignment:
        return start_assigned(student=run.user, assignment=run.assignment, task=run.task)
    entry = catalogue().exercises.get(run.exercise_id)
    document = entry.document if entry else run.document
    mode = RunMode.PRACTICE if run.mode == RunMode.TRIAL else RunMode(run.mode)
    return start_unassigned(user=run.user, document=document, mode=mode)


@transaction.atomic
def keep_trial_run(*, user: User, journal: Journal) -> Run:
    """One of the trial's runs, marked and stored so that it has a debrief and a replay."""
    _check_rate(user, timezone.now())
    play = journal.replayed()
    run = Run.objects.create(
        user=user,
        mode=RunMode.TRIAL,
        exercise_id=play.exercise.id,
        title=play.exercise.title,
        copy_id=ExerciseCopy.keep(with_built_ins(journal.document)),
        seed=journal.seed,
        clock_ms=play.now_ms,
        **closing_fields(play, Ending(play.ending or Ending.HANDED_IN)),
    )
    JournalEntry.objects.bulk_create(
        JournalEntry(run=run, kind=EntryKind.ACTION, at_ms=at_ms, seq=seq, json=as_json(action))
        for seq, (at_ms, action) in enumerate(journal.actions, 1)
    )
    return run


def with_pass_mark(document: Mapping[str, Any], assignment: Assignment) -> dict[str, Any]:
    """So that a debrief judges by the same pass mark as the gradebook."""
    return {**document, "rubric": {**document["rubric"], "pass_mark": assignment.pass_mark}}


def document_as_set(task: Task, assignment: Assignment) -> dict[str, Any]:
    document = with_pass_mark(entries([task.exercise_id])[task.exercise_id].document, assignment)
    if task.exercise_id in catalogue().exercises:
        document["rubric"]["only_named_dangers"] = True
    return document


def _assigned_run(student: User, record: AttemptRecord, task: Task, attempt: int) -> Run:
    assignment = record.assignment
    if not assignment.is_exam:
        _check_rate(student, record.now)
    document = document_as_set(task, assignment)
    seed, variant = _least_used_variant(document, task)
    return Run(
        user=student,
        assignment=assignment,
        task=task,
        attempt=attempt,
        mode=assignment.mode,
        exercise_id=task.exercise_id,
        title=task.title if len(record.tasks) > 1 else assignment.title,
        copy_id=ExerciseCopy.keep(with_built_ins(document)),
        seed=seed,
        variant=variant,
        started_at=record.now,
        deadline=record.terms.deadline(record.now),
    )


def _least_used_variant(document: Mapping[str, Any], task: Task) -> tuple[int, str]:
    """A random seed whose variant no recent classmate has had, if one can be found."""
    used = Counter(task.runs.order_by("-started_at").values_list("variant", flat=True)[:100])
    tried = []
    for _ in range(SEEDS_TO_CHOOSE_FROM):
        seed = secrets.randbits(48)
        drawn = msgspec.json.encode(draw(document.get("vary", {}), seed))
        tried.append((seed, blake2b(drawn, digest_size=8).hexdigest()))
        if not used[tried[-1][1]]:
            break
    return min(tried, key=lambda each: used[each[1]])


def _check_rate(user: User, now: datetime) -> None:
    if user.runs.filter(started_at__gt=now - timedelta(hours=1)).count() >= MOST_RUNS_AN_HOUR:
        raise NotNowError(
            f"You have started {MOST_RUNS_AN_HOUR} runs in an hour, which is the limit. Try later."
        )
