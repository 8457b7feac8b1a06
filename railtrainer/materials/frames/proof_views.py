"""A frame's proof, and what comes of it: sequences to watch, and drills."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import instructor, signed_in
from railtrainer.authoring.drafts import create_draft, start_publishing
from railtrainer.jobs.isolation import OverCapError
from railtrainer.materials.frames import documents
from railtrainer.materials.frames.access import own_frame
from railtrainer.materials.frames.analysis import capped
from railtrainer.materials.frames.forms import PairForm
from railtrainer.materials.frames.keeping import (
    BusyError,
    analyse_frame,
    one_proof_at_a_time,
    stored_analysis,
)
from railtrainer.materials.frames.models import OwnFrame
from railtrainer.runs.attempts import start_unassigned
from simulators.kernel.errors import InputError
from simulators.lever_frame.drill import task_text
from simulators.lever_frame.proof.planner import PlannedTask, strokes_to_reverse
from simulators.lever_frame.scenario import LONGEST_SEQUENCE
from simulators.lever_frame.strokes import strokes_text

OUT_OF_DATE = "The frame has changed since that page was shown. Choose again."


def analysis_context(frame: OwnFrame) -> dict[str, Any]:
    analysis = stored_analysis(frame)
    context: dict[str, Any] = {"frame": frame, "analysis": analysis}
    if analysis and analysis.proof:
        context["states"] = f"{analysis.proof.reachable_states:,}"
        context["findings"] = [
            (finding, strokes_text(finding.strokes)) for finding in analysis.proof.findings
        ]
    if analysis and analysis.tasks:
        grades = reversed(
            list(zip(documents.GRADES, documents.graded(analysis.tasks), strict=True))
        )
        grade_of = {task: grade for grade, pool in grades for task in pool}
        context["tasks"] = [
            (task_text(frame.table, task.levers), grade_of[task], len(task.out))
            for task in analysis.tasks
        ]
    return context


@require_POST
def proof(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    frame, busy = own_frame(signed_in(request), frame_id), False
    try:
        if not frame.analysis or "again" in request.POST:
            analyse_frame(frame=frame)
    except BusyError:
        busy = True
    return render(request, "frames/analysis.html", analysis_context(frame) | {"busy": busy})


@require_POST
def together(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    frame = own_frame(signed_in(request), frame_id)
    text, strokes = _together(frame, PairForm(request.POST))
    context = {
        "frame": frame,
        "text": text,
        "strokes": " ".join(map(str, strokes)),
        "words": strokes_text(strokes),
    }
    return render(request, "frames/together.html", context)


@require_POST
def play(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    """Open the frame with a sequence ready: a finding's, or one that reverses two levers."""
    frame = own_frame(signed_in(request), frame_id)
    numbers = {str(lever.number): lever.number for lever in frame.table.levers}
    words = request.POST.get("strokes", "").split()
    if not 0 < len(words) <= LONGEST_SEQUENCE:
        return _back_to(request, frame, f"A sequence has from 1 to {LONGEST_SEQUENCE:,} strokes.")
    if not _is_current(request, frame) or not numbers.keys() >= set(words):
        return _back_to(request, frame, OUT_OF_DATE)
    strokes = tuple(numbers[word] for word in words)
    analysis = stored_analysis(frame)
    findings = analysis.proof.findings if analysis and analysis.proof else []
    said = " ".join(finding.text for finding in findings if finding.strokes == strokes)
    text = said or f"From the frame normal: {strokes_text(strokes)}."
    document = documents.sequence(frame, text, strokes)
    return redirect("run", start_unassigned(user=frame.owner, document=document).pk)


@require_POST
def drill(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    """Practise the task of that index, or with none given, one of each grade."""
    frame = own_frame(signed_in(request), frame_id)
    if not (tasks := _tasks(request, frame)):
        return _back_to(request, frame, OUT_OF_DATE)
    pools = {str(index): [[task]] for index, task in enumerate(tasks)}
    chosen = (pools | {"": documents.graded(tasks)}).get(request.POST.get("task", ""))
    if chosen is None:
        raise Http404
    document = documents.drill(frame, chosen)
    return redirect("run", start_unassigned(user=frame.owner, document=document).pk)


@require_POST
def publish(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    user = instructor(request)
    frame = own_frame(user, frame_id)
    if not (tasks := _tasks(request, frame)):
        return _back_to(request, frame, OUT_OF_DATE)
    try:
        document = documents.drill(frame, documents.graded(tasks))
        exercise = create_draft(owner=user, document=document)
    except InputError as error:
        return _back_to(request, frame, str(error))
    start_publishing(exercise=exercise)
    return redirect("own_exercise", exercise.pk)


def _together(frame: OwnFrame, form: PairForm) -> tuple[str, Sequence[int]]:
    if not form.is_valid():
        return "Give the numbers of two levers.", ()
    one, other = pair = form.cleaned_data["one"], form.cleaned_data["other"]
    for number in pair:
        if all(lever.number != number for lever in frame.table.levers):
            return f"This frame has no lever {number}.", ()
    try:
        with one_proof_at_a_time(frame.owner_id):
            strokes = capped(strokes_to_reverse, frame.table, pair)
    except BusyError:
        return "Another proof of yours is still running. Ask again in a moment.", ()
    except OverCapError as error:
        return f"There is no answer. {error}", ()
    if strokes is None:
        return f"No: {one} and {other} can never be reversed together.", ()
    return f"Yes: {one} and {other} can be reversed together.", strokes


def _is_current(request: HttpRequest, frame: OwnFrame) -> bool:
    return request.POST.get("revision") == str(frame.revision)


def _tasks(request: HttpRequest, frame: OwnFrame) -> list[PlannedTask]:
    analysis = stored_analysis(frame)
    return analysis.tasks if analysis and _is_current(request, frame) else []


def _back_to(request: HttpRequest, frame: OwnFrame, problem: str) -> HttpResponse:
    messages.error(request, problem)
    return redirect("frame", frame.pk)
