"""The sample class that `serve --demo` adds."""

import secrets
from dataclasses import dataclass

from django.db import transaction

from railtrainer.accounts.models import Role, User
from railtrainer.courses.models import Assignment, Course, Mode
from railtrainer.courses.teaching import create_course, enrol
from railtrainer.exercises.catalogue import catalogue

STUDENTS = 3


@dataclass(frozen=True)
class SignIn:
    user: User
    password: str


@transaction.atomic
def sample_class() -> tuple[Course, list[SignIn]]:
    """Make the class unless it is there, and give its people new passwords to print."""
    sign_ins = [_sample_person("sample-instructor", "Sample Instructor", Role.INSTRUCTOR)]
    sign_ins += [
        _sample_person(f"sample-student-{number}", f"Sample Student {number}", Role.STUDENT)
        for number in range(1, STUDENTS + 1)
    ]
    instructor, *students = (each.user for each in sign_ins)
    course = Course.objects.filter(members__user=instructor).order_by("pk").first()
    if course is None:
        course = create_course(instructor=instructor, name="Sample class", time_zone="UTC")
        first, second, *_ = catalogue().graded()
        for entry, mode in ((first, Mode.PRACTICE), (second, Mode.PRACTICE), (first, Mode.EXAM)):
            Assignment.objects.create(
                course=course,
                title=entry.title,
                exercise_id=entry.id,
                mode=mode,
                time_limit_s=600 if mode == Mode.EXAM else None,
            )
    for student in students:
        enrol(course=course, student=student)
    return course, sign_ins


def _sample_person(login: str, name: str, role: Role) -> SignIn:
    """A real person who chose a sample login keeps their account; the sample takes another."""
    while User.objects.filter(username=login, is_sample=False).exists():
        login += "x"
    user, _ = User.objects.get_or_create(
        username=login, defaults={"name": name, "role": role, "is_sample": True}
    )
    password = "-".join(secrets.token_hex(2) for _ in range(3))
    user.set_password(password)
    user.save()
    return SignIn(user, password)
