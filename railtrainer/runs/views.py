"""The pages that hold a panel, and the buttons that start a run."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.codes import tidied
from railtrainer.accounts.guessing import Guesser, TooManyGuessesError
from railtrainer.accounts.models import Role
from railtrainer.assignments.access import assignment_for
from railtrainer.assignments.models import Assignment, Task
from railtrainer.exercises.access import lesson_named, playable
from railtrainer.exercises.glossary import glossary_for
from railtrainer.exercises.markup import render_markdown
from railtrainer.runs import attempts, shared_runs
from railtrainer.runs.access import own_run
from railtrainer.runs.attempt_record import attempt_record
from railtrainer.runs.models import Run, RunMode
from simulators.grading.exercise import read_exercise


def workbench(run: Run, view: str = "") -> dict[str, Any]:
    """What a page needs to show a run's panel: live, or as a demonstration, replay or watch."""
    exercise = read_exercise(run.document, run.seed)
    # A term's meaning may be the answer to one of an exam's questions.
    glossary = None if run.is_exam else glossary_for(exercise.simulator)
    view_of_socket = view or ("seat" if run.shared_as else "")
    return {
        "run": run,
        # A recording's panel offers what free play does.
        "mode": view_of_socket or (run.mode if run.is_graded else RunMode.FREE),
        "is_viewing": bool(view),
        "socket": f"/ws/runs/{run.pk}/{view_of_socket and f'{view_of_socket}/'}",
        "simulator": exercise.simulator,
        "panel_template": f"panels/{exercise.simulator}.html",
        "panel_script": f"panels/{exercise.simulator}/panel.js",
        "panel_style": f"panels/{exercise.simulator}/panel.css",
        "brief": render_markdown(exercise.brief, glossary),
        "method": "" if run.is_exam and view != "replay" else render_markdown(exercise.method),
        "tests": exercise.rubric.tests if exercise.rubric and not run.is_exam else "",
        "related_lesson": None if run.is_exam or view else lesson_named(run.user, exercise.lesson),
        "can_demonstrate": run.mode == RunMode.PRACTICE and bool(exercise.solution),
    }


@require_POST
def start_assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    student = signed_in(request)
    assignment = assignment_for(student, Role.STUDENT, assignment_id)
    is_running = assignment.runs.filter(user=student, finished_at=None).exists
    if assignment.access_code and not is_running() and (wrong := _wrong_code(request, assignment)):
        messages.error(request, wrong)
        return redirect("assignment", assignment.pk)
    task = task_asked_for(request, assignment)
    run = attempts.start_assigned(student=student, assignment=assignment, task=task)
    return redirect("run", run.pk)


def _wrong_code(request: HttpRequest, assignment: Assignment) -> str:
    typed, wanted = tidied(request.POST.get("access_code", "")), tidied(assignment.access_code)
    try:
        right = Guesser(request, "access").attempt(lambda: constant_time_compare(typed, wanted))
    except TooManyGuessesError as error:
        return str(error)
    return "" if right else "That is not the access code. Ask your instructor for it."


@require_POST
def take_seat(request: HttpRequest, assignment_id: int) -> HttpResponse:
    student = signed_in(request)
    assignment = assignment_for(student, Role.STUDENT, assignment_id)
    task = task_asked_for(request, assignment)
    if task is None:
        return redirect("assignment", assignment.pk)
    return redirect("run", shared_runs.take_seat(student=student, task=task).pk)


def task_asked_for(request: HttpRequest, assignment: Assignment) -> Task | None:
    wanted = request.POST.get("task")
    return (
        next((t for t in assignment.tasks.all() if str(t.pk) == wanted), None) if wanted else None
    )


@require_POST
def start_exercise(request: HttpRequest, exercise_id: str) -> HttpResponse:
    user = signed_in(request)
    return redirect("run", attempts.start_practice(user=user, entry=playable(user, exercise_id)).pk)


@require_POST
def again(request: HttpRequest, run_id: UUID) -> HttpResponse:
    user = signed_in(request)
    fresh = attempts.start_again(run=own_run(user, run_id))
    lesson = lesson_named(user, request.POST.get("lesson"))
    return redirect("lesson", lesson.id) if lesson else redirect("run", fresh.pk)


def work(request: HttpRequest, run_id: UUID) -> HttpResponse:
    user = signed_in(request)
    run = own_run(user, run_id)
    if run.finished_at:
        return redirect("debrief", run.pk)
    sitting = attempt_record(user, run.assignment) if run.is_exam and run.assignment else None
    return render(request, "runs/work.html", workbench(run) | {"sitting": sitting})


def demonstration(request: HttpRequest, run_id: UUID) -> HttpResponse:
    context = workbench(own_run(signed_in(request), run_id), "demonstration")
    if not context["can_demonstrate"]:
        raise Http404
    return render(request, "runs/demonstration.html", context)
