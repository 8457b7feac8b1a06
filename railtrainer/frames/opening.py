"""Opening a run on a user's frame."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from railtrainer.frames.documents import Document
from railtrainer.frames.models import OwnFrame
from railtrainer.runs.attempts import CannotStartError, start_unassigned


def open_run(request: HttpRequest, frame: OwnFrame, document: Document) -> HttpResponse:
    try:
        return redirect("run", start_unassigned(user=frame.owner, document=document).pk)
    except CannotStartError as error:
        return back_to(request, frame, str(error))


def back_to(request: HttpRequest, frame: OwnFrame, problem: str) -> HttpResponse:
    messages.error(request, problem)
    return redirect("frame", frame.pk)
