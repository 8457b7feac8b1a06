"""Previewing an upload, showing a frame, and starting one from a copy."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.materials.access import own_file
from railtrainer.materials.forms import errors_text
from railtrainer.materials.frames.forms import UploadForm
from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.frames.plan_views import plan_context
from railtrainer.materials.frames.proof_views import analysis_context
from railtrainer.materials.frames.storing import add_frame
from railtrainer.materials.uploads import first_warnings
from railtrainer.materials.views import file_page
from simulators.kernel.errors import InputError
from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.interlocking.notation import HEADINGS, Form, rows
from simulators.lever_frame.interlocking.table import Lever, LockingTable

NEW_TABLE = LockingTable(
    (Lever(1, "signal", "Home"), Lever(2, "points", "Points")), (), "New frame"
)


@require_POST
def copy(request: HttpRequest) -> HttpResponse:
    """Start from a built-in frame, or from next to nothing."""
    name = request.POST.get("frame", "")
    if name and name not in FRAMES:
        raise Http404
    table = FRAMES[name].table if name else NEW_TABLE
    try:
        added = add_frame(owner=signed_in(request), table=table, plan=name, warnings=[])
    except InputError as error:
        messages.error(request, str(error))
        return redirect("frames")
    return redirect("frame" if name else "frame_edit", added.pk)


@require_POST
def preview(request: HttpRequest) -> HttpResponse:
    """The upload as it would be stored, and how it was read. It stores nothing."""
    upload = UploadForm(request.POST, request.FILES)
    context = {"kind": FRAME_KIND, "error": errors_text(upload), **upload.mapping}
    if "table" in upload.cleaned_data:
        table, warnings = upload.cleaned_data["table"]
        is_american = any(each.meaning == "when" for each in upload.found.columns)
        context |= table_context(table, "american" if is_american else "british")
        context |= {"table": table, "warnings": first_warnings(warnings)}
    return render(request, "frames/preview.html", context)


def frame(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    found = own_file(FRAME_KIND, signed_in(request), frame_id)
    context = table_context(found.table, form_asked(request)) | analysis_context(found)
    context |= plan_context(found.whole, found.built_in_plan)
    context["plan_name"] = FRAMES[found.plan].table.name if found.built_in_plan else ""
    return file_page(request, FRAME_KIND, found, context)


def table_context(table: LockingTable, form: Form) -> dict[str, Any]:
    """What frames/table.html needs."""
    return {"form": form, "headings": HEADINGS[form], "rows": rows(table, form)}


def form_asked(request: HttpRequest) -> Form:
    return "american" if request.GET.get("form") == "american" else "british"
