"""Many lines of six students at once, on the real server: how long does an action wait?"""

import argparse
import json
import sys
import time
from typing import TYPE_CHECKING

from benchmarks.scratch import run_on_scratch_data

if TYPE_CHECKING:
    from benchmarks.exam_hall.school import School
    from benchmarks.exam_hall.students import Student

EXERCISE = "block-six-boxes"


def fill_lines(school: "School", port: int, lines: int) -> list["Student"]:
    # These use models, so they can be imported only once Django is set up.
    from benchmarks.exam_hall.students import Student
    from railtrainer.assignments.setting import create_assignment
    from railtrainer.exercises.catalogue import catalogue
    from railtrainer.runs.models import OpenSeating
    from railtrainer.runs.shared_runs import take_seat
    from simulators.grading.exercise import read_exercise
    from simulators.grading.sharing import SharedPlay
    from simulators.kernel.core import plain

    entry = catalogue().exercises[EXERCISE]
    core = SharedPlay(read_exercise(entry.document, 0), 0).core
    controls = {seat: [plain(each) for each in core.places[seat].controls()] for seat in core.seats}
    course, users = school.new_class(lines * len(core.seats))
    assignment = create_assignment(course=course, tasks=[(entry, 1)], title="Sample")
    task = assignment.tasks.get()
    OpenSeating.objects.create(task=task, by=school.instructor)
    students = []
    for user in users:
        run = take_seat(student=user, task=task)
        student = Student(port, user.username, assignment.pk, controls[run.shared_as])
        student.visitor, student.path = school.signed_in(user, port), f"/runs/{run.pk}/seat/"
        students.append(student)
    return students


def lost_actions(students: list["Student"]) -> int:
    from railtrainer.accounts.models import User
    from railtrainer.runs.models import EntryKind, JournalEntry

    users = dict(User.objects.values_list("username", "pk"))
    entries = JournalEntry.objects.filter(kind=EntryKind.ACTION)
    rows = entries.values_list("actor_id", "json").iterator()
    stored = {(actor, json.loads(action).get("seq")) for actor, action in rows}
    return sum((users[s.login], seq) not in stored for s in students for seq, _ in s.acknowledged)


async def measure(lines: int, seconds: int) -> None:
    from benchmarks.exam_hall.load import DRAIN_S, steady
    from benchmarks.exam_hall.process import SERVE, ServerProcess
    from benchmarks.exam_hall.school import School
    from benchmarks.exam_hall.students import take_seats

    with ServerProcess(*SERVE) as server:
        students = fill_lines(School(), server.port, lines)
        await take_seats(students)
        # A line refuses actions until its last seat is taken.
        begun_s = time.monotonic() + DRAIN_S
        await steady(server, students, seconds, f"{lines} lines")
        print(f"  server memory: {server.memory_kb() / 1000:.0f} MB")
        # An action that is never answered has no wait, so it must not go unseen.
        missed = sum(s.unanswered(begun_s, time.monotonic() - DRAIN_S) for s in students)
        print(f"  not acknowledged within {DRAIN_S} s: {missed}")
    told = sum(len(each.acknowledged) for each in students)
    lost = lost_actions(students)
    print(f"{lost} lost of {told} acknowledged actions, after the server was killed")
    if lost:
        sys.exit(1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=50, help="up to 200")
    parser.add_argument("--seconds", type=int, default=300, help="up to 1,500")
    options = parser.parse_args()
    if not (1 <= options.lines <= 200 and 1 <= options.seconds <= 1500):
        parser.error("--lines is from 1 to 200, and --seconds from 1 to 1,500")
    run_on_scratch_data(lambda: measure(options.lines, options.seconds), options.seconds + 300)


main()
