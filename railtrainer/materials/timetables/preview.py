"""The two forms of an import: one shows the file's trains, and the other stores them."""

from typing import Any

import msgspec
from django import forms
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.imports.timetable.gtfs.reader import ChoiceNeededError, ImportedFeed
from railtrainer.materials.access import own_file
from railtrainer.materials.forms import PreviewForm, StoringForm, UploadField
from railtrainer.materials.timetables.kind import TIMETABLE_KIND
from railtrainer.materials.timetables.models import Timetable
from railtrainer.materials.timetables.storing import append_trains, create_timetable
from railtrainer.materials.timetables.train_rows import trains_context
from railtrainer.materials.uploads import first_warnings, read_upload
from simulators.kernel.words import counted
from simulators.station.trains.timetable import Train, Trains


class UploadForm(PreviewForm):
    """A feed's file stays in the browser's form, and is sent again with the station and date."""

    file = UploadField()
    station = forms.CharField(required=False, max_length=500)
    date = forms.CharField(required=False, max_length=40)

    def preview(self) -> dict[str, Any]:
        upload, station, day = (self.cleaned_data[name] for name in ("file", "station", "date"))
        try:
            imported = read_upload(TIMETABLE_KIND, upload, station, day)
        except ChoiceNeededError as choice:
            today = timezone.now().date()
            day = day or str(today if choice.first <= today <= choice.last else choice.first)
            return {"feed": choice, "station": station, "date": day, "error": station and choice}
        shown = trains_context(imported.trains) | {
            "name": (imported.title or upload.name.rsplit(".", 1)[0])[:80],
            "warnings": first_warnings(imported.warnings),
            "trains": msgspec.json.encode(imported.trains).decode(),
        }
        if isinstance(imported, ImportedFeed):
            shown |= {"feed": imported, "station": imported.station, "date": day}
        return shown


class PreviewedForm(StoringForm):
    """The preview carries its trains, so that nothing is stored until they are accepted."""

    name = forms.CharField(max_length=80, required=False)
    into = forms.IntegerField(required=False)
    trains = forms.CharField()

    def clean_trains(self) -> tuple[Train, ...]:
        try:
            trains: tuple[Train, ...] = msgspec.json.decode(
                self.cleaned_data["trains"], type=Trains
            )
        except (msgspec.DecodeError, RecursionError):
            raise forms.ValidationError("The preview was damaged. Choose the file again.") from None
        return trains

    def store(self, owner: User) -> Timetable:
        name, into, trains = (self.cleaned_data[name] for name in ("name", "into", "trains"))
        if not into:
            return create_timetable(owner=owner, name=name or "Timetable", trains=trains)
        timetable = own_file(TIMETABLE_KIND, owner, into)
        append_trains(timetable=timetable, trains=trains)
        return timetable

    def success_message(self) -> str:
        return f"Imported {counted(len(self.cleaned_data['trains']), 'train')}."
