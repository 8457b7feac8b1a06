import secrets
import uuid

from django.db import models

from railtrainer.accounts.models import User


def new_id() -> str:
    return f"own-{secrets.token_hex(6)}"


class OwnExercise(models.Model):
    """An instructor's exercise. Students get `published`, which has passed its trial."""

    id = models.CharField(primary_key=True, max_length=80, default=new_id, editable=False)
    owner = models.ForeignKey(User, models.PROTECT, related_name="own_exercises")
    title = models.CharField(max_length=120)
    draft = models.JSONField()
    published = models.JSONField(null=True, blank=True)
    # Set while the draft is on trial.
    tried_since = models.DateTimeField(null=True, blank=True)
    # Why the draft failed its last trial.
    findings = models.JSONField(default=list, blank=True)
    # The runs that the draft's last trial found, each an `Advice` with `blocks` added.
    trial_runs = models.JSONField(default=list, blank=True)
    # Whether a classmate's run of the published exercise can be copied. Empty if not tried.
    can_be_copied = models.BooleanField(null=True, blank=True)
    # The id of the exercise that it was first copied from, through any number of copies.
    origin = models.CharField(max_length=80, blank=True, db_default="")
    changed_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return self.title

    @property
    def is_up_to_date(self) -> bool:
        return bool(self.published == self.draft)


class OwnLesson(models.Model):
    """An instructor's lesson. Unless it is a draft, all their students can read it."""

    id = models.CharField(primary_key=True, max_length=80, default=new_id, editable=False)
    owner = models.ForeignKey(User, models.PROTECT, related_name="own_lessons")
    title = models.CharField(max_length=120)
    summary = models.CharField(max_length=300, blank=True)
    bench = models.CharField(max_length=80)
    markdown = models.TextField(max_length=100_000)
    is_draft = models.BooleanField(default=False, db_default=False)

    class Meta:
        ordering = ["title"]

    def __str__(self) -> str:
        return self.title


class LessonPicture(models.Model):
    """It is kept in the database, so that a backup has it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    lesson = models.ForeignKey(OwnLesson, models.CASCADE, related_name="pictures")
    description = models.CharField(max_length=300)
    content_type = models.CharField(max_length=40)
    data = models.BinaryField()

    def __str__(self) -> str:
        return self.description


class Reading(models.Model):
    """That someone has opened a lesson."""

    user = models.ForeignKey(User, models.CASCADE, related_name="readings")
    lesson_id = models.CharField(max_length=80)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "lesson_id"], name="one_reading")]

    def __str__(self) -> str:
        return self.lesson_id
