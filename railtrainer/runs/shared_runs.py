"""Opening shared runs, and seating students at them."""

import secrets
from collections.abc import Iterable

from django.db import transaction
from django.db.models import F, Max

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment, Task
from railtrainer.exercises.access import entries
from railtrainer.runs.attempt_record import attempt_record
from railtrainer.runs.attempts import document_as_set
from railtrainer.runs.closures import check_practice_is_open
from railtrainer.runs.finishing import finish
from railtrainer.runs.live.shared.commands import Command, post
from railtrainer.runs.models import (
    Ending,
    ExerciseCopy,
    OpenSeating,
    Run,
    RunMode,
    Seat,
    SharedRun,
)
from railtrainer.web.errors import NotNowError
from simulators.grading.built_ins import with_built_ins
from simulators.grading.exercise import WHOLE, read_exercise
from simulators.grading.sharing import seats_of
from simulators.registry import SIMULATORS

MOST_OPEN_LINES = 200


def shareable_tasks(assignment: Assignment) -> list[Task]:
    """An exam is each student's own work, so only practice can be shared."""
    if assignment.is_exam:
        return []
    tasks = [t for t in assignment.tasks.all() if _can_be_shared(t.simulator)]
    found = entries(task.exercise_id for task in tasks) if tasks else {}
    return [t for t in tasks if seats_of(read_exercise(found[t.exercise_id].document, 0))]


@transaction.atomic
def open_line(*, task: Task, by: User) -> SharedRun:
    _lock(task)
    if task.shared_runs.filter(run__finished_at=None).count() >= MOST_OPEN_LINES:
        raise NotNowError(f"{MOST_OPEN_LINES} lines are open, which is the limit. End some first.")
    document, seed = with_built_ins(document_as_set(task, task.assignment)), secrets.randbits(48)
    run = Run.objects.create(
        user=by,
        mode=RunMode.SHARED,
        exercise_id=task.exercise_id,
        title=task.title,
        copy_id=ExerciseCopy.keep({**document, "shared_as": WHOLE}),
        seed=seed,
    )
    number = (task.shared_runs.aggregate(last=Max("number"))["last"] or 0) + 1
    names = seats_of(read_exercise(document, seed))
    return SharedRun.objects.create(run=run, task=task, number=number, seat_names=names)


@transaction.atomic
def seat_student(*, shared: SharedRun, name: str, student: User) -> Run:
    task, line = shared.task, shared.run
    _lock(task)
    line.refresh_from_db()
    record = attempt_record(student, task.assignment)
    if line.finished_at:
        raise NotNowError(f"{shared} has ended.")
    if name not in shared.seat_names or shared.seats.filter(name=name).exists():
        raise NotNowError(f"That seat on line {shared.number} is not free.")
    if seat := open_seat_of(student, task):
        raise NotNowError(f"{student.name} already has a seat: {seat}.")
    if why := record.why_cannot_start(task):
        raise NotNowError(f"{student.name} cannot be seated. They would be told: “{why}”")
    run = Run.objects.create(
        user=student,
        assignment=task.assignment,
        task=task,
        attempt=record.attempts_used(task) + 1,
        mode=RunMode.PRACTICE,
        exercise_id=task.exercise_id,
        title=f"{task.title:.100}: {name:.18}",
        copy_id=ExerciseCopy.keep({**line.document, "shared_as": name}),
        seed=line.seed,
        deadline=record.terms.deadline(record.now),
    )
    Seat.objects.create(run=run, shared=shared, name=name)
    return run


@transaction.atomic
def take_seat(*, student: User, task: Task) -> Run:
    """The student's own seat, or the first free one on a line that has not begun."""
    check_practice_is_open(student, task.exercise_id)
    _lock(task)
    if seat := open_seat_of(student, task):
        return seat.run
    seating = OpenSeating.objects.filter(task=task).first()
    if seating is None:
        raise NotNowError("Your instructor has not opened any seats for this exercise.")
    if why := attempt_record(student, task.assignment).why_cannot_start(task):
        raise NotNowError(why)
    waiting = task.shared_runs.filter(run__finished_at=None, run__clock_ms=0)
    with_room = (each for each in waiting.prefetch_related("seats") if free_seats(each))
    shared = next(with_room, None) or open_line(task=task, by=seating.by)
    return seat_student(shared=shared, name=free_seats(shared)[0], student=student)


def unseat(*, seat: Seat) -> None:
    """Before the line begins, this frees the seat. Later, the student is marked on their work."""
    finish(run=seat.run, ending=Ending.STOPPED)
    Seat.objects.filter(pk=seat.pk, shared__run__clock_ms=0).delete()


def start_lines(*, lines: Iterable[SharedRun], by: User) -> None:
    for shared in lines:
        post(shared.pk, [Command("pace", by.pk, data={"paused": False})])


def free_seats(shared: SharedRun) -> list[str]:
    taken = {seat.name for seat in shared.seats.all()}
    return [name for name in shared.seat_names if name not in taken]


def open_seat_of(student: User, task: Task) -> Seat | None:
    seats = Seat.objects.filter(shared__task=task, run__user=student, run__finished_at=None)
    return seats.select_related("run", "shared").first()


def _can_be_shared(simulator: str) -> bool:
    return simulator in SIMULATORS and SIMULATORS[simulator].share is not None


def _lock(task: Task) -> None:
    """A whole class takes its seats at once, so they take turns."""
    Assignment.objects.filter(pk=task.assignment_id).update(revision=F("revision"))
