"""A lesson's page, which has a free-play run beside its text."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from railtrainer.accounts.access import signed_in
from railtrainer.exercises.access import lesson_named
from railtrainer.exercises.catalogue import catalogue
from railtrainer.exercises.models import Reading
from railtrainer.runs.attempts import start_unassigned
from railtrainer.runs.views import workbench


def lesson(request: HttpRequest, lesson_id: str) -> HttpResponse:
    user = signed_in(request)
    found = lesson_named(user, lesson_id)
    if found is None:
        raise Http404
    Reading.objects.get_or_create(user=user, lesson_id=found.id)
    run = start_unassigned(user=user, document=catalogue().exercises[found.bench].document)
    siblings = next(
        (each.lessons for each in catalogue().shelves if found in each.lessons), [found]
    )
    context = {
        "lesson": found,
        "following": next(iter(siblings[siblings.index(found) + 1 :]), None),
        "exercises": [each for each in catalogue().graded() if each.lesson_id == found.id],
    }
    return render(request, "exercises/lesson.html", workbench(run) | context)
