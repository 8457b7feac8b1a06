"""Sign-in slips: one-time codes with which a person chooses a password."""

from collections.abc import Sequence
from datetime import timedelta

from django.utils import timezone

from railtrainer.accounts.codes import hashed, random_code, spaced
from railtrainer.accounts.models import Slip, User


def replace_passwords(*, users: Sequence[User], by: User, valid_for: timedelta) -> list[str]:
    """Gives a new code for each user. Their passwords and their older slips stop working."""
    codes, expires_at = [random_code(12) for _ in users], timezone.now() + valid_for
    Slip.objects.filter(user__in=users).delete()
    Slip.objects.bulk_create(
        Slip(user=user, token_hash=hashed(code), expires_at=expires_at, issued_by=by)
        for user, code in zip(users, codes, strict=True)
    )
    for user in users:
        if user.has_usable_password():
            user.set_unusable_password()
            user.save(update_fields=["password"])
    return [spaced(code) for code in codes]
