"""An assignment's times and attempts, as they apply to one student."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Adjustment, Assignment


@dataclass(frozen=True)
class Terms:
    """Extra time lengthens the time limit, and puts back the due and closing times as well."""

    assignment: Assignment
    adjustment: Adjustment | None = None

    @property
    def extra(self) -> timedelta:
        return timedelta(seconds=self.adjustment.extra_s if self.adjustment else 0)

    @property
    def due_at(self) -> datetime | None:
        return self.assignment.due_at and self.assignment.due_at + self.extra

    @property
    def closes_at(self) -> datetime | None:
        return self.assignment.closes_at and self.assignment.closes_at + self.extra

    @property
    def attempts(self) -> int | None:
        extra = self.adjustment.extra_attempts if self.adjustment else 0
        return self.assignment.attempts and self.assignment.attempts + extra

    def deadline(self, started_at: datetime, added_s: float = 0) -> datetime | None:
        """When an attempt must end. Every deadline that is shown or enforced comes from here.

        `added_s` is time that the attempt has been given back, as for a pause.
        """
        limit_s = self.assignment.time_limit_s
        time_up = (
            started_at + timedelta(seconds=limit_s + added_s) + self.extra if limit_s else None
        )
        return min(filter(None, (time_up, self.closes_at)), default=None)

    def has_closed(self, now: datetime) -> bool:
        # A pause puts the closing time back by its own length when it ends.
        return self.closes_at is not None and self.closes_at <= (self.assignment.paused_at or now)

    def why_shut(self, now: datetime) -> str:
        """Why nothing can be started now, or nothing if it can."""
        if self.assignment.course.is_archived:
            return "This class is archived."
        if not self.assignment.has_opened(now):
            return "This has not opened yet."
        if self.has_closed(now):
            return "This has closed."
        return "The instructor has paused this exam." if self.assignment.paused_at else ""


def terms_for(student: User, assignment: Assignment) -> Terms:
    return Terms(assignment, assignment.adjustments.filter(user=student).first())
