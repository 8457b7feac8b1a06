"""A locking table as a file to download."""

from django.http import Http404, HttpResponse

from railtrainer.materials.frames.models import OwnFrame
from railtrainer.web.downloads import csv_download, excel_download
from simulators.lever_frame.interlocking.notation import HEADINGS, Form, rows


def export_frame(frame: OwnFrame, form: Form, kind: str) -> HttpResponse:
    """`form` is British or American, and `kind` is the ending of the file's name."""
    download = {"csv": csv_download, "xlsx": excel_download}.get(kind)
    if download is None or form not in HEADINGS:
        raise Http404
    return download(frame.name, [HEADINGS[form], *rows(frame.table, form)])
