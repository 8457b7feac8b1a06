"""Codes that people read and type, and secrets that work once."""

import hashlib
import re
import secrets
from typing import TypeVar

from django.db.models import QuerySet
from django.utils import timezone

from railtrainer.accounts.models import OneTimeSecret

Secret = TypeVar("Secret", bound=OneTimeSecret)

# No 0, O, 1, I or L: a code is read off a projector or a slip of paper.
LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"


def random_code(length: int) -> str:
    return "".join(secrets.choice(LETTERS) for _ in range(length))


def spaced(code: str) -> str:
    return "-".join(code[start : start + 4] for start in range(0, len(code), 4))


def tidied(typed: str) -> str:
    return re.sub(r"[\W_]", "", typed).upper()


def hashed(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def unspent(kind: type[Secret], token: str) -> QuerySet[Secret]:
    return kind._default_manager.filter(token_hash=hashed(token), expires_at__gt=timezone.now())
