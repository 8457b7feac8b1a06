import secrets
from datetime import datetime, timedelta

from django.db import models

from railtrainer.accounts.models import Role, User

# No 0, O, 1, I or L: a code is read off a projector.
CODE_LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"


def new_code() -> str:
    return "".join(secrets.choice(CODE_LETTERS) for _ in range(8))


class Mode(models.TextChoices):
    PRACTICE = "practice"
    EXAM = "exam"


class Course(models.Model):
    """What the pages call a class."""

    name = models.CharField(max_length=120)
    code = models.CharField(max_length=16, unique=True, default=new_code)
    time_zone = models.CharField(max_length=64, default="UTC")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name

    @property
    def spaced_code(self) -> str:
        return f"{self.code[:4]}-{self.code[4:]}"


class Membership(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="members")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)
    joined_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["course", "user"], name="one_membership")]

    def __str__(self) -> str:
        return f"{self.user} in {self.course}"


class Assignment(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="assignments")
    title = models.CharField(max_length=120)
    exercise_id = models.CharField(max_length=80)
    mode = models.CharField(max_length=20, choices=Mode)
    time_limit_s = models.PositiveIntegerField(null=True, blank=True)
    due_at = models.DateTimeField(null=True, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=~models.Q(mode="exam") | models.Q(time_limit_s__isnull=False),
                name="exam_has_time_limit",
            )
        ]

    def __str__(self) -> str:
        return self.title

    @property
    def is_exam(self) -> bool:
        return self.mode == Mode.EXAM

    def deadline_for(self, started_at: datetime) -> datetime | None:
        """When an attempt started then must end. It is both the one shown and the one enforced."""
        if not self.is_exam or self.time_limit_s is None:
            return None
        time_up = started_at + timedelta(seconds=self.time_limit_s)
        return min(time_up, self.due_at) if self.due_at else time_up
