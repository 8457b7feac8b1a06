"""An instructor's page about a class's platform: its roster, and each grade on its way there."""

from typing import Any

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from railtrainer.accounts.access import signed_in
from railtrainer.courses.access import students_of, taught_course
from railtrainer.grades.progress import ClassProgress
from railtrainer.jobs.requests import as_job
from railtrainer.lti.connection import PlatformError
from railtrainer.lti.deliveries import NO_GRADE, grade_to_send
from railtrainer.lti.models import Link, PlatformCourse
from railtrainer.lti.rosters import read_roster
from railtrainer.lti.sending import send_again


@as_job("Reading the platform's roster", when_posted="read_roster")
def class_platform(request: HttpRequest, course_id: int) -> HttpResponse:
    course = taught_course(signed_in(request), course_id)
    all_linked = list(course.platform_courses.select_related("platform"))
    if request.method == "POST":
        for linked in all_linked:
            if str(linked.pk) == request.POST.get("linked"):
                _act(request, linked)
        return redirect(request.get_full_path())
    is_due = Q(deliveries__due_at__isnull=False)
    links = list(
        Link.objects.filter(platform_course__course=course)
        .select_related("assignment", "platform_course")
        .annotate(
            sent=Count("deliveries", filter=~is_due),
            waiting=Count("deliveries", filter=is_due),
            failing=Count("deliveries", filter=is_due & Q(deliveries__failures__gt=0)),
        )
        .order_by("assignment", "pk")
    )
    shown = next((each for each in links if str(each.pk) == request.GET.get("link")), None)
    context = {
        "course": course,
        "all_linked": all_linked,
        "links": links,
        "unlinked": course.assignments.exclude(pk__in=[each.assignment_id for each in links]),
        "shown": shown,
        "states": _states(shown) if shown else [],
    }
    return render(request, "lti/class.html", context)


def _act(request: HttpRequest, linked: PlatformCourse) -> None:
    if "read_roster" in request.POST and linked.roster_url and linked.platform.is_active:
        try:
            messages.success(request, f"The roster was read. {read_roster(linked)}")
        except PlatformError as error:
            messages.error(request, f"The roster could not be read, so nothing changed. {error}")
    elif "send_again" in request.POST:
        send_again(linked.links.all())
        messages.success(request, "All released grades will be sent again in a moment.")
    for each in linked.course.assignments.all() if "add_column" in request.POST else ():
        if str(each.pk) == request.POST.get("assignment"):
            linked.links.get_or_create(assignment=each, makes_column=True)
            messages.success(request, f"“{each}” gets a column when its first grade is sent.")


def _states(link: Link) -> list[dict[str, Any]]:
    """For each student: the grade for the platform, and how far it has come."""
    present = link.platform_course.participants.filter(has_left=False)
    participants = dict(present.values_list("identity__owner", "pk"))
    deliveries = {each.participant_id: each for each in link.deliveries.all()}
    all_progress, rows = ClassProgress([link.assignment]), []
    for place in students_of(link.assignment.course):
        progress = all_progress.of(place.user_id, link.assignment)
        delivery, wanted = (
            deliveries.get(participants.get(place.user_id, 0)),
            grade_to_send(progress),
        )
        is_queued = delivery is not None and (delivery.score, delivery.comment) == wanted
        if place.user_id not in participants:
            state = "absent"
        elif delivery and is_queued and not delivery.due_at:
            state = "sent"
        elif wanted == NO_GRADE and not delivery:
            state = "none"
        elif progress.why_marks_are_hidden:
            state = "hidden"
        else:
            state = "failing" if delivery and is_queued and delivery.failures else "waiting"
        rows.append({"place": place, "state": state, "delivery": delivery, "grade": wanted})
    return rows
