"""Making a class, joining it, and its settings."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import instructor, sign_in, signed_in
from railtrainer.accounts.codes import tidied
from railtrainer.accounts.forms import NewAccountForm
from railtrainer.accounts.guessing import Guesser, TooManyGuessesError
from railtrainer.accounts.models import Role, User
from railtrainer.courses.access import founder_of, invitation_to, taught_course
from railtrainer.courses.forms import CodeForm, CourseForm, CourseSettingsForm
from railtrainer.courses.membership import create_course, enrol
from railtrainer.courses.models import Course, Status, new_code


def new_course(request: HttpRequest) -> HttpResponse:
    user = instructor(request)
    form = CourseForm(request.POST or None)
    if form.is_valid():
        return redirect("dashboard", create_course(instructor=user, **form.cleaned_data).pk)
    return render(request, "courses/new_course.html", {"form": form})


def course_settings(request: HttpRequest, course_id: int) -> HttpResponse:
    course = taught_course(signed_in(request), course_id)
    courses = Course.objects.filter(pk=course.pk)
    if "new_code" in request.POST:
        courses.update(code=new_code())
        messages.success(request, "The class has a new code. The old one no longer works.")
        return redirect("dashboard", course.pk)
    form = CourseSettingsForm(request.POST or None, initial=vars(course))
    if form.is_valid():
        courses.update(**form.changes())
        messages.success(request, "The class's settings are saved.")
        return redirect("dashboard", course.pk)
    context = {"form": form, "course": course, "founder": founder_of(course)}
    return render(request, "courses/settings.html", context)


@login_not_required
def join(request: HttpRequest) -> HttpResponse:
    """Join a class by its code. Someone who is not signed in makes an account as they do."""
    user = request.user if isinstance(request.user, User) else None
    if user and user.stands_in_for_id:
        raise Http404
    code = CodeForm(request.POST or None, initial={"code": request.GET.get("code", "")})
    account = None if user else NewAccountForm(request.POST or None)
    course = _course_with(request, code) if code.is_valid() else None
    if course and course.is_enrolment_closed and not course.members.filter(user=user).exists():
        code.add_error("code", "This class takes no new students. Ask its instructor to add you.")
        course = None
    if course and account and account.is_valid() and (user := account.create(Role.STUDENT)):
        sign_in(request, user)
    if course and user:
        if enrol(course=course, student=user, is_home=bool(account)).status == Status.ACTIVE:
            messages.success(request, f"You are in {course}.")
            return redirect("home")
        code.add_error("code", "You were removed from this class. Its instructor can put you back.")
    return render(request, "courses/join.html", {"code": code, "account": account})


@require_POST
def answer_invitation(request: HttpRequest, course_id: int) -> HttpResponse:
    user = signed_in(request)
    place = invitation_to(user, course_id)
    if "accept" in request.POST:
        enrol(course=place.course, student=user)
    else:
        place.delete()
    return redirect("home")


def _course_with(request: HttpRequest, form: CodeForm) -> Course | None:
    courses = Course.objects.filter(code=tidied(form.cleaned_data["code"]), is_archived=False)
    try:
        if course := Guesser(request, "class").attempt(courses.first):
            return course
        form.add_error("code", "No class has that code. Check it with your instructor.")
    except TooManyGuessesError as error:
        form.add_error("code", str(error))
    return None
