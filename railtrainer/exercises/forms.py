from typing import Any

import msgspec
from django import forms

from railtrainer.imports.locking_table import read_locking_table
from railtrainer.imports.sheets import check_size
from simulators.grading.exercise import FORMAT
from simulators.grading.variants import escape_references
from simulators.kernel.errors import InputError


class OwnFrameForm(forms.Form):
    table = forms.FileField(
        label="Locking table",
        help_text="CSV, tab-separated text, Excel or OpenDocument; up to 250 levers.",
    )

    def clean_table(self) -> tuple[dict[str, Any], list[str]]:
        """A free-play exercise on the uploaded frame, and the reader's warnings."""
        upload = self.cleaned_data["table"]
        try:
            check_size(upload.size)
            table, warnings = read_locking_table(upload.read())
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
        document = {
            "format": FORMAT,
            "id": "own-frame",
            "simulator": "lever_frame",
            "title": table.name or upload.name[:120],
            "brief": "Your own locking table, with no trains and no marks. Try any lever.",
            "scenario": {"frame": msgspec.to_builtins(table)},
        }
        return escape_references(document), warnings
