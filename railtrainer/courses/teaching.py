"""Changes to classes and who is in them."""

from django.db import transaction

from railtrainer.accounts.models import Role, User
from railtrainer.courses.models import Course, Membership


@transaction.atomic
def create_course(*, instructor: User, name: str, time_zone: str) -> Course:
    course = Course.objects.create(name=name, time_zone=time_zone)
    Membership.objects.create(course=course, user=instructor, role=Role.INSTRUCTOR)
    return course


def enrol(*, course: Course, student: User) -> bool:
    """Add a student, and say whether they are new. Someone who teaches the class still does."""
    _, created = Membership.objects.get_or_create(
        course=course, user=student, defaults={"role": Role.STUDENT}
    )
    return created
