"""An instructor's pages about a whole class."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from railtrainer.accounts.access import signed_in
from railtrainer.assignments.access import staffed_assignment
from railtrainer.assignments.models import Assignment
from railtrainer.courses.access import (
    sections_of,
    staffed_course,
    student_in,
    students_of,
    taught_course,
)
from railtrainer.courses.audit import text_of
from railtrainer.courses.class_lists import ListFilter
from railtrainer.courses.models import Course
from railtrainer.exercises.catalogue import catalogue
from railtrainer.grades.gradebook import FORMATS, Gradebook
from railtrainer.grades.progress import ClassProgress
from railtrainer.jobs.requests import as_job
from railtrainer.reports import analysis
from railtrainer.reports.course_progress import course_progress, passes_by_simulator
from railtrainer.web.downloads import csv_download, excel_download
from railtrainer.web.partial_pages import page_or_part

# A larger table takes long enough to make that it is made less often.
MOST_CELLS_FOR_QUICK_REFRESH = 2000


def _listed(request: HttpRequest, course: Course, *only: Assignment) -> dict[str, Any]:
    shown = ListFilter.asked(request.GET)
    book = Gradebook(course, list(only) or None, shown)
    return {
        "course": course,
        "book": book,
        "filter": shown,
        "sections": lambda: sections_of(course),
    }


def dashboard(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staffed_course(signed_in(request), course_id)
    context = _listed(request, course)
    cells = context["book"].size * len(context["book"].assignments)
    context |= {
        "join_url": request.build_absolute_uri(reverse("join")),
        "drafts": course.assignments.filter(is_draft=True),
        "every_s": 3 if cells <= MOST_CELLS_FOR_QUICK_REFRESH else 15,
    }
    return page_or_part(request, "reports/dashboard", context)


def gradebook(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staffed_course(signed_in(request), course_id)
    listed = _listed(request, course)
    book, shelves = listed["book"], catalogue().shelves
    passes = passes_by_simulator(students_of(course).values("user"))
    totals, none = [len(shelf.exercises) for shelf in shelves], [0] * len(shelves)
    heading, keys = book.moodle_keys()
    context = listed | {
        "spreads": [(a, analysis.spread(book.grades(n))) for n, a in enumerate(book.assignments)],
        "shelves": shelves,
        "progress": [
            (row.place, list(zip(passes.get(row.place.user_id, none), totals, strict=True)))
            for row in book.rows
        ],
        "moodle_heading": heading,
        "moodle_leaves_out": keys.count(""),
    }
    return render(request, "reports/gradebook.html", context)


@as_job("Exporting the grades")
def export(request: HttpRequest, course_id: int) -> HttpResponse:
    course = taught_course(signed_in(request), course_id)
    style = request.GET.get("format", "csv")
    if style not in FORMATS:
        raise Http404
    book = Gradebook(course, shown=ListFilter.asked(request.GET))
    rows = book.table(style, zero_unsound="zero_unsound" in request.GET)
    if style == "xlsx":
        return excel_download(f"{course.name} grades", rows)
    name = f"{course.name} grades" + ("" if style == "csv" else f" for {style.title()}")
    return csv_download(name, rows, for_excel=style == "csv")


def result_sheet(request: HttpRequest, course_id: int, user_id: int) -> HttpResponse:
    course = staffed_course(signed_in(request), course_id)
    place = student_in(course, user_id)
    all_progress = ClassProgress(course.assignments.filter(is_draft=False), [place.user_id])
    context = {
        "course": course,
        "place": place,
        "all_progress": [all_progress.of(user_id, each) for each in all_progress.assignments],
        "courses": course_progress(place.user),
    }
    return render(request, "reports/result_sheet.html", context)


def results(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = staffed_assignment(signed_in(request), assignment_id)
    context = _listed(request, assignment.course, assignment)
    context |= {
        "assignment": assignment,
        "spread": analysis.spread(context["book"].grades(0)),
        "misses": analysis.misses(assignment),
    }
    return render(request, "reports/results.html", context)


def audit(request: HttpRequest, course_id: int) -> HttpResponse:
    course = taught_course(signed_in(request), course_id)
    page = Paginator(course.audit.select_related("by", "student"), 200).get_page(
        request.GET.get("page")
    )
    context = {"course": course, "page": page, "entries": [(each, text_of(each)) for each in page]}
    return render(request, "reports/audit.html", context)
