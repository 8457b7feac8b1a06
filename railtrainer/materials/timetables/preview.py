"""The two forms of an import: one shows the file's trains, and the other stores them."""

from dataclasses import replace
from typing import Any

import msgspec
from django import forms
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.imports.reading.mapping import Outcome
from railtrainer.imports.timetable.gtfs.reader import ChoiceNeededError, ImportedFeed
from railtrainer.imports.timetable.reader import Imported, ImportedList
from railtrainer.imports.timetable.stations import StationNeededError
from railtrainer.imports.uploads import mapping_context, read_as_chosen
from railtrainer.materials.access import own_file
from railtrainer.materials.forms import PreviewForm, StoringForm, UploadField
from railtrainer.materials.timetables.kind import TIMETABLE_KIND
from railtrainer.materials.timetables.models import Timetable
from railtrainer.materials.timetables.storing import append_trains, create_timetable
from railtrainer.materials.timetables.train_rows import trains_context
from railtrainer.materials.uploads import first_warnings
from simulators.kernel.errors import InputError
from simulators.kernel.words import counted
from simulators.station.trains.timetable import Train, Trains

OPPOSITE = {"up": "down", "down": "up"}


class UploadForm(PreviewForm):
    """The file stays in the browser's form, and is sent again with each choice about it."""

    file = UploadField()
    station = forms.CharField(required=False, max_length=500)
    date = forms.CharField(required=False, max_length=40)

    def preview(self) -> dict[str, Any]:
        upload, station, day = (self.cleaned_data[name] for name in ("file", "station", "date"))
        TIMETABLE_KIND.check_size(upload.size or 0)
        outcome = read_as_chosen(TIMETABLE_KIND.read, upload.read(), self.data, station, day)
        shown = self._how_it_was_read(outcome) | self._choices(outcome.content or outcome.error)
        imported = outcome.content
        if imported is None:
            is_to_choose = isinstance(outcome.error, StationNeededError) and not station
            return shown | {"error": "" if is_to_choose else str(outcome.error)}
        return (
            shown
            | trains_context(imported.trains)
            | {
                "name": (imported.title or upload.name.rsplit(".", 1)[0])[:80],
                "warnings": first_warnings(imported.warnings),
                "trains": msgspec.json.encode(imported.trains).decode(),
            }
        )

    def _how_it_was_read(self, outcome: Outcome[Imported]) -> dict[str, Any]:
        """The feeds of a zip are chosen as sheets are, but the page calls them what they are."""
        found = outcome.found
        if found.meanings:
            return mapping_context(outcome, self.data)
        but_feeds = replace(outcome, found=replace(found, sheets=[]))
        feeds = {"feeds": found.sheets, "chosen_feed": found.sheet}
        return mapping_context(but_feeds, self.data) | feeds

    def _choices(self, read: Imported | InputError | None) -> dict[str, Any]:
        shown: dict[str, Any] = {}
        if isinstance(read, StationNeededError):
            shown |= {"stations": read.offered.items(), "station": self.cleaned_data["station"]}
        elif isinstance(read, ImportedFeed | ImportedList):
            shown |= {"stations": read.offered.items(), "station": read.station}
        if isinstance(read, ChoiceNeededError | ImportedFeed):
            today = timezone.now().date()
            usual = today if read.first <= today <= read.last else read.first
            shown |= {"feed": read, "date": self.cleaned_data["date"] or str(usual)}
        return shown


class PreviewedForm(StoringForm):
    """The preview carries its trains, so that nothing is stored until they are accepted."""

    name = forms.CharField(max_length=80, required=False)
    into = forms.IntegerField(required=False)
    swap = forms.BooleanField(required=False)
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
        if self.cleaned_data["swap"]:
            trains = [msgspec.structs.replace(t, direction=OPPOSITE[t.direction]) for t in trains]
        if not into:
            return create_timetable(owner=owner, name=name or "Timetable", trains=trains)
        timetable = own_file(TIMETABLE_KIND, owner, into)
        append_trains(timetable=timetable, trains=trains)
        return timetable

    def success_message(self) -> str:
        return f"Imported {counted(len(self.cleaned_data['trains']), 'train')}."
