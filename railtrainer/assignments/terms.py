"""An assignment's times and attempts, as they apply to one student."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from django.db.models import Q

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Adjustment, Assignment, SectionTimes, Times
from railtrainer.courses.models import Membership


@dataclass(frozen=True)
class Terms:
    """A student's own times come before their section's, and those before the class's.

    Extra time lengthens the time limit, and puts back the due and closing times as well.
    """

    assignment: Assignment
    adjustment: Adjustment | None = None
    section_times: SectionTimes | None = None
    # The student's standing extra time, as a share of the time limit.
    extra_percent: int = 0

    @cached_property
    def _times(self) -> list[Times]:
        own = (self.adjustment, self.section_times)
        return [*(each for each in own if each and each.has_times), self.assignment]

    @property
    def extra(self) -> timedelta:
        standing_s = (self.assignment.time_limit_s or 0) * self.extra_percent // 100
        return timedelta(seconds=standing_s + (self.adjustment.extra_s if self.adjustment else 0))

    @property
    def opens_at(self) -> datetime | None:
        return next((each.opens_at for each in self._times if each.opens_at), None)

    @property
    def due_at(self) -> datetime | None:
        """Someone with a closing time of their own is not late by the class's due time."""
        due_at = next((each.due_at for each in self._times if each.due_at or each.closes_at), None)
        return due_at and due_at + self.extra

    @property
    def closes_at(self) -> datetime | None:
        closes_at = next((each.closes_at for each in self._times if each.closes_at), None)
        sitting = next((t for t in self._times if t.opens_at or t.closes_at), self.assignment)
        return min(
            filter(None, (closes_at and closes_at + self.extra, sitting.ended_at)), default=None
        )

    @property
    def is_excused(self) -> bool:
        return bool(self.adjustment and self.adjustment.is_excused)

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

    def has_opened(self, now: datetime) -> bool:
        return self.opens_at is None or self.opens_at <= now

    def has_closed(self, now: datetime) -> bool:
        # A pause puts the closing time back by its own length when it ends.
        return self.closes_at is not None and self.closes_at <= (self.assignment.paused_at or now)

    def why_shut(self, now: datetime) -> str:
        """Why nothing can be started now, or nothing if it can."""
        if self.assignment.course.is_archived:
            return "This class is archived."
        if not self.has_opened(now):
            return "This has not opened yet."
        if self.has_closed(now):
            return "This has closed."
        return "The instructor has paused this exam." if self.assignment.paused_at else ""


class ClassTerms:
    """Any student's terms in any of some assignments, from three queries at most."""

    def __init__(
        self, assignments: Iterable[Assignment], among: Collection[int] | None = None
    ) -> None:
        listed = list(assignments)
        students = Q() if among is None else Q(user__in=among)
        own = Adjustment.objects.filter(students, assignment__in=listed)
        self.adjustments = {(each.user_id, each.assignment_id): each for each in own}
        places = Membership.objects.filter(students, course__in={a.course_id for a in listed})
        unusual = places.exclude(section="", extra_percent=0)
        rows = unusual.values_list("user_id", "course_id", "section", "extra_percent")
        self._places = {(user, course): (section, extra) for user, course, section, extra in rows}
        times = SectionTimes.objects.filter(assignment__in=listed) if self._places else ()
        self._sections = {(each.section, each.assignment_id): each for each in times}

    def of(self, user_id: int, assignment: Assignment) -> Terms:
        section, extra_percent = self._places.get((user_id, assignment.course_id), ("", 0))
        own = self.adjustments.get((user_id, assignment.pk))
        return Terms(assignment, own, self._sections.get((section, assignment.pk)), extra_percent)


def terms_for(student: User, assignment: Assignment) -> Terms:
    return ClassTerms([assignment], [student.pk]).of(student.pk, assignment)
