from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.db.models import ProtectedError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import instructor, sign_in, signed_in
from railtrainer.accounts.forms import NewAccountForm
from railtrainer.accounts.models import Role, User
from railtrainer.courses.access import assignment_for, taught_course
from railtrainer.courses.forms import AssignmentForm, CodeForm, CourseForm
from railtrainer.courses.teaching import create_course, enrol


def new_course(request: HttpRequest) -> HttpResponse:
    user = instructor(request)
    form = CourseForm(request.POST or None)
    if form.is_valid():
        return redirect("dashboard", create_course(instructor=user, **form.cleaned_data).pk)
    return render(request, "courses/new_course.html", {"form": form})


@login_not_required
def join(request: HttpRequest) -> HttpResponse:
    """Join a class by its code. Someone who is not signed in makes an account as they do."""
    user = request.user if isinstance(request.user, User) else None
    code = CodeForm(request.POST or None, initial={"code": request.GET.get("code", "")})
    account = None if user else NewAccountForm(request.POST or None)
    if code.is_valid() and (account is None or account.is_valid()):
        course = code.cleaned_data["code"]
        with transaction.atomic():
            user = account.create(Role.STUDENT) if account else user
            is_new = user is not None and enrol(course=course, student=user)
        if user:
            if account:
                sign_in(request, user)
            messages.success(request, f"You {'have joined' if is_new else 'are in'} {course}.")
            return redirect("home")
    return render(request, "courses/join.html", {"code": code, "account": account})


def assign(request: HttpRequest, course_id: int) -> HttpResponse:
    course = taught_course(signed_in(request), course_id)
    with timezone.override(course.time_zone):
        form = AssignmentForm(signed_in(request), request.POST or None)
        if form.is_valid():
            messages.success(request, f"“{form.create(course)}” is assigned.")
            return redirect("dashboard", course.pk)
        return render(request, "courses/assign.html", {"form": form, "course": course})


@require_POST
def withdraw(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = assignment_for(signed_in(request), Role.INSTRUCTOR, assignment_id)
    try:
        assignment.delete()
    except ProtectedError:
        messages.error(request, f"“{assignment}” stays, because a student has already started it.")
    else:
        messages.success(request, f"“{assignment}” is withdrawn.")
    return redirect("dashboard", assignment.course_id)
