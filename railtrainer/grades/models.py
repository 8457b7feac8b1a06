"""A regrade that is waiting to be applied.

Stored databases have these tables under the label `assignments`, so their migrations are in that
app.
"""

from django.db import models

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment
from railtrainer.runs.models import ExerciseCopy, Marked, Run


class Regrade(models.Model):
    """Fresh marks for an assignment's finished runs, held apart until they are applied."""

    assignment = models.OneToOneField(Assignment, models.CASCADE, related_name="regrade")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    # Each task's id, with the exercise whose rubric it is marked by.
    rubrics = models.JSONField()
    total = models.PositiveIntegerField()
    done = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)
    # Set when applying begins. From then on it is finished, even if the server stops meanwhile.
    applied_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    applied_runs = models.PositiveIntegerField(default=0, db_default=0)
    reason = models.TextField(blank=True, db_default="")

    class Meta:
        app_label = "assignments"

    def __str__(self) -> str:
        return f"Regrade of {self.assignment}"

    @property
    def is_ready(self) -> bool:
        return self.done == self.total and not self.error

    @property
    def job_key(self) -> str:
        return f"regrade {self.pk}"


class Caveat(models.TextChoices):
    """Why a run was not simply marked by the mended rubric."""

    OWN_RUBRIC = "own_rubric"
    DIFFERS = "differs"
    ANSWER = "answer"


# A run with one of these keeps the marks that it has.
LEFT_ALONE = (Caveat.DIFFERS, Caveat.ANSWER)


class ProposedMarks(Marked):
    """What a regrade would give one run."""

    regrade = models.ForeignKey(
        Regrade, models.CASCADE, related_name="proposed_marks", related_query_name="remarks"
    )
    run = models.ForeignKey(Run, models.CASCADE, related_name="+")
    copy = models.ForeignKey(ExerciseCopy, models.PROTECT, related_name="+")
    caveat = models.CharField(max_length=20, choices=Caveat, blank=True, db_default="")

    class Meta:
        app_label = "assignments"
        db_table = "assignments_remark"

    def __str__(self) -> str:
        return f"New marks for {self.run_id}"


class LateRegrade(models.Model):
    """A run that had no marks when a regrade was previewed. It is marked again once it has."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    reason = models.TextField(blank=True)

    class Meta:
        app_label = "assignments"

    def __str__(self) -> str:
        return f"Regrade to come of {self.run_id}"
