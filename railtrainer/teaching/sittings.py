"""Ending one student's exam now, and reopening one whose time ran out."""

from datetime import timedelta

from django.db.models import F
from django.db.models.functions import Coalesce, Least
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment
from railtrainer.grades.audit import AssignmentChange, audited_change
from railtrainer.grades.models import Regrade
from railtrainer.runs.attempt_record import AttemptRecord, attempt_record
from railtrainer.runs.attempts import close_other_panels
from railtrainer.runs.finishing import finish
from railtrainer.runs.models import Ending, Run, SavedReplay
from railtrainer.web.errors import NotNowError

# The server marks any more within a few seconds, at a pace that other exams can bear.
MOST_MARKED_AT_ONCE = 10
UNMARKED = {"score": None, "passed": False, "is_sound": False, "result": None, "transcript": None}


def end_attempt(*, assignment: Assignment, student: User, by: User) -> None:
    """The student's open runs are marked as they stand."""
    with audited_change(assignment, by, AssignmentChange("ended", student_id=student.pk)):
        open_runs = assignment.runs.filter(user=student, finished_at=None)
        if not open_runs.update(own_deadline=assignment.paused_at or timezone.now()):
            raise NotNowError("That student has nothing open, so there was nothing to end.")
    mark_ended_runs(assignment)


def mark_ended_runs(assignment: Assignment) -> None:
    """A run that is connected marks itself."""
    ended = assignment.runs.filter(finished_at=None, seen_at=None, deadline__lte=timezone.now())
    for run in ended[:MOST_MARKED_AT_ONCE]:
        finish(run=run, ending=Ending.DEADLINE)


def runs_to_reopen(record: AttemptRecord) -> list[Run]:
    """The latest run of each exercise, if a deadline stopped it."""
    stopped = (run for run in record.sitting_runs if run.ending == Ending.DEADLINE)
    return [run for run in stopped if not (run.is_void or run.shared_as)]


def reopen(
    *, assignment: Assignment, student: User, by: User, minutes: int, reason: str = ""
) -> None:
    """The student carries on from where they were stopped, for so many minutes from now."""
    change = AssignmentChange("reopened", {"minutes": minutes}, reason, student.pk)
    with audited_change(assignment, by, change):
        if Regrade.objects.filter(assignment=assignment).exists():
            raise NotNowError("A regrade is waiting. Apply or discard it, and then reopen this.")
        ids = [run.pk for run in runs_to_reopen(attempt_record(student, assignment))]
        if not ids:
            raise NotNowError("That student has no run whose time ran out.")
        Run.objects.filter(pk__in=ids).update(
            first_ended_at=Coalesce("first_ended_at", Least("finished_at", "deadline")),
            own_deadline=(assignment.paused_at or timezone.now()) + timedelta(minutes=minutes),
            finished_at=None,
            ending="",
            awaits_decision=False,
            has_saved_replay=False,
            epoch=F("epoch") + 1,
            **UNMARKED,
        )
        SavedReplay.objects.filter(run__in=ids).delete()
        close_other_panels(student, assignment)
