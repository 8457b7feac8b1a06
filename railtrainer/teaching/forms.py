"""Forms for one student's or one section's terms, and for the buttons over the wall."""

from datetime import date
from typing import Any

from django import forms
from django.http import QueryDict

from railtrainer.assignments.forms import LONGEST_EXAM_MIN, TIMES, TimesForm, check_within_ten_years
from railtrainer.assignments.terms import Terms
from railtrainer.web.editing import EditingForm

MOST_EXTRA_PERCENT = 300


class OwnTimesForm(TimesForm):
    """`usual` are the terms that apply where these times are left empty."""

    usual: Terms | None = None

    def times(self) -> list[forms.BoundField]:
        return [self[name] for name in TIMES]

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if self.errors or self.usual is None:
            return data
        opens_at, closes_at = data["opens_at"], data["closes_at"]
        usual_opening, usual_closing = self.usual.opens_at, self.usual.closes_at
        if opens_at and not closes_at and usual_closing and usual_closing <= opens_at:
            self.add_error(
                "closes_at", "It closes for the others before that. Give a closing time."
            )
        if closes_at and not opens_at and usual_opening and closes_at <= usual_opening:
            self.add_error("opens_at", "It opens for the others after that. Give an opening time.")
        return data


class AdjustmentForm(OwnTimesForm):
    extra_min = forms.IntegerField(
        label="Extra time (minutes)",
        min_value=0,
        max_value=60 * 24 * 365,
        help_text="This is added to the time limit, and to the due and closing times.",
    )
    extra_attempts = forms.IntegerField(min_value=0, max_value=100)
    score = forms.FloatField(
        label="Override the grade",
        required=False,
        min_value=0,
        max_value=100,
        help_text="Give a grade out of 100. Clear the box to use the calculated grade again.",
    )
    is_excused = forms.BooleanField(
        label="Excused",
        required=False,
        help_text="It has no grade, and is left out of the average.",
    )
    reason = forms.CharField(required=False, max_length=500, help_text="Kept in the audit log.")

    def others(self) -> list[forms.BoundField]:
        return [each for each in self if each.name not in TIMES]

    def clean(self) -> dict[str, Any]:
        changes_the_grade = {"score", "is_excused"} & set(self.changed_data)
        if changes_the_grade and not self.cleaned_data.get("reason"):
            self.add_error("reason", "Give a reason for changing the grade.")
        return super().clean()


class ReopenForm(forms.Form):
    minutes = forms.IntegerField(min_value=1, max_value=LONGEST_EXAM_MIN)
    reason = forms.CharField(required=False, max_length=500)


class DetailsForm(EditingForm):
    name = forms.CharField(label="Full name", max_length=200)
    surname = forms.CharField(
        required=False,
        max_length=200,
        help_text="Lists are sorted by this. If it is empty, the last word of the name is used.",
    )
    email = forms.EmailField(label="E-mail address", required=False, max_length=254)
    student_id = forms.CharField(label="Student ID", required=False, max_length=100)
    section = forms.CharField(
        required=False, max_length=200, widget=forms.TextInput({"list": "sections"})
    )
    extra_percent = forms.IntegerField(
        label="Standing extra time (%)",
        min_value=0,
        max_value=MOST_EXTRA_PERCENT,
        help_text="This is added to the time limit of every exam in this class.",
    )


class CopyForm(forms.Form):
    name = forms.CharField(label="Name of the new class", max_length=120)
    first_day = forms.DateField(
        label="Move the first date to", widget=forms.DateInput({"type": "date"}, "%Y-%m-%d")
    )
    as_drafts = forms.BooleanField(label="Make every assignment a draft", required=False)

    def clean_first_day(self) -> date:
        day: date = self.cleaned_data["first_day"]
        check_within_ten_years(day)
        return day


class ConfirmationForm(forms.Form):
    """For what cannot be undone: the user types a name."""

    confirmation = forms.CharField(widget=forms.TextInput({"autocomplete": "off"}))

    def __init__(self, wanted: str, data: QueryDict | None) -> None:
        super().__init__(data)
        self._wanted = wanted
        self.fields["confirmation"].label = f"To confirm, type “{wanted}”"

    def clean_confirmation(self) -> str:
        if self.cleaned_data["confirmation"].casefold().split() != self._wanted.casefold().split():
            raise forms.ValidationError("What you typed does not match, so nothing was deleted.")
        return self._wanted


class InterventionForm(forms.Form):
    message = forms.CharField(required=False, max_length=500)
    fault = forms.CharField(required=False, max_length=200)
    lasts_s = forms.IntegerField(required=False, min_value=5, max_value=600)
    minutes = forms.IntegerField(required=False, min_value=1, max_value=LONGEST_EXAM_MIN)
