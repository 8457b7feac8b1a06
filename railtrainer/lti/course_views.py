"""What follows a launch: linking the course to a class, and going to what the link is for."""

from django.contrib import messages
from django.db import IntegrityError, transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.models import Role, User
from railtrainer.courses.access import courses_of
from railtrainer.courses.membership import create_course
from railtrainer.courses.models import Course, Status
from railtrainer.exercises.access import lesson_named
from railtrainer.lti import links, people
from railtrainer.lti.access import own_launch
from railtrainer.lti.claims import Claims, role_in_class
from railtrainer.lti.forms import ClassForm
from railtrainer.lti.framing import refusal
from railtrainer.lti.launches import claims_of
from railtrainer.lti.models import Launch, PlatformCourse
from railtrainer.lti.picking import LESSON
from railtrainer.teaching.next_term import copy_course, first_day

NOT_READY = "Your instructor has not set this up yet. Ask them to open this link once."
LOST_LINK = (
    "This link's assignment has been withdrawn, or it was copied from a class that nobody in this "
    "course teaches. An instructor can pick the link's content again."
)


def arrive(request: HttpRequest, launch_id: str) -> HttpResponse:
    user, launch = signed_in(request), own_launch(request, launch_id)
    claims = claims_of(launch)
    role = role_in_class(claims.roles)
    if claims.context is None or role is None:
        return refusal("Open this from inside a course.") if claims.picking else redirect("home")
    linked = links.linked_course(launch.platform, claims)
    if linked is None:
        return (
            _link_class(request, launch, claims) if role == Role.INSTRUCTOR else refusal(NOT_READY)
        )
    links.note_services(linked, claims)
    if not (identity := people.identity_of(launch.platform.issuer, claims.member)):
        raise Http404
    place = people.admit(linked=linked, identity=identity, member=claims.member, role=role)
    if place.status != Status.ACTIVE:
        return refusal(f"You were removed from “{linked.course}”. Ask its instructor about it.")
    if claims.picking:
        return redirect("lti_pick", launch.pk)
    return _destination(request, user, linked, claims, is_staff=place.role != Role.STUDENT)


def _destination(
    request: HttpRequest, user: User, linked: PlatformCourse, claims: Claims, *, is_staff: bool
) -> HttpResponse:
    usual = redirect("dashboard", linked.course_id) if is_staff else redirect("home")
    if not claims.target:
        return usual
    if claims.target.startswith(LESSON):
        if lesson := lesson_named(user, claims.target.removeprefix(LESSON)):
            return redirect("lesson", lesson.id)
        messages.error(request, "This link's lesson is not available.")
    elif (link := links.link_opened(linked, claims)) is None:
        messages.error(request, LOST_LINK)
    elif not link.assignment.is_draft:
        return redirect("assignment", link.assignment_id)
    elif is_staff:
        messages.warning(request, "This is a draft. Check its dates, and then publish it.")
        return redirect("assignment", link.assignment_id)
    else:
        messages.info(request, "Your instructor has not published this assignment yet.")
    return usual


def _link_class(request: HttpRequest, launch: Launch, claims: Claims) -> HttpResponse:
    assert claims.context
    user = signed_in(request)
    # A class that stands for another course is not offered, so two courses never share grades.
    elsewhere = PlatformCourse.objects.exclude(context_id=str(claims.context.id))
    own = courses_of(user, Role.INSTRUCTOR).filter(is_archived=False)
    own = own.exclude(platform_courses__in=elsewhere)
    original = links.original_class(launch.platform, claims, user)
    form = ClassForm(request.POST or None, claims.course_title, own, original)
    began = first_day(original) if original else None
    if began is None:
        del form.fields["first_day"]
    if not form.is_valid():
        context = {"form": form, "title": claims.course_title, "began": began}
        return render(request, "lti/link_class.html", context)
    data = form.cleaned_data
    try:
        with transaction.atomic():
            people.let_teach(user)
            course: Course
            if original and data["choice"] == "copy":
                days = (data["first_day"] - began).days if began else 0
                course = copy_course(course=original, by=user, name=data["name"], days_later=days)
            elif data["choice"] == "new":
                course = create_course(
                    instructor=user, name=data["name"], time_zone=data["time_zone"]
                )
            else:
                course = own.get(pk=data["choice"])
            links.link_course(platform=launch.platform, claims=claims, course=course, by=user)
    except IntegrityError:
        messages.info(request, "A colleague has just set this course up.")
    return redirect("lti_arrive", launch.pk)
