"""Work on a whole class: assigning a course, copying it for another term, and deleting it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from railtrainer.accounts.access import signed_in
from railtrainer.courses.access import founded_course, students_of, taught_course
from railtrainer.exercises.catalogue import catalogue
from railtrainer.jobs.requests import as_job
from railtrainer.runs.models import Run
from railtrainer.teaching.erasing import accounts_only_for, delete_course
from railtrainer.teaching.forms import ConfirmationForm, CopyForm
from railtrainer.teaching.next_term import copy_course, first_day
from railtrainer.teaching.whole_course import WholeCourseForm, assign_units, units_of
from simulators.kernel.words import counted


def assign_course(request: HttpRequest, course_id: int) -> HttpResponse:
    course = taught_course(signed_in(request), course_id)
    with timezone.override(course.time_zone):
        form = WholeCourseForm(request.POST or None)
        if not form.is_valid():
            context = {
                "course": course,
                "form": form,
                "shelves": catalogue().shelves,
                "lessons": request.POST.getlist("lessons"),
                "exercises": request.POST.getlist("exercises"),
            }
            return render(request, "assignments/whole_course.html", context)
    terms = dict(form.cleaned_data)
    units = units_of(terms.pop("lessons"), terms.pop("exercises"), terms.pop("grouping"))
    made = assign_units(course=course, units=units, **terms)
    messages.success(request, f"You have made {counted(len(made), 'assignment')}.")
    return redirect("dashboard", course.pk)


def copy(request: HttpRequest, course_id: int) -> HttpResponse:
    user = signed_in(request)
    course = taught_course(user, course_id)
    began, form = first_day(course), CopyForm(request.POST or None)
    if began is None:
        del form.fields["first_day"]
    if not form.is_valid():
        return render(
            request, "courses/copy.html", {"course": course, "form": form, "began": began}
        )
    options = dict(form.cleaned_data)
    days_later = (options.pop("first_day") - began).days if began else 0
    made = copy_course(course=course, by=user, days_later=days_later, **options)
    messages.success(request, "This is the new class. Check its dates, and then add its students.")
    return redirect("dashboard", made.pk)


@as_job("Deleting a class", when_posted="confirmation")
def delete(request: HttpRequest, course_id: int) -> HttpResponse:
    user = signed_in(request)
    course = founded_course(user, course_id)
    form = ConfirmationForm(course.name, request.POST or None)
    if form.is_valid():
        delete_course(course=course, by=user, with_accounts="with_accounts" in request.POST)
        messages.success(request, f"“{course}” is deleted.")
        return redirect("home")
    context = {
        "course": course,
        "form": form,
        "students": students_of(course).count(),
        "runs": Run.objects.filter(assignment__course=course).count(),
        "accounts": accounts_only_for(course).count(),
    }
    return render(request, "courses/delete.html", context)
