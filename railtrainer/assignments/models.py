"""An assignment, its exercises, and how its terms differ for a section or a student.

Stored databases have these tables under the label `courses`, so their migrations are in that app.
"""

from datetime import datetime

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from railtrainer.accounts.models import User
from railtrainer.courses.models import Course

PERCENT = [MinValueValidator(0), MaxValueValidator(100)]


class Mode(models.TextChoices):
    PRACTICE = "practice"
    EXAM = "exam"


class Counting(models.TextChoices):
    BEST = "best", "The best attempt"
    LAST = "last", "The last attempt"
    MEAN = "mean", "The mean of the attempts"


class Times(models.Model):
    """When an assignment is open: for the class, for one section, or for one student."""

    opens_at = models.DateTimeField(null=True, blank=True)
    due_at = models.DateTimeField(null=True, blank=True)
    closes_at = models.DateTimeField(null=True, blank=True)
    # An instructor ended it then. No extra time runs past this.
    ended_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        abstract = True

    @property
    def has_times(self) -> bool:
        return bool(self.opens_at or self.due_at or self.closes_at)

    def has_opened(self, now: datetime) -> bool:
        return self.opens_at is None or self.opens_at <= now


class Assignment(Times):
    course = models.ForeignKey(Course, models.CASCADE, related_name="assignments")
    title = models.CharField(max_length=120)
    mode = models.CharField(max_length=20, choices=Mode)
    # Students do not see a draft, and it is in no gradebook.
    is_draft = models.BooleanField(default=False, db_default=False)
    # The ids of lessons to read. They are not graded.
    lessons = models.JSONField(default=list, blank=True)
    late_credit = models.PositiveSmallIntegerField(default=100, validators=PERCENT)
    # Empty means any number.
    attempts = models.PositiveSmallIntegerField(null=True, blank=True)
    counting = models.CharField(max_length=10, choices=Counting, default=Counting.BEST)
    pass_mark = models.PositiveSmallIntegerField(default=80, validators=PERCENT)

    time_limit_s = models.PositiveIntegerField(null=True, blank=True)
    access_code = models.CharField(max_length=40, blank=True)
    hides_results = models.BooleanField(default=False)
    closes_practice = models.BooleanField(default=False)
    # Lessons, practice and old replays stay open to a student who is sitting it.
    is_open_book = models.BooleanField(default=False, db_default=False)
    # What was done to it while it ran, which a copy for the next term leaves out.
    extended_s = models.PositiveIntegerField(default=0, db_default=0)
    were_results_released = models.BooleanField(default=False, db_default=False)
    paused_at = models.DateTimeField(null=True, blank=True)
    # Goes up at every change to the assignment, its tasks or its adjustments.
    revision = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        app_label = "courses"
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


class Task(models.Model):
    """One exercise in an assignment."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="tasks")
    exercise_id = models.CharField(max_length=80)
    title = models.CharField(max_length=120)
    simulator = models.CharField(max_length=80)
    weight = models.PositiveSmallIntegerField(default=1)

    class Meta:
        app_label = "courses"
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.title


class SectionTimes(Times):
    """A section's own times. The section is named as in its students' places in the class."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="section_times")
    section = models.CharField(max_length=200)

    class Meta:
        app_label = "courses"
        constraints = [
            models.UniqueConstraint(fields=["assignment", "section"], name="one_section_times")
        ]

    def __str__(self) -> str:
        return f"{self.assignment}, for {self.section}"


class Announcement(models.Model):
    """A message to everyone in an assignment, kept for those who start later."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="announcements")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    text = models.CharField(max_length=500)
    made_at = models.DateTimeField()

    class Meta:
        app_label = "courses"
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class Adjustment(Times):
    """How one student's terms or grade differ from everyone else's."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="adjustments")
    user = models.ForeignKey(User, models.PROTECT, related_name="adjustments")
    extra_s = models.PositiveIntegerField(default=0)
    extra_attempts = models.PositiveSmallIntegerField(default=0)
    # An overriding grade. Its reason is in the audit log.
    score = models.FloatField(null=True, blank=True, validators=PERCENT)
    # The student need not do it, and it is left out of their mean.
    is_excused = models.BooleanField(default=False, db_default=False)

    class Meta:
        app_label = "courses"
        constraints = [
            models.UniqueConstraint(fields=["assignment", "user"], name="one_adjustment")
        ]

    def __str__(self) -> str:
        return f"{self.assignment}, for {self.user}"
