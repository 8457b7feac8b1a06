import unicodedata
from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.exceptions import ValidationError
from django.db import models

from railtrainer.imports.reading.logins import LOGIN


class Role(models.TextChoices):
    STUDENT = "student"
    INSTRUCTOR = "instructor"
    # Only in a class. An assistant can watch and comment, but can change no grade.
    ASSISTANT = "assistant"


def canonical_login(typed: str) -> str:
    """Logins differ by neither case nor Unicode form: phones capitalise what is typed."""
    return unicodedata.normalize("NFKC", typed).strip().lower()


def validate_login(login: str) -> None:
    if not LOGIN.fullmatch(login):
        raise ValidationError("Use letters, digits and . @ + - _ only.", "invalid")


class Users(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username=canonical_login(username or ""))


class User(AbstractBaseUser):
    username = models.CharField(
        "login",
        max_length=150,
        unique=True,
        validators=[validate_login],
        error_messages={"unique": "Someone already has that login."},
    )
    name = models.CharField("full name", max_length=200)
    role = models.CharField(max_length=20, choices=Role, default=Role.STUDENT)
    is_active = models.BooleanField(default=True)
    is_sample = models.BooleanField(default=False)
    # An instructor who also manages the installation: its instructors and its backups.
    is_owner = models.BooleanField(default=False, db_default=False)
    # Set on an account that was closed because the same person had another.
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="merged_accounts"
    )
    # Set on the stand-in student through whom this instructor views a class.
    stands_in_for = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="stand_ins"
    )
    joined_at = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[Users] = Users()

    USERNAME_FIELD = "username"
    REQUIRED_FIELDS = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_instructor(self) -> bool:
        return self.role == Role.INSTRUCTOR


class OneTimeSecret(models.Model):
    """Only a hash of the secret is stored, and the row is deleted when it is used."""

    token_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    # Empty if it came from the command line, or from a version that did not record this.
    issued_by = models.ForeignKey(User, models.CASCADE, null=True, blank=True, related_name="+")

    class Meta:
        abstract = True


class Invitation(OneTimeSecret):
    """A link that creates an instructor."""

    def __str__(self) -> str:
        return f"Invitation until {self.expires_at}"


class Slip(OneTimeSecret):
    """A printed code with which a student chooses a password."""

    user = models.OneToOneField(User, models.CASCADE, related_name="slip")

    def __str__(self) -> str:
        return f"Slip for {self.user}"


class WrongGuess(models.Model):
    """A wrong class code, access code or slip code, kept for a few minutes to slow guessing."""

    guesser = models.CharField(max_length=100, db_index=True)
    made_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.guesser
