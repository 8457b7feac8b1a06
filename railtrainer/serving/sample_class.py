"""The sample class that `serve --demo` adds."""

from dataclasses import dataclass

from django.db import transaction
from django.utils.crypto import salted_hmac

from railtrainer.accounts.codes import spaced
from railtrainer.accounts.models import Role, User
from railtrainer.assignments.models import Mode
from railtrainer.assignments.setting import create_assignment
from railtrainer.courses.membership import create_course, enrol
from railtrainer.courses.models import Course
from railtrainer.exercises.catalogue import catalogue

STUDENTS = 3


@dataclass(frozen=True)
class SignIn:
    user: User
    password: str


@transaction.atomic
def sample_class() -> tuple[Course, list[SignIn]]:
    """Make the class unless it is there, and give its sign-ins."""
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
        for entry in (first, second):
            create_assignment(
                course=course, tasks=[(entry, 1)], title=entry.title, mode=Mode.PRACTICE
            )
        create_assignment(
            course=course,
            tasks=[(first, 1)],
            title="Sample exam",
            mode=Mode.EXAM,
            time_limit_s=600,
            attempts=1,
        )
    for student in students:
        enrol(course=course, student=student, is_home=True)
    return course, sign_ins


def _sample_person(login: str, name: str, role: Role) -> SignIn:
    """A real person who chose a sample login keeps their account; the sample takes another."""
    while User.objects.filter(username=login, is_sample=False).exists():
        login += "x"
    user, _ = User.objects.get_or_create(
        username=login, defaults={"name": name, "role": role, "is_sample": True}
    )
    # From this installation's secret key, so that a restart prints the same and signs nobody out.
    password = spaced(salted_hmac("sample password", login, algorithm="sha256").hexdigest()[:12])
    if not user.check_password(password):
        user.set_password(password)
        user.save()
    return SignIn(user, password)
