"""One-time links that create instructors."""

import hashlib
import secrets
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from railtrainer.accounts.models import Invitation

VALID_FOR = timedelta(days=7)


def invite_instructor(*, replacing_others: bool = False) -> str:
    """A new token for the set-up page."""
    if replacing_others:
        Invitation.objects.all().delete()
    token = secrets.token_urlsafe(24)
    Invitation.objects.create(token_hash=_hashed(token), expires_at=timezone.now() + VALID_FOR)
    return token


def open_invitation(token: str) -> QuerySet[Invitation]:
    return Invitation.objects.filter(token_hash=_hashed(token), expires_at__gt=timezone.now())


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
