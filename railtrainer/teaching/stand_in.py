"""“View as student”: a student account of the instructor's own, which no report counts."""

import secrets

from django.contrib.auth.hashers import make_password
from django.db import transaction

from railtrainer.accounts.models import User
from railtrainer.courses.membership import enrol
from railtrainer.courses.models import Course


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
    return stand_in
