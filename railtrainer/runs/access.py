"""The only ways to fetch a run for a user. Anyone else gets 404."""

from uuid import UUID

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from railtrainer.accounts.models import Role, User
from railtrainer.courses.access import assignments_of, courses_of
from railtrainer.courses.models import Assignment
from railtrainer.runs.models import Run, RunMode
from railtrainer.runs.standing import standing_of


class NotNowError(Exception):
    """The user may have this, but not at present. The message tells them why."""


def _runs() -> QuerySet[Run]:
    return Run.objects.select_related("user", "assignment__course")


def _own(user: User) -> Q:
    """A student who is removed from a class no longer reaches its runs."""
    in_class = Q(assignment=None) | Q(assignment__course__in=courses_of(user, Role.STUDENT))
    return Q(user=user) & in_class


def _taught(user: User) -> Q:
    return Q(assignment__course__in=courses_of(user, Role.INSTRUCTOR))


def own_run(user: User, run_id: UUID) -> Run:
    run = get_object_or_404(_runs(), _own(user), pk=run_id)
    if run.mode == RunMode.PRACTICE:
        check_practice_is_open(user, run.exercise_id)
    return run


def taught_run(user: User, run_id: UUID) -> Run:
    return get_object_or_404(_runs(), _taught(user), pk=run_id)


def readable_run(user: User, run_id: UUID) -> Run:
    """The user's own run, or one made for an assignment in a class that they teach."""
    run = get_object_or_404(_runs(), _own(user) | _taught(user), pk=run_id)
    if run.user_id == user.pk and run.mode == RunMode.PRACTICE:
        check_practice_is_open(user, run.exercise_id)
    return run


def why_results_are_hidden(user: User, run: Run) -> str:
    """Why this user may not yet see the run's marks or its replay, or nothing if they may."""
    if run.user_id != user.pk or run.assignment is None:
        return ""
    if run.assignment.hides_results:
        return "Your instructor will release the results."
    if run.is_exam and run.assignment.runs.filter(user=user, finished_at=None).exists():
        return "The marks are shown when you have finished the whole exam."
    return ""


def check_practice_is_open(user: User, exercise_id: str) -> None:
    now = timezone.now()
    exams: QuerySet[Assignment] = assignments_of(user, Role.STUDENT).filter(
        closes_practice=True, tasks__exercise_id=exercise_id, course__is_archived=False
    )
    for exam in exams:
        if exam.has_opened(now) and not standing_of(user, exam).terms.has_closed(now):
            raise NotNowError(f"Practice on this exercise is closed while “{exam}” is open.")
