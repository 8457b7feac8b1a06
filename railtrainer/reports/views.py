from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.models import Role
from railtrainer.courses.access import assignment_for, assignments_of, courses_of, taught_course
from railtrainer.courses.models import Assignment
from railtrainer.downloads import csv_download
from railtrainer.reports.interruptions import interruptions
from railtrainer.reports.progress import Standing, class_progress, student_progress
from railtrainer.runs.access import readable_run
from railtrainer.runs.journal import rebuild
from railtrainer.runs.models import EntryKind, RunMode


def home(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    standings = student_progress(user)
    context = {
        "taught": courses_of(user, Role.INSTRUCTOR),
        "attended": courses_of(user, Role.STUDENT),
        "to_do": [each for each in standings if each.is_to_do],
        "done": [each for each in standings if not each.is_to_do],
    }
    return render(request, "reports/home.html", context)


def dashboard(request: HttpRequest, course_id: int) -> HttpResponse:
    course = taught_course(signed_in(request), course_id)
    assignments = list(course.assignments.all())
    context = {
        "course": course,
        "assignments": assignments,
        "rows": class_progress(course, assignments),
        "join_url": request.build_absolute_uri(reverse("join")),
        "is_local": request.get_host().startswith(("127.", "localhost", "[::1]")),
    }
    return _page_or_part(request, "reports/dashboard", context)


def assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """For its instructors, every student's attempts; for a student, the way in."""
    user = signed_in(request)
    if taught := assignments_of(user, Role.INSTRUCTOR).filter(pk=assignment_id).first():
        return _attempts(request, taught)
    found = assignment_for(user, Role.STUDENT, assignment_id)
    now = timezone.now()
    deadline = found.deadline_for(now)
    context = {
        "assignment": found,
        "standing": Standing(list(found.runs.filter(user=user).order_by("started_at")), found),
        "allowed_s": max((deadline - now).total_seconds(), 0) if deadline else None,
    }
    return render(request, "reports/assignment.html", context)


def debrief(request: HttpRequest, run_id: UUID) -> HttpResponse:
    user = signed_in(request)
    run = readable_run(user, run_id)
    is_own = run.user_id == user.pk
    if is_own and not run.finished_at:
        return redirect("run", run.pk)
    if run.mode == RunMode.FREE:
        return redirect("library")
    notes = list(run.journal.exclude(kind__in=[EntryKind.ACTION, EntryKind.PACE]))
    context = {
        "run": run,
        "is_own": is_own,
        "zone": run.assignment.course.time_zone if run.assignment else None,
        "hints": sum(entry.kind == EntryKind.HINT for entry in notes),
        "was_shown": any(entry.kind == EntryKind.DEMONSTRATION for entry in notes),
        "interruptions": interruptions(notes),
    }
    return render(request, "reports/debrief.html", context)


def record(request: HttpRequest, run_id: UUID, name: str) -> HttpResponse:
    """A table that the equipment itself keeps, such as an event recorder's."""
    run = readable_run(signed_in(request), run_id)
    rows = rebuild(run, list(run.journal.all())).core.records().get(name)
    if rows is None:
        raise Http404
    return csv_download(name, rows)


def _attempts(request: HttpRequest, found: Assignment) -> HttpResponse:
    rows = class_progress(found.course, [found])
    context = {
        "assignment": found,
        "entry": Standing([], found).entry,
        "rows": rows,
        "is_started": any(row.standings[0].runs for row in rows),
    }
    return _page_or_part(request, "reports/attempts", context)


def _page_or_part(request: HttpRequest, name: str, context: dict[str, Any]) -> HttpResponse:
    """The whole page, or only its table when htmx asks again."""
    part = getattr(request, "htmx", False)
    return render(request, f"{name}_table.html" if part else f"{name}.html", context)
