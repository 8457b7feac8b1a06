"""The home page, and an assignment's page."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.models import Role, User
from railtrainer.assignments.access import assignments_of, staffed_assignment
from railtrainer.assignments.models import Assignment
from railtrainer.courses.access import courses_of, sections_of
from railtrainer.courses.class_lists import ListFilter
from railtrainer.courses.models import Status
from railtrainer.exercises.access import entries, lesson_named
from railtrainer.grades.progress import AssignmentProgress, ClassProgress, progress_of
from railtrainer.reports.advice import suggestions_for
from railtrainer.reports.course_progress import course_progress
from railtrainer.reports.wall import tiles
from railtrainer.runs.closures import check_is_not_sitting
from railtrainer.runs.interventions import offers_in_assignment
from railtrainer.runs.models import OpenSeating
from railtrainer.runs.shared_runs import open_seat_of, shareable_tasks
from railtrainer.web.partial_pages import page_or_part


def home(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    all_set = ClassProgress(assignments_of(user, Role.STUDENT), [user.pk])
    all_progress = [all_set.of(user.pk, each, as_student=True) for each in all_set.assignments]
    all_progress.sort(key=_soonest_first)
    courses = course_progress(user)
    # This page is open during an exam, and advice would be help.
    is_sitting = any(each.is_sitting for each in all_progress)
    released = [each.assignment.pk for each in all_progress if not each.why_marks_are_hidden]
    context = {
        "taught": courses_of(user, Role.INSTRUCTOR).order_by("is_archived", "name"),
        "assisted": courses_of(user, Role.ASSISTANT),
        "attended": courses_of(user, Role.STUDENT),
        "invitations": user.memberships.filter(status=Status.INVITED).select_related("course"),
        "to_do": [each for each in all_progress if each.is_to_do],
        "done": [each for each in all_progress if not each.is_to_do],
        "suggestions": [] if is_sitting else suggestions_for(user, released),
        "courses": courses,
        "next_course": next((each for each in courses if each.next_effort), None),
    }
    return render(request, "reports/home.html", context)


def _soonest_first(progress: AssignmentProgress) -> tuple[bool, bool, Any]:
    ends_at = progress.terms.due_at or progress.terms.closes_at
    return not progress.is_sitting, ends_at is None, ends_at or progress.assignment.created_at


def assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """For its instructors, the live wall; for a student, the way in."""
    user = signed_in(request)
    if set_for_them := assignments_of(user, Role.STUDENT).filter(pk=assignment_id).first():
        return _way_in(request, user, set_for_them)
    staffed = staffed_assignment(user, assignment_id)
    check_is_not_sitting(user)
    return _wall(request, staffed)


def _wall(request: HttpRequest, found: Assignment) -> HttpResponse:
    shown = ListFilter.asked(request.GET)
    wall = tiles(found, shown)
    context = {
        "course": found.course,
        "assignment": found,
        "tiles": wall,
        "filter": shown,
        "sections": lambda: sections_of(found.course),
        "every_s": 3,
        "connected": sum(tile.state == "working" for tile in wall),
        "need_a_look": sum(bool(tile.warning) for tile in wall),
        "is_started": found.runs.filter(user__stands_in_for=None).exists,
        "faults": lambda: offers_in_assignment(found),
    }
    return page_or_part(request, "reports/wall", context)


def _way_in(request: HttpRequest, user: User, found: Assignment) -> HttpResponse:
    progress = progress_of(user, found, as_student=True)
    shown = progress.tasks if progress.shows_exercises else []
    known = entries(task.exercise_id for task in shown)
    shared = shareable_tasks(found)
    read = set(user.readings.values_list("lesson_id", flat=True)) if found.lessons else set()
    lessons = filter(None, (lesson_named(user, each) for each in found.lessons))
    context = {
        "assignment": found,
        "progress": progress,
        "lessons": [(each, each.id in read) for each in lessons],
        "tasks": [
            {
                "task": task,
                "summary": known[task.exercise_id].summary,
                "lesson": lesson_named(user, known[task.exercise_id].lesson_id),
                "open_run": next((r for r in progress.open_runs if r.task_id == task.pk), None),
                "seat": task in shared and open_seat_of(user, task),
                "has_seats": task in shared and OpenSeating.objects.filter(task=task).exists(),
                "may_start": not progress.why_cannot_start(task),
            }
            for task in shown
        ],
        "shut": progress.terms.why_shut(progress.now),
        "may_start": not progress.why_cannot_start(progress.tasks[0]),
        "in_exam": progress.is_sitting,
        "shows_marks": not progress.why_marks_are_hidden,
        "allowed_s": progress.time_left_s,
        # An announcement may be about what is in the exam.
        "announcements": found.announcements.all() if shown and found.revision else [],
    }
    return render(request, "reports/assignment.html", context)
