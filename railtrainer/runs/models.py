import hashlib
import uuid
from collections.abc import Mapping
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any

import msgspec
from django.db import models
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment, Task

# A connected run is written at least this often, so one not written for twice as long is away.
HEARTBEAT = timedelta(seconds=10)


def was_seen_lately(seen_at: datetime | None, now: datetime) -> bool:
    return seen_at is not None and now - seen_at < 2 * HEARTBEAT


class ExerciseCopy(models.Model):
    """An exercise as it was when a run began. It never changes, so runs that are alike share it."""

    digest = models.CharField(primary_key=True, max_length=64)
    json = models.TextField()

    def __str__(self) -> str:
        return self.digest

    @staticmethod
    def keep(document: Mapping[str, Any]) -> str:
        encoded = msgspec.json.encode(document)
        digest = hashlib.sha256(encoded).hexdigest()
        if not ExerciseCopy.objects.filter(pk=digest).exists():
            copy = ExerciseCopy(digest, encoded.decode())
            ExerciseCopy.objects.bulk_create([copy], ignore_conflicts=True)
        return digest


@lru_cache(maxsize=128)
def document_of(digest: str) -> Mapping[str, Any]:
    return msgspec.json.decode(ExerciseCopy.objects.get(pk=digest).json, type=dict[str, Any])


class RunMode(models.TextChoices):
    FREE = "free", "Free play"
    PRACTICE = "practice"
    EXAM = "exam"
    RECORDING = "recording"
    # One of the trial's own runs of an instructor's exercise. It is finished from the start.
    TRIAL = "trial"
    # It holds the one journal of a `SharedRun`. Its user is the instructor who opened that.
    SHARED = "shared"


class Ending(models.TextChoices):
    HANDED_IN = "handed_in", "Handed in"
    COMPLETED = "completed", "Reached its end"
    TIME_LIMIT = "time_limit", "Ran out of time"
    DEADLINE = "deadline", "Stopped at the deadline"
    STOPPED = "stopped", "Ended by the instructor"
    RESTARTED = "restarted", "Given up to start again"
    BROKEN = "broken", "Stopped by a failure of the simulator"


class Marked(models.Model):
    """Marks are kept as given, so that a later change to a core or a rubric alters none."""

    score = models.FloatField(null=True, blank=True)
    passed = models.BooleanField(default=False)
    # It had no safety-critical error, met its goals, and lost no essential mark.
    is_sound = models.BooleanField(default=False)
    # It is not graded and uses no attempt: the simulator failed, or an instructor decided so.
    is_void = models.BooleanField(default=False)
    result = models.JSONField(null=True, blank=True)
    transcript = models.JSONField(null=True, blank=True)

    class Meta:
        abstract = True


# The runs for which `Run.has_passed` is true.
PASSED = models.Q(assignment=None, passed=True) | models.Q(
    is_sound=True, score__gte=models.F("assignment__pass_mark")
)


class Run(Marked):
    """An exercise, a seed and a journal. All else about a run can be computed from those."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    user = models.ForeignKey(User, models.PROTECT, related_name="runs")
    assignment = models.ForeignKey(Assignment, models.PROTECT, null=True, related_name="runs")
    task = models.ForeignKey(Task, models.PROTECT, null=True, related_name="runs")
    # An exam attempt is one run of each task, all with the same number.
    attempt = models.PositiveSmallIntegerField(default=1)
    mode = models.CharField(max_length=20, choices=RunMode)
    exercise_id = models.CharField(max_length=80)
    title = models.CharField(max_length=120)
    copy = models.ForeignKey(ExerciseCopy, models.PROTECT, related_name="+")
    seed = models.BigIntegerField()
    # A fingerprint of what the seed drew, so that classmates can be given other variants.
    variant = models.CharField(max_length=16, blank=True)
    started_at = models.DateTimeField(default=timezone.now)

    deadline = models.DateTimeField(null=True, blank=True)
    added_s = models.FloatField(default=0)
    # An instructor has reopened or ended it. This is then its deadline, whatever its terms say.
    own_deadline = models.DateTimeField(null=True, blank=True)
    # While its exam is paused, it has no deadline but this much time left.
    held_left_s = models.FloatField(null=True, blank=True)
    watched_until = models.DateTimeField(null=True, blank=True)
    # Goes up whenever the fields above or its interventions change. Its consumer notices.
    revision = models.PositiveIntegerField(default=0)

    # Only the connection that holds the latest epoch may write.
    epoch = models.BigIntegerField(default=0)
    clock_ms = models.BigIntegerField(default=0)
    # When its connection last wrote; empty once that has closed.
    seen_at = models.DateTimeField(null=True, blank=True)
    # A `RunSummary`, as JSON, for the instructor's wall.
    glance = models.TextField(blank=True)

    finished_at = models.DateTimeField(null=True, blank=True)
    ending = models.CharField(max_length=20, choices=Ending, blank=True)
    # When a reopened run first ended. That is what decides whether it is late.
    first_ended_at = models.DateTimeField(null=True, blank=True)
    # Practice in which the student did nothing. It is no attempt.
    is_untouched = models.BooleanField(default=False, db_default=False)
    # It fell short, safely, after an injected fault. It counts unless an instructor says not.
    awaits_decision = models.BooleanField(default=False, db_default=False)
    # The revision of the simulator's core when the run was first marked.
    core_revision = models.PositiveSmallIntegerField(null=True, blank=True)
    has_saved_replay = models.BooleanField(default=False, db_default=False)

    class Meta:
        indexes = [
            models.Index(
                fields=["deadline"], condition=models.Q(finished_at=None), name="open_deadlines"
            ),
            models.Index(fields=["user", "started_at"], name="recent_runs"),
            models.Index(fields=["finished_at"], name="finished_runs"),
            models.Index(
                fields=["finished_at"],
                condition=models.Q(has_saved_replay=False, score__isnull=False),
                name="replays_to_save",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.title}, by {self.user}"

    @property
    def document(self) -> Mapping[str, Any]:
        """The run's own copy of its exercise, with `vary` still in it."""
        return document_of(self.copy_id)

    @property
    def shared_as(self) -> str:
        """The name of its place, if it is one seat of a shared run."""
        return str(self.document.get("shared_as") or "")

    @property
    def is_exam(self) -> bool:
        return self.mode == RunMode.EXAM

    @property
    def is_graded(self) -> bool:
        return self.mode in (RunMode.PRACTICE, RunMode.EXAM, RunMode.TRIAL)

    @property
    def has_passed(self) -> bool:
        """By its assignment's present pass mark, which `passed` may be older than. See PASSED."""
        if self.assignment is None or self.score is None:
            return self.passed
        return self.is_sound and self.score >= self.assignment.pass_mark

    @property
    def is_connected(self) -> bool:
        return was_seen_lately(self.seen_at, timezone.now())


class SharedRun(models.Model):
    """An exercise that several students work together. Its pages call it a line.

    Each student also has an ordinary run of their own, through a `Seat`. That run takes a copy of
    the one journal as it ends, so it is graded, replayed and regraded like any other.
    """

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="sharing")
    task = models.ForeignKey(Task, models.CASCADE, related_name="shared_runs")
    number = models.PositiveSmallIntegerField()
    # The names of its seats, in order.
    seat_names = models.JSONField()

    class Meta:
        ordering = ["task_id", "number"]

    def __str__(self) -> str:
        return f"Line {self.number}"


class Seat(models.Model):
    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="seat")
    shared = models.ForeignKey(SharedRun, models.CASCADE, related_name="seats")
    name = models.CharField(max_length=80)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["shared", "name"], name="one_to_a_seat")]

    def __str__(self) -> str:
        return f"{self.name}, on line {self.shared.number}"


class OpenSeating(models.Model):
    """Students may take seats at this task by themselves. New lines are opened as `by`."""

    task = models.OneToOneField(Task, models.CASCADE, primary_key=True, related_name="+")
    by = models.ForeignKey(User, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"Open seats at {self.task}"


class SavedReplay(models.Model):
    """What a marked run's screen showed. It never changes."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="+")
    # A packed `simulators.grading.replays.Replay`, or nothing if the run could not be played.
    data = models.BinaryField()
    # It was made by a later core, which did not give the run's stored transcript.
    differs = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"Replay of {self.run_id}"


class Intervention(models.Model):
    """An instructor's message or fault, waiting for the run's one writer to journal it."""

    run = models.ForeignKey(
        Run, models.CASCADE, related_name="interventions", related_query_name="orders"
    )
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    action = models.JSONField()
    given_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        db_table = "runs_order"

    def __str__(self) -> str:
        return f"Intervention by {self.by}"


class EntryKind(models.TextChoices):
    ACTION = "action"
    PACE = "pace"
    HINT = "hint"
    DEMONSTRATION = "demonstration"
    CONNECTED = "connected"
    DISCONNECTED = "disconnected"
    # An intervention that a seat has passed on to its shared run's journal.
    PASSED_ON = "passed_on"


class JournalEntry(models.Model):
    """Entries are only ever added, and their ids give their order."""

    # The constraint below indexes it.
    run = models.ForeignKey(Run, models.CASCADE, related_name="journal", db_index=False)
    kind = models.CharField(max_length=20, choices=EntryKind)
    at_ms = models.BigIntegerField()
    recorded_at = models.DateTimeField(default=timezone.now)
    # An action has the browser's number for it, or else the id of the instructor's intervention.
    seq = models.PositiveIntegerField(null=True, blank=True)
    order_id = models.BigIntegerField(null=True, blank=True)
    accepted = models.BooleanField(null=True, blank=True)
    json = models.TextField(default="{}")
    # In a shared run, the id of the user who did it. It is no foreign key, as the entry must stay.
    actor_id = models.BigIntegerField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "journal entries"
        constraints = [models.UniqueConstraint(fields=["run", "seq"], name="applied_once")]

    def __str__(self) -> str:
        return f"{self.kind} at {self.at_ms} ms"


class Comment(models.Model):
    """An instructor's remark, pinned to a moment of a finished run."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="comments")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at_ms = models.BigIntegerField()
    text = models.CharField(max_length=1000)

    class Meta:
        ordering = ["at_ms", "pk"]

    def __str__(self) -> str:
        return self.text
