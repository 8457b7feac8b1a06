"""What `validate` says of a file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import msgspec

from railtrainer.imports.reading.mapping import FileMapping, Found


@dataclass(frozen=True)
class Report:
    """The same report twice: for programs, and for people."""

    data: dict[str, Any]
    lines: list[str]

    def with_mapping(self, found: Found) -> "Report":
        """Add how the file was read."""
        names = ("encoding", "sheet", "sheets", "heading_row", "columns")
        data = {name: msgspec.to_builtins(getattr(found, name)) for name in names}
        return Report(
            {"warnings": [], **self.data, "mapping": data}, [*self.lines, *mapping_lines(found)]
        )


def mapping_of(options: Mapping[str, Any]) -> FileMapping | None:
    """The user's choices among a report's options, to pass on to the reader."""
    mapping: FileMapping | None = options.get("mapping")
    return mapping


def mapping_lines(found: Found) -> list[str]:
    lines = [f"Sheet: {found.sheet}, of {', '.join(found.sheets)}"] if found.sheet else []
    if found.columns:
        lines.append(f"Headings: row {found.heading_row}" if found.heading_row else "No headings")
    return lines + [
        f"  {each.letter}  “{each.heading or each.example}”: "
        + (each.meaning if each.meaning in found.meanings else "not used")
        for each in found.columns
    ]
