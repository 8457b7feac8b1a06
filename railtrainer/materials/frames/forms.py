import csv
import io
from pathlib import PurePath
from typing import Any, cast

import msgspec
from django import forms
from msgspec.structs import replace

from railtrainer.accounts.models import User
from railtrainer.imports.locking_table.reader import read_locking_table
from railtrainer.imports.locking_table.track_plan import check_plan_size, read_track_plan
from railtrainer.materials.forms import MappedForm, StoringForm, UploadField, as_form_error
from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.frames.models import OWN_PLAN, OwnFrame
from railtrainer.materials.frames.storing import add_frame
from simulators.kernel.errors import InputError
from simulators.lever_frame.frames import FRAMES, frame_for
from simulators.lever_frame.frames.plan_file import PlanFile
from simulators.lever_frame.interlocking.notation import HEADINGS, Form
from simulators.lever_frame.interlocking.table import HIGHEST_NUMBER, MOST_LEVERS, LockingTable

BUILT_IN = [(name, frame.table.name) for name, frame in FRAMES.items()]
PLANS = [("", "None: levers and indicators only"), *BUILT_IN]
# "Releases" follows from "Released by", so the editor leaves it out.
EDITED: dict[Form, tuple[str, ...]] = {
    "british": HEADINGS["british"][:-1],
    "american": HEADINGS["american"],
}


def _plan_field(help_text: str) -> forms.ChoiceField:
    return forms.ChoiceField(
        label="Track plan",
        choices=PLANS,
        required=False,
        help_text=f"A track plan gives the frame trains and a proof of its safety. {help_text}",
    )


def _revision_field() -> forms.IntegerField:
    return forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**31 - 1)


class UploadForm(MappedForm, StoringForm):
    """It is both previewed and stored, so what is stored is read just as the preview was."""

    table = UploadField(
        label="Locking table",
        help_text=f"British or American; CSV, Excel or OpenDocument; up to {MOST_LEVERS} levers.",
    )
    plan = _plan_field("You can add a track plan of your own after the table is stored.")

    def clean_table(self) -> tuple[LockingTable, list[str]]:
        upload = self.cleaned_data["table"]
        table, warnings = self.read_as_chosen(FRAME_KIND.read, FRAME_KIND.check_size, upload)
        return replace(table, name=table.name or PurePath(upload.name).stem[:120]), warnings

    def clean_plan(self) -> str:
        plan: str = self.cleaned_data["plan"]
        if "table" in self.cleaned_data:
            with as_form_error():
                frame_for(self.cleaned_data["table"][0], plan)
        return plan

    def store(self, owner: User) -> OwnFrame:
        (table, warnings), plan = self.cleaned_data["table"], self.cleaned_data["plan"]
        return add_frame(owner=owner, table=table, plan=plan, warnings=warnings)


class PlanForm(MappedForm):
    file = UploadField()
    revision = _revision_field()

    def __init__(self, *arguments: Any, table: LockingTable, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._table = table

    def clean_file(self) -> tuple[PlanFile, list[str]]:
        upload = self.cleaned_data["file"]
        return self.read_as_chosen(read_track_plan, check_plan_size, upload, self._table)


class EditForm(forms.Form):
    """The grid comes as one field, for a long table has more cells than a form may have fields."""

    name = forms.CharField(max_length=120)
    plan = _plan_field("You can import your own on the frame's page.")
    revision = _revision_field()
    rows = forms.CharField(widget=forms.HiddenInput)

    def __init__(
        self, form: Form, *arguments: Any, has_own_plan: bool = False, **options: Any
    ) -> None:
        super().__init__(*arguments, **options)
        if has_own_plan:
            plan = cast(forms.ChoiceField, self.fields["plan"])
            plan.choices = [(OWN_PLAN, "Your own, from a file"), *PLANS]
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
