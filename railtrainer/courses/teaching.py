"""Changes to classes and who is in them."""

from collections.abc import Sequence
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from railtrainer.accounts.codes import hashed, random_code, spaced
from railtrainer.accounts.models import Role, Slip, User
from railtrainer.courses.models import AuditEntry, Course, Membership, Status
from railtrainer.runs.journal import revoke_sockets

SLIP_VALID_FOR = timedelta(days=30)


@transaction.atomic
def create_course(*, instructor: User, name: str, time_zone: str) -> Course:
    course = Course.objects.create(name=name, time_zone=time_zone)
    add_instructor(course=course, instructor=instructor)
    return course


def add_instructor(*, course: Course, instructor: User) -> None:
    place = {"role": Role.INSTRUCTOR, "status": Status.ACTIVE, "name": instructor.name}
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


@transaction.atomic
def set_status(*, place: Membership, status: Status, by: User) -> None:
    """Remove someone from a class, or put them back. Their results are kept either way."""
    place.status = status
    place.save(update_fields=["status"])
    what = "Removed from the class" if status == Status.REMOVED else "Put back in the class"
    AuditEntry.objects.create(course=place.course, by=by, student=place.user, what=what)
    if status == Status.REMOVED:
        revoke_sockets(user_id=place.user_id)


@transaction.atomic
def issue_slips(*, places: Sequence[Membership], by: User) -> list[tuple[Membership, str]]:
    """A fresh code for each student who may be reset. Any password of theirs stops working."""
    slips = [(place, random_code(12)) for place in places if place.can_be_reset]
    Slip.objects.filter(user__in=[place.user_id for place, _ in slips]).delete()
    expires_at = timezone.now() + SLIP_VALID_FOR
    Slip.objects.bulk_create(
        Slip(user=place.user, token_hash=hashed(code), expires_at=expires_at)
        for place, code in slips
    )
    for place, _ in slips:
        if place.user.has_usable_password():
            place.user.set_unusable_password()
            place.user.save(update_fields=["password"])
            revoke_sockets(user_id=place.user_id)
            what = "Password reset"
            AuditEntry.objects.create(course=place.course, by=by, student=place.user, what=what)
    return [(place, spaced(code)) for place, code in slips]
