"""Exporting and erasing one person's data."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.models import Role, User
from railtrainer.courses.access import courses_of, student_in, taught_course
from railtrainer.jobs.requests import as_job
from railtrainer.teaching.erasing import erase_person, why_cannot_erase
from railtrainer.teaching.forms import ConfirmationForm
from railtrainer.teaching.personal_data import personal_data_download

NOT_YOURS = (
    "This account was made for another class, or is in a class that you do not teach. "
    "Ask the owner of this installation to erase it."
)


@as_job("Exporting your data")
def own_data(request: HttpRequest) -> HttpResponse:
    return personal_data_download(signed_in(request), is_own=True)


@as_job("Exporting a student's data")
def student_data(request: HttpRequest, course_id: int, user_id: int) -> HttpResponse:
    course = taught_course(signed_in(request), course_id)
    return personal_data_download(student_in(course, user_id).user, course=course)


@as_job("Erasing a student's data", when_posted="confirmation")
def erase_student(request: HttpRequest, course_id: int, user_id: int) -> HttpResponse:
    user = signed_in(request)
    course = taught_course(user, course_id)
    place = student_in(course, user_id)
    elsewhere = place.user.memberships.exclude(course__in=courses_of(user, Role.INSTRUCTOR))
    is_theirs = place.is_home and not place.user.is_instructor and not elsewhere.exists()
    context = {"course": course, "problem": "" if is_theirs else NOT_YOURS}
    return erasing_page(request, place.user, context) or redirect("people", course.pk)


def erasing_page(
    request: HttpRequest, person: User, context: dict[str, Any]
) -> HttpResponse | None:
    """The page that asks, or nothing once the person has been erased."""
    problem = context.get("problem") or why_cannot_erase(person)
    form = ConfirmationForm(person.username, request.POST or None)
    if not problem and form.is_valid():
        name = person.name
        erase_person(user=person, by=signed_in(request))
        messages.success(request, f"The data of {name} is erased.")
        return None
    shown = {"person": person, "form": form, "problem": problem, "runs": person.runs.count()}
    return render(request, "courses/erase.html", context | shown)
