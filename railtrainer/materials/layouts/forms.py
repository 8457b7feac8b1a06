from django import forms

from railtrainer.accounts.models import User
from railtrainer.imports.layout.ts2 import MOST_TRACK_ITEMS
from railtrainer.imports.reading.encodings import ENCODINGS
from railtrainer.imports.uploads import read_as_chosen
from railtrainer.materials.forms import StoringForm, UploadField
from railtrainer.materials.layouts.kind import LAYOUT_KIND
from railtrainer.materials.layouts.models import OwnLayout
from railtrainer.materials.layouts.storing import add_layout
from simulators.kernel.errors import InputError
from simulators.nx.scenario import MOST_TRAINS_AN_HOUR
from simulators.nx.track.layout import Layout


class UploadForm(StoringForm):
    file = UploadField(
        label="Layout file",
        help_text="Railtrainer's own format (TOML or JSON), or a TS2 simulation "
        f"(.json or .ts2) of up to {MOST_TRACK_ITEMS:,} track items.",
    )

    encoding = forms.ChoiceField(
        choices=[("", "Find it from the file"), *ENCODINGS.items()],
        required=False,
        help_text="Choose one only if the names in your layout came out with wrong letters.",
    )

    def clean_file(self) -> tuple[Layout, list[str]]:
        upload, encoding = self.cleaned_data["file"], self.data.get("encoding")
        chosen = {"map_encoding": encoding} if encoding in ENCODINGS else {}
        try:
            LAYOUT_KIND.check_size(upload.size or 0)
            return read_as_chosen(LAYOUT_KIND.read, upload.read(), chosen).result()
        except InputError as error:
            raise forms.ValidationError(str(error)) from None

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


class ServicesPlayForm(PlayForm):
    """For a layout that has a timetable of its own."""

    own_services = forms.TypedChoiceField(
        label="Trains",
        choices=[("yes", "The timetable in the layout"), ("no", "Random trains, as many as below")],
        coerce=lambda choice: choice == "yes",
        initial="yes",
        required=False,
        widget=forms.RadioSelect,
    )
    field_order = ["own_services"]
