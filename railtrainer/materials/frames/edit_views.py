"""Editing a frame. An edit that began on an older version replaces the newer one only if asked."""

import json
from typing import Any, get_args
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from msgspec.structs import replace

from railtrainer.accounts.access import signed_in
from railtrainer.materials.access import own_file
from railtrainer.materials.frames.forms import EDITED, EditForm
from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.frames.models import OwnFrame
from railtrainer.materials.frames.storing import change_frame, copy_frame
from railtrainer.materials.frames.views import form_asked
from simulators.kernel.errors import InputError
from simulators.lever_frame.interlocking.notation import Form, rows
from simulators.lever_frame.interlocking.table import LeverType, LockingTable

CHANGED_MEANWHILE = (
    "This frame was changed in another window, so nothing was saved. Your edits are still here. "
    "Choose what to do with them at the top of this page."
)


def edit(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    found, form = own_file(FRAME_KIND, signed_in(request), frame_id), form_asked(request)
    initial = {
        "name": found.name,
        "plan": found.plan,
        "revision": found.revision,
        "rows": json.dumps([row[: len(EDITED[form])] for row in rows(found.table, form)]),
    }
    posted = request.POST if request.method == "POST" else None
    editor = EditForm(form, posted, initial=initial, has_own_plan=bool(found.own_plan))
    context = {"frame": found, "editor": editor, "form": form, "types": get_args(LeverType)}
    if editor.is_valid():
        given = editor.cleaned_data
        table, warnings = given["rows"]
        table = replace(table, name=given["name"])
        edited = {"frame": found, "table": table, "plan": given["plan"], "warnings": warnings}
        try:
            if "as_new" in request.POST:
                return _to_page(copy_frame(**edited), form)
            if change_frame(revision=given["revision"], **edited):
                return _to_page(found, form)
        except InputError as error:
            editor.add_error(None if "as_new" in request.POST else "plan", str(error))
        else:
            # The form keeps its old revision, so that saving it again can replace nothing.
            newest = own_file(FRAME_KIND, found.owner, frame_id)
            editor.add_error(None, CHANGED_MEANWHILE)
            context |= {"newest": newest} | _differences(newest, table, given["plan"], form)
    return render(request, "frames/edit.html", context)


def _to_page(stored: OwnFrame, form: Form) -> HttpResponse:
    return redirect(f"{reverse('frame', args=[stored.pk])}?form={form}")


def _differences(newest: OwnFrame, table: LockingTable, plan: str, form: Form) -> dict[str, Any]:
    """What the stored frame has that the edit has not: levers' rows, its name and its plan."""
    theirs, mine = (_rows_by_lever(each, form) for each in (newest.table, table))
    differing = [row for n, some in theirs.items() if some != mine.get(n) for row in some]
    return {
        "headings": EDITED[form],
        "rows": differing,
        "missing": [n for n in mine if n not in theirs],
        "is_renamed": newest.name != table.name,
        "has_other_plan": newest.plan != plan,
    }


def _rows_by_lever(table: LockingTable, form: Form) -> dict[str, list[list[str]]]:
    found: dict[str, list[list[str]]] = {}
    lever = ""
    for row in rows(table, form):
        lever = row[0] or lever
        found.setdefault(lever, []).append(row[: len(EDITED[form])])
    return found
