"""Making a class, and adding people to it."""

from django.db import transaction

from railtrainer.accounts.models import Role, User
from railtrainer.courses.models import Course, Membership, Status


@transaction.atomic
def create_course(*, instructor: User, name: str, time_zone: str) -> Course:
    course = Course.objects.create(name=name, time_zone=time_zone)
    add_instructor(course=course, instructor=instructor)
    return course


def add_instructor(*, course: Course, instructor: User, role: Role = Role.INSTRUCTOR) -> None:
    """With `role`, it adds an assistant."""
    place = {"role": role, "status": Status.ACTIVE, "name": instructor.name}
    Membership.objects.update_or_create(course=course, user=instructor, defaults=place)


def enrol(*, course: Course, student: User, is_home: bool = False) -> Membership:
    """Add a student at their own wish. One who was removed stays removed."""
    place, _ = Membership.objects.get_or_create(
        course=course,
        user=student,
        defaults={"role": Role.STUDENT, "name": student.name, "is_home": is_home},
    )
    if place.status == Status.INVITED:
        place.status = Status.ACTIVE
        place.save(update_fields=["status"])
    return place
