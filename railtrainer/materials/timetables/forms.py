from collections.abc import Callable
from typing import Any

import msgspec
from django import forms

from railtrainer.accounts.models import User
from railtrainer.imports.timetable import cells as cells
from railtrainer.materials.forms import StoringForm
from railtrainer.materials.timetables.models import Timetable
from railtrainer.materials.timetables.storing import create_timetable
from railtrainer.materials.timetables.train_rows import stay_text
from railtrainer.web.editing import EditingForm
from simulators.kernel.errors import InputError
from simulators.kernel.words import capitalised
from simulators.station.trains.timetable import LONGEST_NUMBER, Train, full_time, short_time


class CellField(forms.CharField):
    """Reads what is typed just as an imported file's cell is read."""

    def __init__(self, read: Callable[[str], object], example: str = "", **options: Any) -> None:
        widget = forms.TextInput({"placeholder": example, "autocomplete": "off"})
        super().__init__(max_length=LONGEST_NUMBER, widget=widget, **options)
        self._read = read

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self._read(text) if text else None
        except InputError as error:
            cause = str(error)
            raise forms.ValidationError(capitalised(cause)) from None


class NameForm(StoringForm):
    name = forms.CharField(max_length=80, help_text="For example, use the name of the station.")

    def store(self, owner: User) -> Timetable:
        return create_timetable(owner=owner, name=self.cleaned_data["name"])


class RenameForm(EditingForm):
    name = forms.CharField(max_length=80)


class TrainForm(forms.Form):
    number = CellField(cells.train_number, "139up")
    name = CellField(cells.train_name, required=False)
    direction = forms.ChoiceField(choices=[("up", "Up"), ("down", "Down")])
    platform = CellField(cells.platform_name, "3")
    arrival = CellField(cells.time_of_day, "10:30")
    stay = CellField(cells.stay_seconds, "3 min, or 0")

    @staticmethod
    def initial_for(train: Train) -> dict[str, Any]:
        times = {"arrival": short_time(train.arrival_s), "stay": stay_text(train)}
        return msgspec.structs.asdict(train) | times

    def train(self) -> Train:
        data = self.cleaned_data
        return Train(
            data["number"],
            data["direction"],
            data["platform"],
            full_time(data["arrival"]),
            data["stay"],
            data["name"] or "",
        )


class ChangeTrainForm(EditingForm, TrainForm):
    """A train that is stored, which a colleague may change too."""


class WorkForm(forms.Form):
    way = forms.ChoiceField(
        label="How",
        choices=[
            ("manual", "By hand, as station master"),
            ("traffic", "Automatic, with trains running"),
            ("switches", "Automatic, with me on the switches"),
        ],
    )
    start = CellField(cells.time_of_day, "the first train", label="From", required=False)


class ShiftForm(forms.Form):
    title = forms.CharField(max_length=120)
    start = CellField(cells.time_of_day, label="First arrival, from")
    end = CellField(cells.time_of_day, label="Last arrival, by")
    running = forms.ChoiceField(
        widget=forms.RadioSelect,
        initial="booked",
        choices=[
            ("booked", "Trains run as booked"),
            ("disrupted", "Late trains, a blocked platform and a failed sensor, varied by student"),
        ],
    )
