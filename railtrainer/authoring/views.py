"""An instructor's own exercises."""

import secrets
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.text import slugify
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from railtrainer.accounts.access import instructor
from railtrainer.assignments.models import Task
from railtrainer.authoring import exchange, recording
from railtrainer.authoring.drafts import (
    cancel_trial,
    create_draft,
    is_on_trial,
    save_draft,
    start_publishing,
)
from railtrainer.authoring.editor import Editor
from railtrainer.exercises.access import (
    authored_exercise,
    exercise_choices,
    free_play_choices,
    playable,
)
from railtrainer.exercises.kinship import origin_of
from railtrainer.exercises.models import OwnExercise
from railtrainer.imports.reading.sheets import check_size
from railtrainer.imports.uploads import mapping_context
from railtrainer.jobs.requests import as_job
from railtrainer.runs.access import own_run
from railtrainer.runs.attempts import keep_trial_run, start_unassigned
from railtrainer.runs.models import RunMode
from railtrainer.web.downloads import download
from simulators.grading.remarking import Journal
from simulators.kernel.errors import InputError


def _own(request: HttpRequest, exercise_id: str) -> OwnExercise:
    return authored_exercise(instructor(request), exercise_id)


def workshop(request: HttpRequest) -> HttpResponse:
    user = instructor(request)
    context = {
        "exercises": user.own_exercises.order_by("-changed_at"),
        "lessons": user.own_lessons.defer("markdown"),
        "graded": exercise_choices(user),
        "free": free_play_choices(),
    }
    return render(request, "authoring/workshop.html", context)


@require_POST
def new_exercise(request: HttpRequest) -> HttpResponse:
    """From a file, from a copy of another exercise, or from a recording on one's scenario."""
    user = instructor(request)
    document: dict[str, Any]
    try:
        if "file" in request.FILES:
            return _import(request, request.FILES["file"])
        if stage := request.POST.get("record"):
            document = recording.stage_from(playable(user, stage), secrets.randbits(31))
            run = start_unassigned(user=user, document=document, mode=RunMode.RECORDING)
            return redirect("run", run.pk)
        if not (original := request.POST.get("copy")):
            raise InputError("Choose an exercise or a file first.")
        entry = playable(user, original)
        document = entry.document | {"title": f"{entry.title:.110} (copy)"}
        made = create_draft(owner=user, document=document, origin=origin_of(entry.id))
        return redirect("own_exercise", made.pk)
    except InputError as error:
        messages.error(request, f"Nothing was stored. {error}")
        return redirect("workshop")


def _import(request: HttpRequest, upload: Any) -> HttpResponse:
    """On the page, a file whose encoding is a guess is shown before it is stored."""
    by_htmx = getattr(request, "htmx", False)
    context: dict[str, Any] = {}
    try:
        check_size(upload.size or 0)
        outcome = exchange.read_exercise_file(upload.read(), request.POST)
        context = mapping_context(outcome, request.POST)
        document, warnings = outcome.result()
        is_in_doubt = warnings or request.POST.get("map_encoding")
        if by_htmx and is_in_doubt and "accept" not in request.POST:
            shown = {"document": document, "warnings": warnings}
            return render(request, "authoring/import_preview.html", context | shown)
        made = create_draft(owner=instructor(request), document=document)
    except InputError as error:
        if not by_htmx:
            raise
        return render(request, "authoring/import_preview.html", context | {"error": str(error)})
    page = reverse("own_exercise", args=[made.pk])
    if by_htmx:
        return HttpResponseClientRedirect(page)
    for warning in warnings:
        messages.warning(request, warning)
    return redirect(page)


def recorded(request: HttpRequest, run_id: UUID) -> HttpResponse:
    """Where a recording ends up. Its draft is made once, however often this is opened."""
    user = instructor(request)
    run = own_run(user, run_id)
    if run.mode != RunMode.RECORDING or not run.finished_at:
        raise Http404
    exercise = OwnExercise(id=f"own-{run.pk.hex}", owner=user)
    try:
        if not user.own_exercises.filter(pk=exercise.pk).exists():
            save_draft(exercise=exercise, document=recording.exercise_from(run))
    except InputError as error:
        messages.error(request, str(error))
        return redirect("workshop")
    return redirect("own_exercise", exercise.pk)


def own_exercise(request: HttpRequest, exercise_id: str) -> HttpResponse:
    exercise = _own(request, exercise_id)
    do = request.POST.get("do")
    is_saving = "basics-title" in request.POST
    editor = Editor(exercise.owner, exercise.draft, request.POST if is_saving else None)
    problem = ""
    if is_saving:
        problem = _save(request, exercise, editor)
    if request.method == "POST" and not problem:
        if do == "try":
            return redirect(
                "run", start_unassigned(user=exercise.owner, document=exercise.draft).pk
            )
        if do == "publish":
            start_publishing(exercise=exercise)
        if do == "cancel":
            cancel_trial(exercise=exercise)
        return redirect("own_exercise", exercise.pk)
    context = {"exercise": exercise, "on_trial": is_on_trial(exercise), "problem": problem}
    if getattr(request, "htmx", False):
        return render(request, "authoring/status.html", context)
    return render(request, "authoring/exercise.html", context | {"editor": editor})


def _save(request: HttpRequest, exercise: OwnExercise, editor: Editor) -> str:
    """Save the editor's form, or say why not."""
    # The form numbers its items, so it makes sense only on the draft that it was drawn from.
    if request.POST.get("changed_at") != exercise.changed_at.isoformat():
        return "This exercise was changed in another tab. Check the form, then save again."
    if not editor.is_valid():
        return "Nothing was saved. Correct the fields that are marked."
    try:
        if (document := editor.edited()) != exercise.draft:
            save_draft(exercise=exercise, document=document)
    except InputError as error:
        return str(error)
    return ""


@require_POST
def trial_run(request: HttpRequest, exercise_id: str) -> HttpResponse:
    """Show one of the runs that the draft's trial found."""
    exercise = _own(request, exercise_id)
    numbered = {str(number): each for number, each in enumerate(exercise.trial_runs)}
    found = numbered.get(request.POST.get("run", ""), {})
    if "actions" not in found or request.POST.get("changed_at") != exercise.changed_at.isoformat():
        messages.error(request, "The exercise has changed since that trial. Test it again.")
        return redirect("own_exercise", exercise.pk)
    journal = Journal(exercise.draft, found["seed"], True, found["actions"], found["until_ms"])
    messages.info(request, found["text"])
    return redirect("debrief", keep_trial_run(user=exercise.owner, journal=journal).pk)


@as_job("Exporting an exercise")
def export_exercise(request: HttpRequest, exercise_id: str) -> HttpResponse:
    exercise = _own(request, exercise_id)
    name = f"{slugify(exercise.title) or 'exercise'}.toml"
    return download(name, exchange.exported(exercise.draft), "application/toml")


@require_POST
def delete_exercise(request: HttpRequest, exercise_id: str) -> HttpResponse:
    exercise = _own(request, exercise_id)
    if Task.objects.filter(exercise_id=exercise.pk).exists():
        messages.error(request, f"“{exercise}” cannot be deleted, because it is assigned.")
    else:
        cancel_trial(exercise=exercise)
        exercise.delete()
    return redirect("workshop")
