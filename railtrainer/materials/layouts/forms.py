from django import forms

from railtrainer.imports.layout.ts2 import MOST_TRACK_ITEMS
from simulators.nx.scenario import MOST_TRAINS_AN_HOUR


class UploadForm(forms.Form):
    file = forms.FileField(
        label="Layout file",
        help_text="Railtrainer's own format (TOML or JSON), or a TS2 simulation "
        f"(.json or .ts2) of up to {MOST_TRACK_ITEMS:,} track items.",
    )


class PlayForm(forms.Form):
    trains_an_hour = forms.IntegerField(min_value=0, max_value=MOST_TRAINS_AN_HOUR, initial=20)
    automatic = forms.TypedChoiceField(
        label="Routes are set",
        choices=[("no", "By you"), ("yes", "Automatically")],
        coerce=lambda choice: choice == "yes",
        initial="no",
        widget=forms.RadioSelect,
    )
