"""One-time links that create instructors."""

import secrets
from datetime import timedelta
from typing import Any

from django.utils import timezone

from railtrainer.accounts.codes import hashed
from railtrainer.accounts.models import Invitation, OneTimeSecret, User

VALID_FOR = timedelta(days=7)


def new_link_token(kind: type[OneTimeSecret], **fields: Any) -> str:
    token = secrets.token_urlsafe(24)
    expires_at = timezone.now() + VALID_FOR
    kind._default_manager.create(token_hash=hashed(token), expires_at=expires_at, **fields)
    return token


def invite_instructor(*, replacing_others: bool = False, by: User | None = None) -> str:
    """A new token for the set-up page."""
    if replacing_others:
        Invitation.objects.all().delete()
    return new_link_token(Invitation, issued_by=by)
