"""Viewing a class as a student, and previewing one assignment."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import sign_in, signed_in
from railtrainer.accounts.models import Role, User
from railtrainer.assignments.access import assignment_for
from railtrainer.courses.access import taught_course
from railtrainer.teaching.stand_in import fresh_stand_in, previewing_stand_in


@require_POST
@transaction.atomic
def view_as_student(request: HttpRequest, course_id: int) -> HttpResponse:
    user = signed_in(request)
    _become(request, fresh_stand_in(course=taught_course(user, course_id), instructor=user))
    return redirect("home")


@require_POST
@transaction.atomic
def preview(request: HttpRequest, assignment_id: int) -> HttpResponse:
    user = signed_in(request)
    assignment = assignment_for(user, Role.INSTRUCTOR, assignment_id)
    _become(request, previewing_stand_in(assignment=assignment, instructor=user))
    code = f" The access code is “{assignment.access_code}”." if assignment.access_code else ""
    messages.info(request, f"This is a preview. It is open for you alone, and is not graded.{code}")
    return redirect("assignment", assignment.pk)


def _become(request: HttpRequest, stand_in: User) -> None:
    instructor_hash = signed_in(request).get_session_auth_hash()
    sign_in(request, stand_in)
    request.session["instructor_hash"] = instructor_hash


@require_POST
def leave_student_view(request: HttpRequest) -> HttpResponse:
    stand_in = signed_in(request)
    owner = stand_in.stands_in_for
    # A password changed since must end this way back in, as it ends every other session.
    if not owner or request.session.get("instructor_hash") != owner.get_session_auth_hash():
        raise Http404
    sign_in(request, owner)
    return redirect("dashboard", stand_in.memberships.get().course_id)
