"""Removing someone, making sign-in slips, and viewing a class as a student."""

from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import sign_in, signed_in
from railtrainer.accounts.models import Role
from railtrainer.courses.access import member_of, student_in, students_of, taught_course
from railtrainer.courses.models import Status
from railtrainer.teaching.people import SLIP_VALID_FOR, issue_slips, set_status
from railtrainer.teaching.stand_in import fresh_stand_in


@require_POST
def change_place(request: HttpRequest, course_id: int, user_id: int) -> HttpResponse:
    """Remove someone, or put a student back. Whoever made the class cannot be removed."""
    user = signed_in(request)
    course = taught_course(user, course_id)
    place = member_of(course, user_id)
    if place == course.members.filter(role=Role.INSTRUCTOR).earliest("pk"):
        raise Http404
    if place.status == Status.INVITED:
        place.delete()
    else:
        status = Status.ACTIVE if "restore" in request.POST else Status.REMOVED
        set_status(place=place, status=status, by=user)
    return redirect("home") if user_id == user.pk else redirect("people", course.pk)


@require_POST
def slips(request: HttpRequest, course_id: int, user_id: int | None = None) -> HttpResponse:
    """Slips for everyone who has no password yet, or a reset for one student."""
    user = signed_in(request)
    course = taught_course(user, course_id)
    if user_id is None:
        places = [each for each in students_of(course) if not each.user.has_usable_password()]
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


@require_POST
@transaction.atomic
def view_as_student(request: HttpRequest, course_id: int) -> HttpResponse:
    user = signed_in(request)
    sign_in(request, fresh_stand_in(course=taught_course(user, course_id), instructor=user))
    request.session["instructor_hash"] = user.get_session_auth_hash()
    return redirect("home")


@require_POST
def leave_student_view(request: HttpRequest) -> HttpResponse:
    stand_in = signed_in(request)
    owner = stand_in.stands_in_for
    # A password changed since must end this way back in, as it ends every other session.
    if not owner or request.session.get("instructor_hash") != owner.get_session_auth_hash():
        raise Http404
    sign_in(request, owner)
    return redirect("dashboard", stand_in.memberships.get().course_id)
