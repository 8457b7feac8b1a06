"""The classes and exams that the benchmark's students sit."""

import json
from collections.abc import Sequence
from typing import Any

from django.contrib.auth.hashers import make_password
from django.test import Client

from benchmarks.exam_hall.students import PASSWORD, Student
from benchmarks.visitor import Visitor
from railtrainer.accounts.models import Role, User
from railtrainer.assignments.models import Assignment
from railtrainer.assignments.setting import create_assignment
from railtrainer.courses.membership import create_course
from railtrainer.courses.models import Course, Membership
from railtrainer.exercises.catalogue import Entry, catalogue
from railtrainer.runs.attempts import start_assigned
from railtrainer.runs.models import JournalEntry
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.kernel.core import plain

# One working exercise, with moving trains, from each simulator.
EXERCISES = (
    "lever-frame-through-train-and-shunt",
    "station-busy-hour",
    "axle-counter-parted-train",
    "vcd-drive-a-section",
    "nx-rush-hour",
)


def exercises() -> list[Entry]:
    return [catalogue().exercises[name] for name in EXERCISES]


def controls_of(entry: Entry) -> list[dict[str, Any]]:
    return [plain(each) for each in Play(read_exercise(entry.document, 0), 0).core.controls()]


def lost_actions(students: Sequence[Student]) -> tuple[int, int]:
    """How many acknowledged actions the database lacks, and how many there were."""
    entries = JournalEntry.objects.exclude(seq=None)
    rows = entries.values_list("run__user__username", "seq", "json")
    stored = {(login, seq): action for login, seq, action in rows.iterator()}
    told = [((each.login, seq), action) for each in students for seq, action in each.acknowledged]
    # A number is acknowledged twice only if the server had forgotten its first action.
    reused = len(told) - len({key for key, _ in told})
    return reused + sum(not _is_stored(action, stored.get(key)) for key, action in told), len(told)


def _is_stored(action: dict[str, Any], stored: str | None) -> bool:
    return stored is not None and json.loads(stored).items() <= action.items()


class School:
    def __init__(self) -> None:
        # One hash serves every account; each sign-in still pays for checking it.
        self._hash = make_password(PASSWORD)
        self.instructor = User.objects.create(
            username="instructor", name="Sample", role=Role.INSTRUCTOR, password=self._hash
        )

    def new_class(self, size: int) -> tuple[Course, list[User]]:
        course = create_course(instructor=self.instructor, name="Sample", time_zone="UTC")
        users = User.objects.bulk_create(
            User(username=f"s{course.pk}-{n}", name=f"Sample {n}", password=self._hash)
            for n in range(size)
        )
        Membership.objects.bulk_create(
            Membership(course=course, user=user, role=Role.STUDENT, name=user.name)
            for user in users
        )
        return course, users

    def set_exam(self, course: Course, entry: Entry) -> Assignment:
        terms = {"title": entry.title, "mode": "exam", "time_limit_s": 7200, "attempts": 1}
        return create_assignment(course=course, tasks=[(entry, 1)], **terms)

    def hall(self, port: int, size: int, entries: Sequence[Entry]) -> list[Student]:
        """One class, shared out among an exam on each of these exercises."""
        course, users = self.new_class(size)
        exams = [(self.set_exam(course, entry).pk, controls_of(entry)) for entry in entries]
        return [Student(port, u.username, *exams[n % len(exams)]) for n, u in enumerate(users)]

    def signed_in(self, user: User, port: int) -> Visitor:
        visitor, client = Visitor(port), Client()
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        visitor.cookies["sessionid"] = client.cookies["sessionid"].value
        return visitor

    def seat(self, student: Student) -> None:
        """Give a student a session and a run without the pages, to fill the hall quickly."""
        user = User.objects.get(username=student.login)
        student.visitor = self.signed_in(user, student.visitor.port)
        run = start_assigned(student=user, assignment=Assignment.objects.get(pk=student.exam_id))
        student.path = f"/runs/{run.pk}/"
