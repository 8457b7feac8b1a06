from django import forms

from railtrainer.accounts.models import User
from railtrainer.imports.layout.ts2 import MOST_TRACK_ITEMS
from railtrainer.materials.forms import StoringForm, UploadField, clean_upload
from railtrainer.materials.layouts.kind import LAYOUT_KIND
from railtrainer.materials.layouts.models import OwnLayout
from railtrainer.materials.layouts.storing import add_layout
from simulators.nx.scenario import MOST_TRAINS_AN_HOUR
from simulators.nx.track.layout import Layout


class UploadForm(StoringForm):
    file = UploadField(
        label="Layout file",
        help_text="Railtrainer's own format (TOML or JSON), or a TS2 simulation "
        f"(.json or .ts2) of up to {MOST_TRACK_ITEMS:,} track items.",
    )

    def clean_file(self) -> tuple[Layout, list[str]]:
        return clean_upload(LAYOUT_KIND, self.cleaned_data["file"])

    def store(self, owner: User) -> OwnLayout:
        layout, warnings = self.cleaned_data["file"]
        return add_layout(owner=owner, layout=layout, warnings=warnings)


class PlayForm(forms.Form):
    trains_an_hour = forms.IntegerField(min_value=0, max_value=MOST_TRAINS_AN_HOUR, initial=20)
    automatic = forms.TypedChoiceField(
        label="Routes are set",
        choices=[("no", "By you"), ("yes", "Automatically")],
        coerce=lambda choice: choice == "yes",
        initial="no",
        widget=forms.RadioSelect,
    )
