import uuid
from datetime import timedelta

from django.db import models
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.courses.models import Assignment

# A connected run is written at least this often, so one not written for twice as long is away.
HEARTBEAT = timedelta(seconds=10)


class RunMode(models.TextChoices):
    FREE = "free", "Free play"
    PRACTICE = "practice"
    EXAM = "exam"


class Ending(models.TextChoices):
    HANDED_IN = "handed_in", "Handed in"
    COMPLETED = "completed", "Reached its end"
    TIME_LIMIT = "time_limit", "Ran out of time"
    DEADLINE = "deadline", "Stopped at the deadline"
    RESTARTED = "restarted", "Given up to start again"


class Run(models.Model):
    """An exercise, a seed and a journal. All else about a run can be computed from those."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    user = models.ForeignKey(User, models.PROTECT, related_name="runs")
    assignment = models.ForeignKey(Assignment, models.PROTECT, null=True, related_name="runs")
    mode = models.CharField(max_length=20, choices=RunMode)
    exercise_id = models.CharField(max_length=80)
    title = models.CharField(max_length=120)
    # The run's own copy of the exercise, with `vary` still in it.
    document = models.JSONField()
    seed = models.BigIntegerField()
    started_at = models.DateTimeField(default=timezone.now)
    deadline = models.DateTimeField(null=True, blank=True)

    # Only the connection that holds the latest epoch may write.
    epoch = models.PositiveIntegerField(default=0)
    clock_ms = models.BigIntegerField(default=0)
    # When its connection last wrote; empty once that has closed.
    seen_at = models.DateTimeField(null=True, blank=True)

    finished_at = models.DateTimeField(null=True, blank=True)
    ending = models.CharField(max_length=20, choices=Ending, blank=True)
    score = models.FloatField(null=True, blank=True)
    passed = models.BooleanField(null=True, blank=True)
    # Kept as they were marked, so that a later change to a core or a rubric alters no grade.
    result = models.JSONField(null=True, blank=True)
    transcript = models.JSONField(null=True, blank=True)

    class Meta:
        indexes = [
            models.Index(
                fields=["deadline"], condition=models.Q(finished_at=None), name="open_deadlines"
            )
        ]

    def __str__(self) -> str:
        return f"{self.title}, by {self.user}"

    @property
    def is_exam(self) -> bool:
        return self.mode == RunMode.EXAM

    @property
    def is_connected(self) -> bool:
        return self.seen_at is not None and timezone.now() - self.seen_at < 2 * HEARTBEAT


class EntryKind(models.TextChoices):
    ACTION = "action"
    PACE = "pace"
    HINT = "hint"
    DEMONSTRATION = "demonstration"
    CONNECTED = "connected"
    DISCONNECTED = "disconnected"


class JournalEntry(models.Model):
    """Entries are only ever added, and their ids give their order."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="journal")
    kind = models.CharField(max_length=20, choices=EntryKind)
    at_ms = models.BigIntegerField()
    recorded_at = models.DateTimeField(default=timezone.now)
    # The browser's number for an action, and whether the equipment took it.
    seq = models.PositiveIntegerField(null=True, blank=True)
    accepted = models.BooleanField(null=True, blank=True)
    data = models.JSONField(default=dict, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "journal entries"
        constraints = [models.UniqueConstraint(fields=["run", "seq"], name="applied_once")]

    def __str__(self) -> str:
        return f"{self.kind} at {self.at_ms} ms"
