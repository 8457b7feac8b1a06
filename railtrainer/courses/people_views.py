"""A class's people: its roster and its co-instructors."""

from collections import Counter

import msgspec
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core import signing
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.codes import unspent
from railtrainer.accounts.invitations import VALID_FOR, new_link_token
from railtrainer.accounts.models import Role, User
from railtrainer.accounts.views import create_instructor
from railtrainer.courses import membership
from railtrainer.courses.access import roll, taught_course
from railtrainer.courses.audit import new_entry
from railtrainer.courses.enrolment import import_roster, plan_import
from railtrainer.courses.forms import RosterForm
from railtrainer.courses.models import Status, TeachingInvitation
from railtrainer.imports.roster.reader import Student


def people(request: HttpRequest, course_id: int) -> HttpResponse:
    course = taught_course(signed_in(request), course_id)
    places = list(roll(course))
    instructors = course.members.filter(role=Role.INSTRUCTOR, status=Status.ACTIVE).order_by("pk")
    context = {
        "course": course,
        "places": [place for place in places if place.status != Status.REMOVED],
        "removed": [place for place in places if place.status == Status.REMOVED],
        "need_slips": sum(p.can_be_reset and not p.user.has_usable_password() for p in places),
        "instructors": instructors,
    }
    return render(request, "courses/people.html", context)


def roster(request: HttpRequest, course_id: int) -> HttpResponse:
    """The preview stores nothing: it carries the rows, signed, to the form that confirms it."""
    user = signed_in(request)
    course = taught_course(user, course_id)
    salt = f"roster {course.pk}"
    if "rows" in request.POST:
        try:
            students = msgspec.convert(
                signing.loads(request.POST["rows"], salt=salt), list[Student]
            )
        except signing.BadSignature:
            messages.error(request, "That preview was damaged on its way. Nothing was imported.")
            return redirect("roster", course.pk)
        done = Counter(p.outcome for p in import_roster(course=course, by=user, students=students))
        messages.success(
            request,
            f"{done['new'] + done['known']} added, {done['invited']} invited, "
            f"{done['present']} already on the roster.",
        )
        return redirect("people", course.pk)
    form = RosterForm(request.POST, request.FILES) if request.method == "POST" else RosterForm()
    if not form.is_valid():
        return render(request, "courses/roster.html", {"course": course, "form": form})
    plan = plan_import(course=course, by=user, students=form.roster.students)
    skipped = [(s.row, s.text, s.reason) for s in form.roster.skipped]
    skipped += [(p.student.row, p.student.name, p.note) for p in plan if p.outcome == "skipped"]
    context = {
        "course": course,
        "plan": [each for each in plan if each.outcome != "skipped"],
        "skipped": sorted(skipped),
        "warnings": form.roster.warnings,
        "rows": signing.dumps(msgspec.to_builtins(form.roster.students), salt=salt, compress=True),
    }
    return render(request, "courses/roster_preview.html", context)


@require_POST
def invite_colleague(request: HttpRequest, course_id: int) -> HttpResponse:
    course = taught_course(signed_in(request), course_id)
    path = reverse("teach", args=[new_link_token(TeachingInvitation, course=course)])
    context = {"course": course, "url": request.build_absolute_uri(path), "days": VALID_FOR.days}
    return render(request, "courses/invited.html", context)


@login_not_required
def teach(request: HttpRequest, token: str) -> HttpResponse:
    invitations = unspent(TeachingInvitation, token)
    invitation = invitations.select_related("course").first()
    if invitation is None:
        return render(request, "accounts/link_used.html", status=404)
    course = invitation.course

    def take_place(user: User) -> HttpResponse:
        membership.add_instructor(course=course, instructor=user)
        new_entry("instructor_joined", course=course, by=user).save()
        return redirect("dashboard", course.pk)

    if not isinstance(request.user, User):
        return create_instructor(request, invitations, take_place, invited_to=course)
    if request.method == "POST" and request.user.is_instructor:
        with transaction.atomic():
            if invitations.delete()[0]:
                return take_place(request.user)
    return render(request, "courses/teach.html", {"invited_to": course})
