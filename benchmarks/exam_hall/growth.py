"""The quiet part: resuming a long run, regrading a class, and how each cost grows."""

import random
import time
import uuid
from collections.abc import Awaitable, Callable, Iterator
from functools import partial
from statistics import median

from django.db import connection, transaction

from benchmarks.exam_hall.process import ServerProcess
from benchmarks.exam_hall.school import School, controls_of, exercises
from benchmarks.exam_hall.students import EVERY_S, PASSWORD, Student
from benchmarks.visitor import Visitor
from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment
from railtrainer.exercises.catalogue import Entry
from railtrainer.grades import applying, regrading
from railtrainer.grades.models import Regrade
from railtrainer.runs.attempts import start_assigned
from railtrainer.runs.finishing import finish
from railtrainer.runs.journal import as_json
from railtrainer.runs.models import Ending, JournalEntry, Run

EXAM_MINUTES = 10


def worked(user: User, exam: Assignment, entry: Entry, minutes: int) -> Run:
    """An open run whose journal has a press every two seconds."""
    run, chance, actions = (
        start_assigned(student=user, assignment=exam),
        random.Random(0),
        controls_of(entry),
    )
    JournalEntry.objects.bulk_create(
        JournalEntry(
            run=run,
            kind="action",
            seq=n,
            at_ms=int(n * EVERY_S * 1000),
            json=as_json(chance.choice(actions)),
        )
        for n in range(1, int(minutes * 60 / EVERY_S) + 1)
    )
    Run.objects.filter(pk=run.pk).update(clock_ms=minutes * 60_000)
    return run


async def _median_ms(work: Callable[[], Awaitable[object] | object]) -> float:
    times = []
    for _ in range(5):
        from_s = time.monotonic()
        if isinstance(outcome := work(), Awaitable):
            await outcome
        times.append(time.monotonic() - from_s)
    return median(times) * 1000


async def resuming(server: ServerProcess, school: School) -> None:
    print("From opening the socket to its greeting, for a run of 6 and of 60 minutes:")
    for entry in exercises():
        course, users = school.new_class(2)
        exam, times = school.set_exam(course, entry), []
        for user, minutes in zip(users, (6, 60), strict=True):
            student = Student(server.port, user.username, exam.pk, [])
            student.visitor.sign_in(user.username, PASSWORD)
            student.path = f"/runs/{worked(user, exam, entry, minutes).pk}/"
            took_ms = await _median_ms(partial(_look_in, student))
            times.append(
                f"{took_ms:.0f} ms" + (" (the run had ended)" if student.finished_s else "")
            )
        print(f"  {entry.simulator}: {', '.join(times)}", flush=True)


async def _look_in(student: Student) -> None:
    await student.connect()
    student.stop()


async def classes(server: ServerProcess, school: School, size: int) -> None:
    """A tenth of a class, and a whole one, each with a finished exam of ten minutes."""
    instructor, entry = Visitor(server.port), exercises()[0]
    instructor.sign_in("instructor", PASSWORD)
    for students in (size // 10, size):
        course, users = school.new_class(students)
        exam = school.set_exam(course, entry)
        for user in users:
            finish(run=worked(user, exam, entry, EXAM_MINUTES), ending=Ending.HANDED_IN)
        pages = {
            "wall": f"/assignments/{exam.pk}/",
            "gradebook": f"/classes/{course.pk}/gradebook/",
        }
        times = [
            f"{n} {await _median_ms(partial(instructor.get, p)):.0f} ms" for n, p in pages.items()
        ]

        from_s = time.monotonic()
        rubrics = {str(exam.tasks.get().pk): entry.id}
        regrading.propose(assignment=exam, by=school.instructor, rubrics=rubrics)
        while not (regrade := Regrade.objects.get(assignment=exam)).is_ready:
            if regrade.error or time.monotonic() - from_s > 300:
                raise RuntimeError(regrade.error or "the regrade did not end")
            time.sleep(0.05)
        applying.apply(regrade=regrade, by=school.instructor, reason="Benchmark")
        print(
            f"A class of {students}: {', '.join(times)}, regrade {time.monotonic() - from_s:.1f} s"
        )


async def history(server: ServerProcess, school: School) -> None:
    """One student's way into an exam, before and after the stored runs grow tenfold."""
    entry = exercises()[0]
    for has_grown in (False, True):
        arrivals = iter(school.hall(server.port, 5, [entry]))

        async def arrive(students: Iterator[Student] = arrivals) -> None:
            student = next(students)
            await student.arrive()
            student.stop()

        stored = f"{Run.objects.count()} runs and {JournalEntry.objects.count()} journal entries"
        print(f"With {stored} stored, the way into an exam takes {await _median_ms(arrive):.0f} ms")
        if not has_grown:
            _multiply_history(school, entry)


def _multiply_history(school: School, entry: Entry) -> None:
    runs, entries = Run.objects.count() * 9, JournalEntry.objects.count() * 9
    course, users = school.new_class(300)
    model = worked(users[0], school.set_exam(course, entry), entry, 1)
    finish(run=model, ending=Ending.HANDED_IN)
    fields = Run.objects.filter(pk=model.pk).values().get()
    copies = Run.objects.bulk_create(
        Run(**fields | {"id": uuid.uuid4(), "user_id": users[n % 300].pk}) for n in range(runs)
    )
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.executemany(
            "INSERT INTO runs_journalentry (run_id, kind, seq, at_ms, recorded_at, json) "
            "VALUES (%s, 'action', %s, 0, '2020-01-01', '{}')",
            [(run.pk.hex, n + 1) for run in copies for n in range(entries // runs)],
        )
