"""A class's people: the list of its students and staff, and invitations to join the staff."""

from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.codes import unspent
from railtrainer.accounts.invitations import VALID_FOR, new_link_token
from railtrainer.accounts.models import Role, Slip, User
from railtrainer.accounts.views import create_instructor
from railtrainer.courses import membership
from railtrainer.courses.access import STAFF, founder_of, roll, sections_of, taught_course
from railtrainer.courses.audit import new_entry
from railtrainer.courses.class_lists import ListFilter
from railtrainer.courses.models import Course, Membership, Status, TeachingInvitation


def people(request: HttpRequest, course_id: int) -> HttpResponse:
    course = taught_course(signed_in(request), course_id)
    everyone, shown = list(roll(course)), ListFilter.asked(request.GET)
    places = shown.applied(everyone)
    never_had_one, have_one = waiting_for_slips(course, everyone)
    context = {
        "course": course,
        "filter": shown,
        "sections": sections_of(course),
        "total": sum(place.status != Status.REMOVED for place in everyone),
        "places": [place for place in places if place.status != Status.REMOVED],
        "removed": [place for place in places if place.status == Status.REMOVED],
        "need_slips": len(never_had_one),
        "have_slips": {place.user_id for place in have_one},
        "instructors": course.members.filter(role__in=STAFF, status=Status.ACTIVE).order_by("pk"),
        "founder": founder_of(course),
    }
    return render(request, "courses/people.html", context)


def waiting_for_slips(
    course: Course, places: list[Membership]
) -> tuple[list[Membership], list[Membership]]:
    """The students with no password: those who need a slip, and those whose slip still works."""
    slips = Slip.objects.filter(user__memberships__course=course, expires_at__gt=timezone.now())
    holders = set(slips.values_list("user_id", flat=True))
    waiting = [p for p in places if p.can_be_reset and not p.user.has_usable_password()]
    return (
        [place for place in waiting if place.user_id not in holders],
        [place for place in waiting if place.user_id in holders],
    )


@require_POST
def invite_colleague(request: HttpRequest, course_id: int) -> HttpResponse:
    user = signed_in(request)
    course = taught_course(user, course_id)
    role = Role.ASSISTANT if "assistant" in request.POST else Role.INSTRUCTOR
    token = new_link_token(TeachingInvitation, course=course, role=role, issued_by=user)
    url = request.build_absolute_uri(reverse("teach", args=[token]))
    context = {"course": course, "url": url, "days": VALID_FOR.days, "role": role}
    return render(request, "courses/invited.html", context)


@login_not_required
def teach(request: HttpRequest, token: str) -> HttpResponse:
    invitations = unspent(TeachingInvitation, token)
    invitation = invitations.select_related("course").first()
    if invitation is None:
        return render(request, "accounts/link_used.html", status=404)
    course, role = invitation.course, Role(invitation.role)
    context = {"invited_to": course, "as_assistant": role == Role.ASSISTANT}

    def take_place(user: User) -> HttpResponse:
        membership.add_instructor(course=course, instructor=user, role=role)
        new_entry(f"{role}_joined", course=course, by=user).save()
        return redirect("dashboard", course.pk)

    if not isinstance(request.user, User):
        # An assistant's account cannot make classes of its own.
        account = Role.STUDENT if role == Role.ASSISTANT else Role.INSTRUCTOR
        return create_instructor(request, invitations, take_place, role=account, **context)
    problem = _why_cannot_accept(request.user, course, role)
    if request.method == "POST" and not problem:
        with transaction.atomic():
            if invitations.delete()[0]:
                return take_place(request.user)
    return render(request, "courses/teach.html", context | {"problem": problem})


def _why_cannot_accept(user: User, course: Course, role: Role) -> str:
    place = course.members.filter(user=user).first()
    if place and place.status == Status.ACTIVE and place.role in (role, Role.INSTRUCTOR):
        return "You are already on the staff of this class. This link is for someone else."
    is_its_student = place is not None and place.role == Role.STUDENT
    if (
        is_its_student
        or user.stands_in_for_id
        or (role == Role.INSTRUCTOR and not user.is_instructor)
    ):
        return "You are signed in as a student. Sign out, and open this link again."
    return ""
