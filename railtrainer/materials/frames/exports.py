"""A locking table or a track plan as a file to download."""

from typing import Any

import msgspec
import tomli_w
from django.http import Http404, HttpResponse

from railtrainer.materials.frames.models import OwnFrame
from railtrainer.web.downloads import csv_download, download, excel_download
from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.frames.plan_file import PlanFile, plan_file_of
from simulators.lever_frame.interlocking.notation import HEADINGS, rows

PLAN_HEADER = """\
# A track plan for a lever frame in Railtrainer. You can change it in any text editor.
# A spot is [x, y] in metres. x grows to the right, and y grows downwards.
format = 1
"""


def export_frame(frame: OwnFrame, form: str, kind: str) -> HttpResponse:
    """`form` is british, american or plan, and `kind` is the ending of the file's name."""
    if (form, kind) == ("plan", "toml"):
        if plan := plan_file_of(FRAMES[frame.plan]) if frame.built_in_plan else frame.plan_file:
            name = f"{frame.name} track plan.toml"
            return download(name, plan_as_toml(plan).encode(), "application/toml")
        raise Http404
    write = {"csv": csv_download, "xlsx": excel_download}.get(kind)
    known = next((each for each in HEADINGS if each == form), None)
    if write is None or known is None:
        raise Http404
    return write(frame.name, [HEADINGS[known], *rows(frame.table, known)])


def plan_as_toml(plan: PlanFile) -> str:
    """One line for each thing on the plan. tomli_w would put each number on a line of its own."""
    lists = _given(plan)
    lines = [f"title_at = {_inline(lists.pop('title_at', plan.title_at))}"]
    for name, entries in lists.items():
        lines += ["", f"{name} = [", *(f"  {_inline(entry)}," for entry in entries), "]"]
    return PLAN_HEADER + "\n".join(lines) + "\n"


def _given(struct: msgspec.Struct) -> dict[str, Any]:
    values = ((field, getattr(struct, field.name)) for field in msgspec.structs.fields(struct))
    return {field.name: value for field, value in values if value != field.default}


def _inline(value: object) -> str:
    if isinstance(value, msgspec.Struct):
        return "{ " + ", ".join(f"{k} = {_inline(v)}" for k, v in _given(value).items()) + " }"
    if isinstance(value, tuple):
        return f"[{', '.join(map(_inline, value))}]"
    return tomli_w.dumps({"value": value}).removeprefix("value = ").rstrip("\n")
