"""Importing, showing, editing and exporting a user's frames."""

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
from railtrainer.materials.frames import documents
from railtrainer.materials.frames.access import own_frame
from railtrainer.materials.frames.forms import BUILT_IN, EDITED, EditForm, ImportForm
from railtrainer.materials.frames.keeping import add_frame, change_frame
from railtrainer.materials.frames.proof_views import analysis_context
from railtrainer.runs.attempts import start_unassigned
from railtrainer.web.downloads import csv_download, excel_download
from simulators.kernel.errors import InputError
from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.notation import HEADINGS, Form, rows
from simulators.lever_frame.table import Lever, LeverType, LockingTable

NEW_TABLE = LockingTable(
    (Lever(1, "signal", "Home"), Lever(2, "points", "Points")), (), "New frame"
)
CHANGED_MEANWHILE = (
    "This frame was changed in another window. Your edits are still below: save again to "
    "replace that version with them."
)


def frames(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        (table, warnings), plan = form.cleaned_data["table"], form.cleaned_data["plan"]
        try:
            added = add_frame(owner=user, table=table, plan=plan, warnings=warnings)
        except InputError as error:
            form.add_error(None, str(error))
        else:
            return redirect("frame", added.pk)
    kept = user.own_frames.only("name", "changed_at", "owner")
    context = {"form": form, "frames": kept, "built_in": BUILT_IN}
    return render(request, "frames/frames.html", context)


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
    found, form = own_frame(signed_in(request), frame_id), _form_asked(request)
    context = {
        "form": form,
        "headings": HEADINGS[form],
        "rows": rows(found.table, form),
        "plan_name": FRAMES[found.plan].table.name if found.plan else "",
    }
    return render(request, "frames/frame.html", analysis_context(found) | context)


def edit(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    found, form = own_frame(signed_in(request), frame_id), _form_asked(request)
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


@require_POST
def delete(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    found = own_frame(signed_in(request), frame_id)
    found.delete()
    messages.success(request, f"{found.name} has been deleted.")
    return redirect("frames")


def export(request: HttpRequest, frame_id: UUID, form: Form, kind: str) -> HttpResponse:
    found = own_frame(signed_in(request), frame_id)
    download = {"csv": csv_download, "xlsx": excel_download}.get(kind)
    if download is None or form not in HEADINGS:
        raise Http404
    return download(found.name, [HEADINGS[form], *rows(found.table, form)])


@require_POST
def work(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    found = own_frame(signed_in(request), frame_id)
    document = documents.free_play(found)
    return redirect("run", start_unassigned(user=found.owner, document=document).pk)


def _form_asked(request: HttpRequest) -> Form:
    return "american" if request.GET.get("form") == "american" else "british"
