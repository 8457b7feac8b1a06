"""“View as student”: a student account of the instructor's own, which no report counts."""

import secrets
from datetime import timedelta

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment
from railtrainer.courses.membership import enrol
from railtrainer.courses.models import Course
from railtrainer.runs.journal import revoke_sockets

PREVIEW_FOR = timedelta(days=1)


@transaction.atomic
def fresh_stand_in(*, course: Course, instructor: User) -> User:
    """The instructor's stand-in in this class, with nothing yet done."""
    stand_in = instructor.stand_ins.filter(memberships__course=course).first()
    if stand_in is None:
        stand_in = User.objects.create(
            username=f"stand-in-{secrets.token_hex(8)}",
            name="Stand-in student",
            password=make_password(None),
            stands_in_for=instructor,
        )
        enrol(course=course, student=stand_in)
    stand_in.runs.all().delete()
    stand_in.readings.all().delete()
    stand_in.adjustments.all().delete()
    return stand_in


@transaction.atomic
def previewing_stand_in(*, assignment: Assignment, instructor: User) -> User:
    """A fresh stand-in who can start this now, even if it is a draft or is not open."""
    stand_in, now = fresh_stand_in(course=assignment.course, instructor=instructor), timezone.now()
    stand_in.adjustments.create(assignment=assignment, opens_at=now, closes_at=now + PREVIEW_FOR)
    return stand_in


def discard_stand_in(stand_in: User) -> None:
    """A browser that is signed in as it is signed out."""
    revoke_sockets(user_id=stand_in.pk)
    for owned in (stand_in.runs, stand_in.adjustments, stand_in.memberships):
        owned.all().delete()
    stand_in.delete()
