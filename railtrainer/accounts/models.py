import unicodedata
from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.validators import RegexValidator
from django.db import models


class Role(models.TextChoices):
    STUDENT = "student"
    INSTRUCTOR = "instructor"


def canonical_login(typed: str) -> str:
    """Logins differ by neither case nor Unicode form: phones capitalise what is typed."""
    return unicodedata.normalize("NFKC", typed).strip().lower()


class Users(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username=canonical_login(username or ""))


class User(AbstractBaseUser):
    username = models.CharField(
        "login",
        max_length=150,
        unique=True,
        validators=[RegexValidator(r"^[\w.@+-]+\Z", "Use letters, digits and . @ + - _ only.")],
        error_messages={"unique": "Someone already has that login."},
    )
    name = models.CharField("full name", max_length=200)
    role = models.CharField(max_length=20, choices=Role, default=Role.STUDENT)
    is_active = models.BooleanField(default=True)
    is_sample = models.BooleanField(default=False)
    joined_at = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[Users] = Users()

    USERNAME_FIELD = "username"
    REQUIRED_FIELDS = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_instructor(self) -> bool:
        return self.role == Role.INSTRUCTOR


class Invitation(models.Model):
    """A one-time link that creates an instructor. Only a hash of its token is stored."""

    token_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Invitation until {self.expires_at}"
