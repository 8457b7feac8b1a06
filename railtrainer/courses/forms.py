"""Forms about a class and its people."""

from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms

from railtrainer.accounts.forms import code_field
from railtrainer.imports.reading.mapping import Outcome
from railtrainer.imports.reading.sheets import check_size
from railtrainer.imports.roster.reader import Roster, read_roster
from railtrainer.imports.uploads import read_as_chosen
from railtrainer.web.editing import EditingForm
from simulators.kernel.errors import InputError


@cache
def zone_choices() -> list[tuple[str, str]]:
    zones = sorted(zone for zone in available_timezones() if "/" in zone)
    return [(zone, zone.replace("_", " ")) for zone in ("UTC", *zones)]


class CourseForm(forms.Form):
    name = forms.CharField(label="Class name", max_length=120)
    time_zone = forms.ChoiceField(
        choices=zone_choices,
        help_text="All times in this class are in this time zone.",
        widget=forms.Select({"data-local-zone": ""}),
    )


class CourseSettingsForm(EditingForm, CourseForm):
    is_enrolment_closed = forms.BooleanField(
        label="Close enrolment",
        required=False,
        help_text="New students cannot join with the class code. You can still import a roster.",
    )
    is_archived = forms.BooleanField(
        label="Archived",
        required=False,
        help_text="Nobody can join or start anything. Every result stays readable.",
    )


class CodeForm(forms.Form):
    code = code_field(
        "Class code", "Your instructor gives you this code. It has eight letters and digits."
    )


class RosterForm(forms.Form):
    file = forms.FileField(
        label="A file",
        required=False,
        help_text="CSV or Excel, from Moodle, Canvas, Blackboard, Brightspace or your own list.",
    )
    pasted = forms.CharField(
        label="Or paste a list",
        required=False,
        help_text="One student on a line: a name, and an e-mail address if you have it.",
        widget=forms.Textarea({"rows": 6}),
    )
    roster: Roster
    outcome: Outcome[Roster] | None = None

    def clean(self) -> dict[str, Any]:
        upload, pasted = self.cleaned_data.get("file"), self.cleaned_data.get("pasted", "")
        if self.errors:
            return self.cleaned_data
        if bool(upload) == bool(pasted):
            raise forms.ValidationError("Choose a file or paste a list, but not both.")
        try:
            check_size(upload.size if upload else 0)
            data = upload.read() if upload else pasted.encode()
            self.outcome = read_as_chosen(read_roster, data, self.data)
            self.roster = self.outcome.result()
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
        return self.cleaned_data
