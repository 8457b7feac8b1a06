"""A frame's proof, and whether two of its levers can be reversed together."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.jobs.models import Lane
from railtrainer.jobs.requests import as_job
from railtrainer.materials.access import own_file
from railtrainer.materials.frames import documents
from railtrainer.materials.frames.analysis import try_capped
from railtrainer.materials.frames.forms import PairForm
from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.frames.models import OwnFrame
from railtrainer.materials.frames.proofs import analyse_frame, stored_analysis
from simulators.lever_frame.interlocking.strokes import strokes_text
from simulators.lever_frame.proof.planner import strokes_to_reverse
from simulators.lever_frame.tasks.drill import task_text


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


@as_job("Proving a locking table", Lane.PROOFS)
@require_POST
def proof(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    frame = own_file(FRAME_KIND, signed_in(request), frame_id)
    if not frame.analysis or "again" in request.POST:
        analyse_frame(frame=frame)
    return render(request, "frames/analysis.html", analysis_context(frame))


@as_job("Trying two levers together", Lane.PROOFS)
@require_POST
def together(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    frame = own_file(FRAME_KIND, signed_in(request), frame_id)
    text, strokes = _together(frame, PairForm(request.POST))
    context = {
        "frame": frame,
        "text": text,
        "strokes": " ".join(map(str, strokes)),
        "words": strokes_text(strokes),
    }
    return render(request, "frames/together.html", context)


def _together(frame: OwnFrame, form: PairForm) -> tuple[str, Sequence[int]]:
    if not form.is_valid():
        return "Give the numbers of two levers.", ()
    one, other = pair = form.cleaned_data["one"], form.cleaned_data["other"]
    for number in pair:
        if all(lever.number != number for lever in frame.table.levers):
            return f"This frame has no lever {number}.", ()
    strokes, stopped = try_capped(strokes_to_reverse, frame.table, pair)
    if stopped:
        return f"There is no answer. {stopped}", ()
    if strokes is None:
        return f"No: {one} and {other} can never be reversed together.", ()
    return f"Yes: {one} and {other} can be reversed together.", strokes
