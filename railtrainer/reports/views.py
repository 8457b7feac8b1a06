"""The home page, and an assignment's page."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.models import Role, User
from railtrainer.assignments.interventions import faults_for
from railtrainer.courses.access import assignment_for, assignments_of, courses_of
from railtrainer.courses.models import Assignment, Status
from railtrainer.exercises.access import entries, lesson_named
from railtrainer.reports.course_progress import course_progress
from railtrainer.reports.wall import tiles
from railtrainer.runs.standing import Standing, Standings, standing_of


def page_or_part(request: HttpRequest, name: str, context: dict[str, Any]) -> HttpResponse:
    """The whole page, or only its live part when htmx asks again."""
    part = getattr(request, "htmx", False)
    return render(request, f"{name}_live.html" if part else f"{name}.html", context)


def home(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    all_set = Standings(assignments_of(user, Role.STUDENT), [user.pk])
    standings = [all_set.of(user.pk, each, as_student=True) for each in all_set.assignments]
    standings.sort(key=_soonest_first)
    courses = course_progress(user)
    context = {
        "taught": courses_of(user, Role.INSTRUCTOR).order_by("is_archived", "name"),
        "attended": courses_of(user, Role.STUDENT),
        "invitations": user.memberships.filter(status=Status.INVITED).select_related("course"),
        "to_do": [each for each in standings if each.is_to_do],
        "done": [each for each in standings if not each.is_to_do],
        "courses": courses,
        "next_course": next((each for each in courses if each.next_effort), None),
    }
    return render(request, "reports/home.html", context)


def _soonest_first(standing: Standing) -> tuple[bool, Any]:
    ends_at = standing.terms.due_at or standing.terms.closes_at
    return ends_at is None, ends_at or standing.assignment.created_at


def assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """For its instructors, the live wall; for a student, the way in."""
    user = signed_in(request)
    if user.is_instructor and (
        taught := assignments_of(user, Role.INSTRUCTOR).filter(pk=assignment_id).first()
    ):
        return _wall(request, taught)
    return _way_in(request, user, assignment_for(user, Role.STUDENT, assignment_id))


def _wall(request: HttpRequest, found: Assignment) -> HttpResponse:
    wall = tiles(found)
    context = {
        "course": found.course,
        "assignment": found,
        "tiles": wall,
        "connected": sum(tile.state == "working" for tile in wall),
        "need_a_look": sum(bool(tile.warning) for tile in wall),
        "is_started": found.runs.filter(user__stands_in_for=None).exists,
        "faults": lambda: faults_for(found),
    }
    return page_or_part(request, "reports/wall", context)


def _way_in(request: HttpRequest, user: User, found: Assignment) -> HttpResponse:
    standing = standing_of(user, found, as_student=True)
    known = entries(task.exercise_id for task in standing.tasks)
    deadline = standing.terms.deadline(standing.now)
    in_exam = found.is_exam and bool(standing.open_runs)
    context = {
        "assignment": found,
        "standing": standing,
        "tasks": [
            {
                "task": task,
                "summary": known[task.exercise_id].summary,
                "lesson": lesson_named(user, known[task.exercise_id].lesson_id),
                "open_run": next((r for r in standing.open_runs if r.task_id == task.pk), None),
                "may_start": standing.has_attempts_left(task),
                "used": standing.attempts_used(task),
            }
            for task in standing.tasks
        ],
        "shut": standing.terms.why_shut(standing.now),
        "in_exam": in_exam,
        "shows_marks": not standing.is_hidden and not in_exam,
        "allowed_s": max((deadline - standing.now).total_seconds(), 0) if deadline else None,
    }
    return render(request, "reports/assignment.html", context)
