"""The only ways to fetch a run for a user. Anyone else gets 404."""

from uuid import UUID

from django.http import Http404
from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import Role, User
from railtrainer.assignments.access import assignments_of
from railtrainer.courses.access import STAFF
from railtrainer.courses.models import Membership, Status
from railtrainer.runs.attempt_record import attempt_record
from railtrainer.runs.closures import check_is_not_sitting, check_run_is_open
from railtrainer.runs.models import Run, RunMode, SharedRun
from simulators.grading.exercise import WHOLE, read_exercise
from simulators.grading.sharing import places_in


def _has_place(user: User, run: Run, *roles: Role) -> bool:
    places = Membership.objects.filter(user=user, role__in=roles, status=Status.ACTIVE)
    return bool(run.assignment_id) and places.filter(course__assignments=run.assignment_id).exists()


def _as_its_student(user: User, run: Run) -> Run:
    """A student who is removed from a class no longer reaches its runs."""
    if run.mode == RunMode.SHARED:
        raise Http404
    if run.user_id != user.pk or (run.assignment_id and not _has_place(user, run, Role.STUDENT)):
        raise Http404
    check_run_is_open(user, run)
    return run


def own_run(user: User, run_id: UUID) -> Run:
    return _as_its_student(user, get_object_or_404(Run, pk=run_id))


def taught_run(user: User, run_id: UUID) -> Run:
    """A run in a class where the user is an instructor or an assistant."""
    run = get_object_or_404(Run, pk=run_id)
    if not _has_place(user, run, *STAFF):
        raise Http404
    return run


def taught_shared_run(user: User, run_id: UUID) -> SharedRun:
    """A shared run in a class where the user is an instructor or an assistant."""
    taught = SharedRun.objects.filter(task__assignment__in=assignments_of(user, *STAFF))
    shared = get_object_or_404(taught.select_related("run", "task__assignment__course"), pk=run_id)
    check_is_not_sitting(user)
    return shared


def readable_run(user: User, run_id: UUID) -> Run:
    """The user's own run, or one made for an assignment in a class that they teach."""
    run = get_object_or_404(Run, pk=run_id)
    if run.user_id == user.pk or not _has_place(user, run, *STAFF):
        return _as_its_student(user, run)
    check_is_not_sitting(user)
    return run


def why_results_are_hidden(user: User, run: Run) -> str:
    """Why this user may not yet see the run's marks or its replay, or nothing if they may."""
    if run.user_id != user.pk or run.assignment is None:
        return ""
    return attempt_record(user, run.assignment).why_marks_are_hidden


def places_of(run: Run) -> list[str]:
    """In a shared run's addresses, 0 is the overview and each place has the next number."""
    return [WHOLE, *places_in(read_exercise(run.document, run.seed))]


def place_numbered(run: Run, number: int) -> str:
    places = places_of(run)
    if number >= len(places):
        raise Http404
    return places[number]
