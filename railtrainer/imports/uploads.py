"""Reading an upload as its user has chosen, with the controls in `parts/file_mapping.html`.

The file stays in the browser's form, and is sent again with each change. This is the one module
here that is for pages.
"""

import re
from collections.abc import Callable, Mapping
from typing import Any

from railtrainer.imports.reading.encodings import ENCODINGS
from railtrainer.imports.reading.extent import MOST_ROWS
from railtrainer.imports.reading.mapping import Choices, Content, Found, Outcome, read_mapped
from railtrainer.jobs.uploads import read_capped
from simulators.kernel.errors import InputError


def read_as_chosen(
    read: Callable[..., Content], data: bytes, posted: Mapping[str, Any], *more: object
) -> Outcome[Content]:
    """Call `read(data, *more, mapping=…)` in a capped process."""
    try:
        return read_capped(read_mapped, data, read, posted_choices(posted), *more)
    except InputError as error:
        return Outcome(Found(), error=error)


def mapping_context(outcome: Outcome[Any], posted: Mapping[str, Any]) -> dict[str, Any]:
    """What `parts/file_mapping.html` needs."""
    found, choices = outcome.found, posted_choices(posted)
    if not (found.columns or found.sheets or any(found.encodings.values())):
        return {}
    encodings = [(name, ENCODINGS[name], word) for name, word in found.encodings.items()]
    columns = [
        (each, choices.columns.get(each.letter, ""), found.meanings.get(each.meaning, ""))
        for each in found.columns
    ]
    return {
        "mapping": {
            "found": found,
            "choices": choices,
            "encodings": encodings if any(found.encodings.values()) else [],
            "columns": columns,
        }
    }


def posted_choices(posted: Mapping[str, Any]) -> Choices:
    """A row that was chosen for one sheet, or a column for one row, means nothing in another."""
    sheet, row = posted.get("map_sheet", ""), posted.get("map_row", "")
    is_same_sheet = sheet == posted.get("map_shown_sheet", sheet)
    is_same_row = is_same_sheet and row == posted.get("map_shown_row", row)
    has_row = is_same_sheet and re.fullmatch(r"[0-9]{1,5}", row) and int(row) <= MOST_ROWS
    columns = {
        name.removeprefix("map_column_"): posted[name]
        for name in posted
        if is_same_row and name.startswith("map_column_") and posted[name]
    }
    return Choices(
        posted.get("map_encoding") or None, sheet or None, int(row) if has_row else None, columns
    )
