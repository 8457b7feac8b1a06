from datetime import datetime

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from railtrainer.accounts.codes import random_code, spaced
from railtrainer.accounts.models import OneTimeSecret, Role, User

PERCENT = [MinValueValidator(0), MaxValueValidator(100)]


def new_code() -> str:
    return random_code(8)


class Course(models.Model):
    """What the pages call a class."""

    name = models.CharField("class name", max_length=120)
    code = models.CharField(max_length=16, unique=True, default=new_code)
    time_zone = models.CharField(max_length=64, default="UTC")
    is_archived = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name

    @property
    def spaced_code(self) -> str:
        return spaced(self.code)


class Status(models.TextChoices):
    ACTIVE = "active"
    # On the roster under the login of an account that must first agree to join.
    INVITED = "invited"
    REMOVED = "removed"


class Membership(models.Model):
    """A place in a class, with what the class's own roster says of its holder."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="members")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)
    status = models.CharField(max_length=20, choices=Status, default=Status.ACTIVE)
    # The account was made for this class, so this class's instructors may reset its password.
    is_home = models.BooleanField(default=False)
    name = models.CharField(max_length=200)
    roster_login = models.CharField(max_length=150, blank=True)
    email = models.CharField(max_length=254, blank=True)
    student_id = models.CharField(max_length=100, blank=True)
    canvas_id = models.CharField(max_length=100, blank=True)
    section = models.CharField(max_length=200, blank=True)
    joined_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["course", "user"], name="one_membership")]

    def __str__(self) -> str:
        return self.name

    @property
    def can_be_reset(self) -> bool:
        return self.is_home and self.status == Status.ACTIVE and not self.user.is_instructor


class TeachingInvitation(OneTimeSecret):
    """A link that makes its holder an instructor of one class."""

    course = models.ForeignKey(Course, models.CASCADE)

    def __str__(self) -> str:
        return f"Invitation to teach {self.course}"


class Mode(models.TextChoices):
    PRACTICE = "practice"
    EXAM = "exam"


class Counting(models.TextChoices):
    BEST = "best", "The best attempt"
    LAST = "last", "The last attempt"
    MEAN = "mean", "The mean of the attempts"


class Assignment(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="assignments")
    title = models.CharField(max_length=120)
    mode = models.CharField(max_length=20, choices=Mode)
    opens_at = models.DateTimeField(null=True, blank=True)
    due_at = models.DateTimeField(null=True, blank=True)
    closes_at = models.DateTimeField(null=True, blank=True)
    late_credit = models.PositiveSmallIntegerField(default=100, validators=PERCENT)
    # Empty means any number.
    attempts = models.PositiveSmallIntegerField(null=True, blank=True)
    counting = models.CharField(max_length=10, choices=Counting, default=Counting.BEST)
    pass_mark = models.PositiveSmallIntegerField(default=80, validators=PERCENT)

    time_limit_s = models.PositiveIntegerField(null=True, blank=True)
    access_code = models.CharField(max_length=40, blank=True)
    hides_results = models.BooleanField(default=False)
    closes_practice = models.BooleanField(default=False)
    paused_at = models.DateTimeField(null=True, blank=True)
    # Goes up at every change to the assignment, its tasks or its adjustments.
    revision = models.PositiveIntegerField(default=0)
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

    def has_opened(self, now: datetime) -> bool:
        return self.opens_at is None or self.opens_at <= now


class Task(models.Model):
    """One exercise in an assignment."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="tasks")
    exercise_id = models.CharField(max_length=80)
    title = models.CharField(max_length=120)
    simulator = models.CharField(max_length=80)
    weight = models.PositiveSmallIntegerField(default=1)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.title


class Adjustment(models.Model):
    """How one student's terms or grade differ from everyone else's."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="adjustments")
    user = models.ForeignKey(User, models.PROTECT, related_name="adjustments")
    extra_s = models.PositiveIntegerField(default=0)
    extra_attempts = models.PositiveSmallIntegerField(default=0)
    # An overriding grade. Its reason is in the audit log.
    score = models.FloatField(null=True, blank=True, validators=PERCENT)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["assignment", "user"], name="one_adjustment")
        ]

    def __str__(self) -> str:
        return f"{self.assignment}, for {self.user}"


class AuditEntry(models.Model):
    """Written in the same transaction as the change that it records, and never altered."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="audit")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)
    what = models.TextField()
    student = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    before = models.CharField(max_length=60, blank=True)
    after = models.CharField(max_length=60, blank=True)
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "audit entries"

    def __str__(self) -> str:
        return self.what
