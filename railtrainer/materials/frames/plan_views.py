"""A frame's track plan: showing it, and importing one after a preview."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from railtrainer.accounts.access import signed_in
from railtrainer.imports.locking_table.track_plan import plan_warnings
from railtrainer.materials.access import own_file
from railtrainer.materials.forms import errors_text
from railtrainer.materials.frames.forms import PlanForm
from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.frames.models import OwnFrame
from railtrainer.materials.frames.sketch import sketch_of
from railtrainer.materials.frames.storing import change_track_plan
from railtrainer.materials.uploads import first_warnings
from railtrainer.materials.views import by_htmx, form_for
from simulators.lever_frame.frames import frame_for
from simulators.lever_frame.interlocking.table import LockingTable
from simulators.lever_frame.scenario import WholeFrame

CHANGED_MEANWHILE = (
    "This frame was changed in another window after you opened this page. Look at it as it is "
    "now. If you still want your track plan, choose the file again."
)


def plan_context(table: LockingTable, built_in: str | None = None) -> dict[str, Any]:
    """What frames/sketch.html needs."""
    frame = frame_for(table, built_in)
    return {
        "sketch": frame.plan and sketch_of(frame.plan),
        "trains": [label for label, _ in frame.services],
        "doubts": first_warnings(plan_warnings(table)) if isinstance(table, WholeFrame) else [],
    }


def track_plan(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    """htmx asks for the preview, and the form's own button stores the plan."""
    frame = own_file(FRAME_KIND, signed_in(request), frame_id)
    form = form_for(request, PlanForm, table=frame.table)
    if by_htmx(request):
        return render(request, "frames/plan_preview.html", _preview(frame, form))
    error = ""
    if form.is_valid():
        plan, warnings = form.cleaned_data["file"]
        if change_track_plan(frame=frame, revision=form.cleaned_data["revision"], plan=plan):
            messages.success(request, "The track plan was stored.")
            for warning in warnings:
                messages.warning(request, warning)
            return redirect("frame", frame.pk)
        error = CHANGED_MEANWHILE
    context = {"frame": frame, "error": error or errors_text(form)}
    return render(
        request, "frames/plan.html", context | plan_context(frame.whole, frame.built_in_plan)
    )


def _preview(frame: OwnFrame, form: PlanForm) -> dict[str, Any]:
    if not form.is_valid():
        return form.mapping | {"error": errors_text(form)}
    plan, warnings = form.cleaned_data["file"]
    shown = plan_context(plan.with_table(frame.table))
    return form.mapping | shown | {"frame": frame, "doubts": [*warnings, *shown["doubts"]]}
