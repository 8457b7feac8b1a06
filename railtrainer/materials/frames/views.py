"""Showing and editing a frame, and starting one from a copy."""

import json
from typing import get_args
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST
from msgspec.structs import replace

from railtrainer.accounts.access import signed_in
from railtrainer.materials.access import own_file
from railtrainer.materials.frames.forms import EDITED, EditForm
from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.frames.proof_views import analysis_context
from railtrainer.materials.frames.storing import add_frame, change_frame
from railtrainer.materials.views import file_page
from simulators.kernel.errors import InputError
from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.interlocking.notation import HEADINGS, Form, rows
from simulators.lever_frame.interlocking.table import Lever, LeverType, LockingTable

NEW_TABLE = LockingTable(
    (Lever(1, "signal", "Home"), Lever(2, "points", "Points")), (), "New frame"
)
CHANGED_MEANWHILE = (
    "This frame was changed in another window. Your edits are still below: save again to "
    "replace that version with them."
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


def frame(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    found, form = own_file(FRAME_KIND, signed_in(request), frame_id), _form_asked(request)
    context = {
        "form": form,
        "headings": HEADINGS[form],
        "rows": rows(found.table, form),
        "plan_name": FRAMES[found.plan].table.name if found.plan else "",
    }
    return file_page(request, FRAME_KIND, found, analysis_context(found) | context)


def edit(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    found, form = own_file(FRAME_KIND, signed_in(request), frame_id), _form_asked(request)
    grid = [row[: len(EDITED[form])] for row in rows(found.table, form)]
    initial = {
        "name": found.name,
        "plan": found.plan,
        "revision": found.revision,
        "rows": json.dumps(grid),
    }
    posted = request.POST.copy() if request.method == "POST" else None
    editor = EditForm(form, posted, initial=initial)
    if posted is not None and editor.is_valid():
        given = editor.cleaned_data
        table, warnings = given["rows"]
        try:
            if change_frame(
                frame=found,
                revision=given["revision"],
                table=replace(table, name=given["name"]),
                plan=given["plan"],
                warnings=warnings,
            ):
                return redirect(f"{reverse('frame', args=[found.pk])}?form={form}")
            posted["revision"] = str(found.revision)
            editor.add_error(None, CHANGED_MEANWHILE)
        except InputError as error:
            editor.add_error("plan", str(error))
    context = {"frame": found, "editor": editor, "form": form, "types": get_args(LeverType)}
    return render(request, "frames/edit.html", context)


def _form_asked(request: HttpRequest) -> Form:
    return "american" if request.GET.get("form") == "american" else "british"
