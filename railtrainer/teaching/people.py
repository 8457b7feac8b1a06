"""Changing a person's place in a class: their details, their status and their password."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import Q

from railtrainer.accounts.models import Invitation, Role, Slip, User
from railtrainer.accounts.slips import replace_passwords
from railtrainer.courses.audit import new_entry
from railtrainer.courses.models import AuditEntry, Membership, Status, TeachingInvitation
from railtrainer.grades.audit import AssignmentChange, changing_students
from railtrainer.runs.journal import revoke_sockets
from railtrainer.teaching.stand_in import discard_stand_in

SLIP_VALID_FOR = timedelta(days=30)


@transaction.atomic
def set_status(*, place: Membership, status: Status, by: User, kind: str = "") -> None:
    """Remove someone from a class, or put them back. Their results are kept either way."""
    place.status = status
    place.save(update_fields=["status"])
    kind = kind or ("member_removed" if status == Status.REMOVED else "member_restored")
    new_entry(kind, course=place.course, by=by, student_id=place.user_id).save()
    if status == Status.REMOVED:
        end_what_came_with(place)


def end_what_came_with(place: Membership) -> None:
    """A link or a slip with no known issuer may be theirs, so it ends too."""
    course, user = place.course, place.user
    if place.role == Role.INSTRUCTOR:
        theirs = Q(issued_by=user) | Q(issued_by=None)
        TeachingInvitation.objects.filter(theirs, course=course).delete()
        Slip.objects.filter(
            theirs, user__in=course.members.filter(is_home=True).values("user")
        ).delete()
        for stand_in in user.stand_ins.filter(memberships__course=course):
            discard_stand_in(stand_in)
    elif place.is_home:
        Slip.objects.filter(user=user).delete()
    revoke_sockets(user_id=user.pk)


def end_what_they_issued(*, user: User) -> None:
    """Their invitations and sign-in slips stop working, in every class."""
    for kind in (Invitation, Slip, TeachingInvitation):
        kind.objects.filter(issued_by=user).delete()


def change_details(*, places: Sequence[Membership], by: User, **details: Any) -> None:
    """Set any of `name`, `surname`, `email`, `student_id`, `section` and `extra_percent`."""
    if not places or not details:
        return
    course, ids = places[0].course, [place.user_id for place in places]
    touched = Q(section_times__isnull=False) if "section" in details else Q(pk=0)
    touched |= Q(time_limit_s__isnull=False) if "extra_percent" in details else Q(pk=0)
    cause = AssignmentChange("details_changed", {"details": list(details)})
    with changing_students(course.assignments.filter(touched).distinct(), ids, by, cause):
        course.members.filter(user__in=ids).update(**details)
        if "name" in details:
            at_home = [place.user_id for place in places if place.is_home]
            User.objects.filter(pk__in=at_home).update(name=details["name"])
        AuditEntry.objects.bulk_create(
            new_entry(cause.kind, course=course, by=by, student_id=each, **cause.data)
            for each in ids
        )


@transaction.atomic
def issue_slips(*, places: Sequence[Membership], by: User) -> list[tuple[Membership, str]]:
    """A fresh code for each student who may be reset. Any password of theirs stops working."""
    places = [place for place in places if place.can_be_reset]
    reset = [place for place in places if place.user.has_usable_password()]
    codes = replace_passwords(users=[p.user for p in places], by=by, valid_for=SLIP_VALID_FOR)
    for place in reset:
        revoke_sockets(user_id=place.user_id)
        new_entry("password_reset", course=place.course, by=by, student_id=place.user_id).save()
    return list(zip(places, codes, strict=True))
