"""Picking lessons, exercises and assignments for a platform's course."""

from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment, Mode
from railtrainer.assignments.setting import create_assignment
from railtrainer.courses.access import teaches
from railtrainer.courses.models import Course
from railtrainer.exercises.access import entries, exercise_choices, lesson_choices, lesson_named
from railtrainer.exercises.catalogue import Lesson
from railtrainer.lti.access import own_launch, recent_launches
from railtrainer.lti.claims import is_true
from railtrainer.lti.framing import frameable_page, public_url, refusal
from railtrainer.lti.launches import claims_of
from railtrainer.lti.links import linked_course
from railtrainer.lti.models import Launch
from railtrainer.lti.picking import signed_reply

Groups = list[tuple[str, list[tuple[str, str]]]]


def pick(request: HttpRequest, launch_id: str) -> HttpResponse:
    user, launch = signed_in(request), own_launch(request, launch_id)
    claims = claims_of(launch)
    linked = linked_course(launch.platform, claims)
    if not (claims.picking and linked and teaches(user, linked.course)):
        raise Http404
    groups = _choices(user, linked.course)
    ticked = set(request.POST.getlist("picked"))
    chosen = [value for _, choices in groups for value, _ in choices if value in ticked]
    takes_many = is_true(claims.picking.accept_multiple, by_default=False)
    if chosen or "nothing" in request.POST:
        chosen = [] if "nothing" in request.POST else chosen if takes_many else chosen[:1]
        with transaction.atomic():
            # A second click must not make the assignments again.
            launch = Launch.objects.select_for_update().get(pk=launch.pk)
            launch.reply = launch.reply or signed_reply(
                linked=linked,
                claims=claims,
                picked=[_made(user, linked.course, each) for each in chosen],
                url=public_url(request, "lti_launch"),
            )
            launch.save(update_fields=["reply"])
    if launch.reply:
        return render(request, "lti/picked.html") if launch.frame else _reply_page(launch)
    context = {"course": linked.course, "groups": groups, "takes_many": takes_many}
    return render(request, "lti/pick.html", context)


@login_not_required
def frame_state(request: HttpRequest, frame: str) -> HttpResponse:
    """For the frame that a launch began in. The platform takes a reply only from that frame."""
    launch = recent_launches().filter(frame=frame).exclude(user=None).order_by("made_at").last()
    is_picking = launch is None or claims_of(launch).picking is not None
    state = "picked" if launch and launch.reply else "waiting" if is_picking else "opened"
    return JsonResponse({"state": state})


@login_not_required
def frame_reply(request: HttpRequest, frame: str) -> HttpResponse:
    launch = recent_launches().filter(frame=frame).exclude(reply="").order_by("made_at").last()
    return _reply_page(launch) if launch else refusal("Nothing has been picked here.", 404)


def _reply_page(launch: Launch) -> HttpResponse:
    asked = claims_of(launch).picking
    assert asked
    return frameable_page("reply", {"url": asked.deep_link_return_url, "reply": launch.reply})


def _choices(user: User, course: Course) -> Groups:
    assignments = [
        (f"assignment:{each.pk}", f"{each} ({'draft' if each.is_draft else each.mode})")
        for each in course.assignments.all()
    ]
    groups: Groups = [(f"Assignments of {course}", assignments)] if assignments else []
    for kind, offered in (("lesson", lesson_choices(user)), ("exercise", exercise_choices(user))):
        groups += [
            (f"{title}: {kind}s", [(f"{kind}:{name}", words) for name, words in choices])
            for title, choices in offered
        ]
    return groups


def _made(user: User, course: Course, value: str) -> Lesson | Assignment:
    """An exercise becomes a practice assignment, so that it has a grade."""
    kind, _, name = value.partition(":")
    if kind == "assignment":
        return course.assignments.get(pk=name)
    if kind == "lesson" and (lesson := lesson_named(user, name)):
        return lesson
    entry = entries([name])[name]
    return create_assignment(
        course=course, tasks=[(entry, 1)], title=entry.title, mode=Mode.PRACTICE
    )
