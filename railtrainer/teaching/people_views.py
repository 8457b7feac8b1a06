"""Changing who is in a class and what it knows of them, and making sign-in slips."""

import re

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.courses import names
from railtrainer.courses.access import (
    founder_of,
    member_of,
    roll,
    sections_of,
    student_in,
    students_of,
    taught_course,
)
from railtrainer.courses.models import Status
from railtrainer.courses.people_views import waiting_for_slips
from railtrainer.grades.overrides import adjust
from railtrainer.grades.progress import ClassProgress
from railtrainer.runs.models import Run
from railtrainer.teaching.forms import DetailsForm
from railtrainer.teaching.merging import closes_its_account, merge_students
from railtrainer.teaching.people import SLIP_VALID_FOR, change_details, issue_slips, set_status
from railtrainer.web.errors import NotNowError
from simulators.kernel.words import counted


@require_POST
def change_place(request: HttpRequest, course_id: int, user_id: int) -> HttpResponse:
    """Remove someone, or put a student back. Whoever made the class cannot be removed."""
    user = signed_in(request)
    course = taught_course(user, course_id)
    place = member_of(course, user_id)
    if place == founder_of(course):
        raise Http404
    if place.status == Status.INVITED:
        place.delete()
    else:
        status = Status.ACTIVE if "restore" in request.POST else Status.REMOVED
        set_status(place=place, status=status, by=user)
    return redirect("home") if user_id == user.pk else redirect("people", course.pk)


@require_POST
def slips(request: HttpRequest, course_id: int, user_id: int | None = None) -> HttpResponse:
    """Slips for those who have neither a password nor a slip, or a reset for one student."""
    user = signed_in(request)
    course = taught_course(user, course_id)
    if user_id is None:
        places, holders = waiting_for_slips(course, list(students_of(course)))
        places += holders if "replace" in request.POST else []
    else:
        places = [student_in(course, user_id)]
        if not places[0].can_be_reset:
            raise Http404
    context = {
        "course": course,
        "slips": issue_slips(places=places, by=user),
        "url": request.build_absolute_uri(reverse("use_slip")),
        "days": SLIP_VALID_FOR.days,
    }
    return render(request, "courses/slips.html", context)


def details(request: HttpRequest, course_id: int, user_id: int) -> HttpResponse:
    user = signed_in(request)
    course = taught_course(user, course_id)
    place = student_in(course, user_id)
    all_progress = ClassProgress(course.assignments.filter(is_draft=False), [user_id])
    missed = [a for a in all_progress.assignments if all_progress.of(user_id, a).state == "missed"]
    if "excuse" in request.POST:
        reason = request.POST.get("reason", "").strip()[:500]
        for each in missed:
            adjust(assignment=each, student=place.user, by=user, reason=reason, is_excused=True)
        messages.success(
            request, f"{place.name} is excused from {counted(len(missed), 'assignment')}."
        )
        return redirect("student_details", course.pk, user_id)
    form = DetailsForm(request.POST or None, initial=vars(place))
    if form.is_valid():
        change_details(places=[place], by=user, **form.changes())
        messages.success(request, f"The details of {form.cleaned_data['name']} are saved.")
        return redirect("people", course.pk)
    others = roll(course).exclude(pk=place.pk).exclude(status=Status.INVITED)
    context = {
        "course": course,
        "place": place,
        "form": form,
        "sections": sections_of(course),
        "missed": missed,
        "others": sorted(others, key=lambda each: not names.are_alike(each.name, place.name)),
    }
    return render(request, "courses/details.html", context)


@require_POST
def put_in_section(request: HttpRequest, course_id: int) -> HttpResponse:
    user = signed_in(request)
    course = taught_course(user, course_id)
    ticked, section = set(request.POST.getlist("student")), request.POST.get("section", "").strip()
    places = [place for place in roll(course) if str(place.user_id) in ticked]
    if not places or len(section) > 200:
        messages.error(request, "Tick the students first, and give a name of up to 200 characters.")
    else:
        change_details(places=places, by=user, section=section)
        where = f"in {section}" if section else "in no section"
        messages.success(request, f"{counted(len(places), 'student')} put {where}.")
    return redirect("people", course.pk)


def merge(request: HttpRequest, course_id: int, user_id: int) -> HttpResponse:
    """The page shows both accounts, and asks which one to keep."""
    user = signed_in(request)
    course = taught_course(user, course_id)
    other_id = request.GET.get("with", "")
    if not re.fullmatch(r"[0-9]{1,18}", other_id) or int(other_id) == user_id:
        messages.error(request, "Choose the other account first.")
        return redirect("student_details", course.pk, user_id)
    pair = [student_in(course, user_id), student_in(course, int(other_id))]
    for keep, other in (pair, reversed(pair)):
        if request.POST.get("keep") == str(keep.user_id):
            try:
                merge_students(keep=keep, other=other, by=user)
            except NotNowError as error:
                messages.error(request, str(error))
                break
            messages.success(request, f"{keep.name} now signs in as {keep.user.username} only.")
            return redirect("people", course.pk)
    runs = Run.objects.filter(assignment__course=course, is_untouched=False)
    accounts = [(p, runs.filter(user=p.user_id).count(), closes_its_account(p)) for p in pair]
    return render(request, "courses/merge.html", {"course": course, "accounts": accounts})
