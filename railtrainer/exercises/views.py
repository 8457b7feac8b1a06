from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from railtrainer.accounts.access import signed_in
from railtrainer.exercises.catalogue import catalogue
from railtrainer.exercises.forms import OwnFrameForm
from railtrainer.reports.progress import library_progress
from railtrainer.runs.attempts import start_unassigned
from railtrainer.runs.views import explains_refusal_to_start, workbench

MOST_WARNINGS_SHOWN = 8


def library(request: HttpRequest) -> HttpResponse:
    context = {"shelves": library_progress(signed_in(request))}
    return render(request, "exercises/library.html", context)


@explains_refusal_to_start
def lesson(request: HttpRequest, lesson_id: str) -> HttpResponse:
    found = catalogue().lessons.get(lesson_id)
    if found is None:
        raise Http404
    bench = catalogue().exercises[found.bench]
    run = start_unassigned(user=signed_in(request), document=bench.document)
    siblings = next(shelf.lessons for shelf in catalogue().shelves if found in shelf.lessons)
    context = {
        "lesson": found,
        "following": next(iter(siblings[siblings.index(found) + 1 :]), None),
        "exercises": [each for each in catalogue().graded() if each.lesson_id == found.id],
    }
    return render(request, "exercises/lesson.html", workbench(run) | context)


@explains_refusal_to_start
def own_frame(request: HttpRequest) -> HttpResponse:
    form = OwnFrameForm(request.POST, request.FILES) if request.method == "POST" else OwnFrameForm()
    if form.is_valid():
        document, warnings = form.cleaned_data["table"]
        for warning in warnings[:MOST_WARNINGS_SHOWN]:
            messages.warning(request, warning)
        if warnings[MOST_WARNINGS_SHOWN:]:
            messages.warning(request, f"There are {len(warnings)} warnings in all.")
        run = start_unassigned(user=signed_in(request), document=document)
        return redirect("run", run.pk)
    return render(request, "exercises/own_frame.html", {"form": form})
