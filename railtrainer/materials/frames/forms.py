import csv
import io
from pathlib import PurePath
from typing import Any

import msgspec
from django import forms
from msgspec.structs import replace

from railtrainer.accounts.models import User
from railtrainer.imports.locking_table.reader import read_locking_table
from railtrainer.materials.forms import StoringForm, UploadField, clean_upload
from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.frames.models import OwnFrame
from railtrainer.materials.frames.storing import add_frame
from simulators.kernel.errors import InputError
from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.interlocking.notation import HEADINGS, Form
from simulators.lever_frame.interlocking.table import HIGHEST_NUMBER, MOST_LEVERS, LockingTable

BUILT_IN = [(name, frame.table.name) for name, frame in FRAMES.items()]
# "Releases" follows from "Released by", so the editor leaves it out.
EDITED: dict[Form, tuple[str, ...]] = {
    "british": HEADINGS["british"][:-1],
    "american": HEADINGS["american"],
}


def _plan_field() -> forms.ChoiceField:
    return forms.ChoiceField(
        label="Track plan",
        choices=[("", "None: levers and indicators only"), *BUILT_IN],
        required=False,
        help_text="If the table is for a built-in layout, choose it to have its safety proved.",
    )


class UploadForm(StoringForm):
    table = UploadField(
        label="Locking table",
        help_text=f"British or American; CSV, Excel or OpenDocument; up to {MOST_LEVERS} levers.",
    )
    plan = _plan_field()

    def clean_table(self) -> tuple[LockingTable, list[str]]:
        upload = self.cleaned_data["table"]
        table, warnings = clean_upload(FRAME_KIND, upload)
        return replace(table, name=table.name or PurePath(upload.name).stem[:120]), warnings

    def store(self, owner: User) -> OwnFrame:
        (table, warnings), plan = self.cleaned_data["table"], self.cleaned_data["plan"]
        return add_frame(owner=owner, table=table, plan=plan, warnings=warnings)


class EditForm(forms.Form):
    """The grid comes as one field, for a long table has more cells than a form may have fields."""

    name = forms.CharField(max_length=120)
    plan = _plan_field()
    revision = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**31 - 1)
    rows = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, form: Form, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.headings = EDITED[form]

    def clean_rows(self) -> tuple[LockingTable, list[str]]:
        """Read by the reader of files, so that both take and refuse the same things."""
        text = io.StringIO()
        try:
            rows = msgspec.json.decode(self.cleaned_data["rows"], type=list[list[str]])
            csv.writer(text).writerows([self.headings, *rows])
            return read_locking_table(text.getvalue().encode())
        except msgspec.DecodeError:
            raise forms.ValidationError("The table did not arrive whole. Save it again.") from None
        except InputError as error:
            raise forms.ValidationError(str(error)) from None


class PairForm(forms.Form):
    one = forms.IntegerField(min_value=1, max_value=HIGHEST_NUMBER)
    other = forms.IntegerField(min_value=1, max_value=HIGHEST_NUMBER)
