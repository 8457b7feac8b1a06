from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.models import Role
from railtrainer.courses.access import assignment_for
from railtrainer.exercises.catalogue import catalogue
from railtrainer.exercises.markup import render_markdown
from railtrainer.runs import attempts
from railtrainer.runs.access import own_run
from railtrainer.runs.models import Run, RunMode
from simulators.grading.exercise import read_exercise

P = ParamSpec("P")
View = Callable[Concatenate[HttpRequest, P], HttpResponse]


def explains_refusal_to_start(view: View[P]) -> View[P]:
    @wraps(view)
    def explaining(request: HttpRequest, /, *args: P.args, **kwargs: P.kwargs) -> HttpResponse:
        try:
            return view(request, *args, **kwargs)
        except attempts.CannotStartError as error:
            messages.error(request, str(error))
            return redirect("home")

    return explaining


def workbench(run: Run, *, demonstrating: bool = False) -> dict[str, Any]:
    """What a page needs to show a run's panel."""
    exercise = read_exercise(run.document, run.seed)
    return {
        "run": run,
        "mode": "demonstration" if demonstrating else run.mode,
        "socket": f"/ws/runs/{run.pk}/{'demonstration/' if demonstrating else ''}",
        "simulator": exercise.simulator,
        "panel_template": f"panels/{exercise.simulator}.html",
        "panel_script": f"panels/{exercise.simulator}/panel.js",
        "panel_style": f"panels/{exercise.simulator}/panel.css",
        "brief": render_markdown(exercise.brief),
        "related_lesson": None if run.is_exam else catalogue().lessons.get(exercise.lesson or ""),
        "can_demonstrate": run.mode == RunMode.PRACTICE and bool(exercise.solution),
    }


@require_POST
@explains_refusal_to_start
def start_assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    student = signed_in(request)
    assignment = assignment_for(student, Role.STUDENT, assignment_id)
    return redirect("run", attempts.start_assigned(student=student, assignment=assignment).pk)


@require_POST
@explains_refusal_to_start
def start_exercise(request: HttpRequest, exercise_id: str) -> HttpResponse:
    entry = catalogue().exercises.get(exercise_id)
    if entry is None:
        raise Http404
    run = attempts.start_practice(user=signed_in(request), entry=entry)
    return redirect("run", run.pk)


@require_POST
@explains_refusal_to_start
def again(request: HttpRequest, run_id: UUID) -> HttpResponse:
    fresh = attempts.start_again(run=own_run(signed_in(request), run_id))
    lesson_id = request.POST.get("lesson", "")
    if lesson_id in catalogue().lessons:
        return redirect(reverse("lesson", args=[lesson_id]))
    return redirect("run", fresh.pk)


def work(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = own_run(signed_in(request), run_id)
    if run.finished_at:
        return redirect("debrief", run.pk)
    return render(request, "runs/work.html", workbench(run))


def demonstration(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = own_run(signed_in(request), run_id)
    context = workbench(run, demonstrating=True)
    if not context["can_demonstrate"]:
        raise Http404
    return render(request, "runs/work.html", context)
