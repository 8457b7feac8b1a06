"""Importing a file: a preview first, and nothing stored until that is accepted."""

from datetime import date
from typing import Any

import msgspec
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from railtrainer.accounts.access import signed_in
from railtrainer.imports.timetable.files import import_timetable
from railtrainer.imports.timetable.gtfs.feed import check_feed_size
from railtrainer.imports.timetable.gtfs.reader import ChoiceNeededError, ImportedFeed
from railtrainer.jobs.isolation import OverCapError, run_isolated
from railtrainer.materials.timetables.access import own_timetable
from railtrainer.materials.timetables.editing import append_trains, create_timetable
from railtrainer.materials.timetables.forms import PreviewedForm, UploadForm
from railtrainer.materials.timetables.listing import listing
from simulators.kernel.errors import InputError
from simulators.kernel.words import counted

READING_S, READING_MB = 180, 800


def preview(request: HttpRequest) -> HttpResponse:
    """A feed's file stays in the browser's form, and is sent again with the station and date."""
    context: dict[str, Any] = {"timetables": signed_in(request).timetables.all()}
    if request.method == "POST":
        form = UploadForm(request.POST, request.FILES)
        context |= _read(form.cleaned_data) if form.is_valid() else {"error": _errors(form)}
    name = "preview" if getattr(request, "htmx", False) else "import"
    return render(request, f"timetables/{name}.html", context)


@require_POST
def save(request: HttpRequest) -> HttpResponse:
    user, form = signed_in(request), PreviewedForm(request.POST)
    try:
        if not form.is_valid():
            raise InputError(_errors(form))
        trains, into = form.cleaned_data["trains"], form.cleaned_data["into"]
        if into:
            found = own_timetable(user, into)
            append_trains(timetable=found, trains=trains)
        else:
            name = form.cleaned_data["name"] or "Timetable"
            found = create_timetable(owner=user, name=name, trains=trains)
    except InputError as error:
        return render(request, "timetables/not_saved.html", {"error": error})
    messages.success(request, f"Imported {counted(len(trains), 'train')}.")
    if getattr(request, "htmx", False):
        return HttpResponseClientRedirect(reverse("timetable", args=[found.pk]))
    return redirect("timetable", found.pk)


def _errors(form: UploadForm | PreviewedForm) -> str:
    return " ".join(str(error) for errors in form.errors.values() for error in errors)


def _read(asked: dict[str, Any]) -> dict[str, Any]:
    upload, station, day = asked["file"], asked["station"], asked["date"]
    try:
        check_feed_size(upload.size)
        imported = run_isolated(
            import_timetable, upload.read(), station, day, seconds=READING_S, megabytes=READING_MB
        )
    except ChoiceNeededError as choice:
        today: date = timezone.now().date()
        day = day or str(today if choice.first <= today <= choice.last else choice.first)
        return {"feed": choice, "station": station, "date": day, "error": station and choice}
    except (InputError, OverCapError) as error:
        return {"error": error}
    shown = listing(imported.trains) | {
        "name": (imported.title or upload.name.rsplit(".", 1)[0])[:80],
        "warnings": imported.warnings,
        "trains": msgspec.json.encode(imported.trains).decode(),
    }
    if isinstance(imported, ImportedFeed):
        shown |= {"feed": imported, "station": imported.station, "date": day}
    return shown
