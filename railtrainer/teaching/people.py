"""Removing people from a class, and resetting their passwords. Both close their sockets."""

from collections.abc import Sequence
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from railtrainer.accounts.codes import hashed, random_code, spaced
from railtrainer.accounts.models import Slip, User
from railtrainer.courses.audit import new_entry
from railtrainer.courses.models import Membership, Status
from railtrainer.runs.journal import revoke_sockets

SLIP_VALID_FOR = timedelta(days=30)


@transaction.atomic
def set_status(*, place: Membership, status: Status, by: User) -> None:
    """Remove someone from a class, or put them back. Their results are kept either way."""
    place.status = status
    place.save(update_fields=["status"])
    kind = "member_removed" if status == Status.REMOVED else "member_restored"
    new_entry(kind, course=place.course, by=by, student_id=place.user_id).save()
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
            new_entry("password_reset", course=place.course, by=by, student_id=place.user_id).save()
    return [(place, spaced(code)) for place, code in slips]
