"""Forms for one student's terms, and for the buttons over the wall."""

from typing import Any

from django import forms

from railtrainer.assignments.forms import LONGEST_EXAM_MIN


class AdjustmentForm(forms.Form):
    extra_min = forms.IntegerField(
        label="Extra time (minutes)",
        min_value=0,
        max_value=60 * 24 * 365,
        help_text="Added to the time limit, and to the due and closing times.",
    )
    extra_attempts = forms.IntegerField(min_value=0, max_value=100)
    score = forms.FloatField(
        label="Override the grade",
        required=False,
        min_value=0,
        max_value=100,
        help_text="Out of 100. Empty it to go back to the computed grade.",
    )
    reason = forms.CharField(required=False, max_length=500, help_text="Kept in the audit log.")

    def clean(self) -> dict[str, Any]:
        if "score" in self.changed_data and not self.cleaned_data.get("reason"):
            self.add_error("reason", "Give a reason for changing the grade.")
        return self.cleaned_data


class InterventionForm(forms.Form):
    message = forms.CharField(required=False, max_length=500)
    fault = forms.CharField(required=False, max_length=200)
    lasts_s = forms.IntegerField(required=False, min_value=5, max_value=600)
    minutes = forms.IntegerField(required=False, min_value=1, max_value=LONGEST_EXAM_MIN)
