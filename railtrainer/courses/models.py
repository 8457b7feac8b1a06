from django.db import models

from railtrainer.accounts.codes import random_code, spaced
from railtrainer.accounts.models import OneTimeSecret, Role, User


def new_code() -> str:
    return random_code(8)


class Course(models.Model):
    """What the pages call a class."""

    name = models.CharField("class name", max_length=120)
    code = models.CharField(max_length=16, unique=True, default=new_code)
    time_zone = models.CharField(max_length=64, default="UTC")
    is_archived = models.BooleanField(default=False)
    # The class code lets nobody new in. A roster still can.
    is_enrolment_closed = models.BooleanField(default=False, db_default=False)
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
    # If it is empty, the last word of the name is taken for it.
    surname = models.CharField(max_length=200, blank=True, db_default="")
    # Standing extra time, as a share of the time limit of each exam in the class.
    extra_percent = models.PositiveSmallIntegerField(default=0, db_default=0)
    joined_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["course", "user"], name="one_membership")]

    def __str__(self) -> str:
        return self.name

    @property
    def is_from_a_roster(self) -> bool:
        return bool(self.roster_login or self.email or self.student_id or self.canvas_id)

    @property
    def can_be_reset(self) -> bool:
        is_a_student = self.role == Role.STUDENT and not self.user.is_instructor
        return self.is_home and self.status == Status.ACTIVE and is_a_student


class TeachingInvitation(OneTimeSecret):
    """A link that makes its holder an instructor or an assistant of one class."""

    course = models.ForeignKey(Course, models.CASCADE)
    role = models.CharField(max_length=20, choices=Role, default=Role.INSTRUCTOR)

    def __str__(self) -> str:
        return f"Invitation to teach {self.course}"


class AuditEntry(models.Model):
    """Written in the same transaction as the change that it records, and never altered."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="audit")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)
    student = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    # A key of `audit_wording.SENTENCES`, and what its sentence needs.
    kind = models.CharField(max_length=40, blank=True, db_default="")
    data = models.JSONField(default=dict, blank=True)
    # In the instructor's own words.
    reason = models.TextField(blank=True)
    # The entry as it was first worded, for programs that read this table. Pages use these only
    # for an entry that has no kind.
    what = models.TextField()
    before = models.CharField(max_length=60, blank=True)
    after = models.CharField(max_length=60, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "audit entries"

    def __str__(self) -> str:
        return self.what
