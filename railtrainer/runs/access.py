"""The only ways to fetch a run for a user. Anyone else gets 404."""

from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone

from railtrainer.accounts.models import Role, User
from railtrainer.assignments.access import assignments_of
from railtrainer.assignments.models import Assignment
from railtrainer.assignments.terms import terms_for
from railtrainer.courses.models import Membership, Status
from railtrainer.runs.models import Run, RunMode
from railtrainer.web.errors import NotNowError


def _has_place(user: User, run: Run, role: Role) -> bool:
    places = Membership.objects.filter(user=user, role=role, status=Status.ACTIVE)
    return places.filter(course__assignments=run.assignment_id).exists()


def _as_its_student(user: User, run: Run) -> Run:
    """A student who is removed from a class no longer reaches its runs."""
    if run.user_id != user.pk or (run.assignment_id and not _has_place(user, run, Role.STUDENT)):
        raise Http404
    if run.mode == RunMode.PRACTICE:
        check_practice_is_open(user, run.exercise_id)
    return run


def _teaches(user: User, run: Run) -> bool:
    return run.assignment_id is not None and _has_place(user, run, Role.INSTRUCTOR)


def own_run(user: User, run_id: UUID) -> Run:
    return _as_its_student(user, get_object_or_404(Run, pk=run_id))


def taught_run(user: User, run_id: UUID) -> Run:
    run = get_object_or_404(Run, pk=run_id)
    if not _teaches(user, run):
        raise Http404
    return run


def readable_run(user: User, run_id: UUID) -> Run:
    """The user's own run, or one made for an assignment in a class that they teach."""
    run = get_object_or_404(Run, pk=run_id)
    return run if _teaches(user, run) else _as_its_student(user, run)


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
        if exam.has_opened(now) and not terms_for(user, exam).has_closed(now):
            raise NotNowError(f"Practice on this exercise is closed while “{exam}” is open.")
