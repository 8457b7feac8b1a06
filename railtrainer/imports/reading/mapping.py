"""How a file is read: what the user has chosen, and what the reader then found.

A reader takes a `FileMapping` as `mapping`. It follows its `choices`, and notes in
its `found` how it read the file. That is there even if the reader then refuses the file, so a page
can always offer the way to put it right.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from simulators.kernel.errors import InputError

Content = TypeVar("Content")

# The meaning of a column that the user has chosen to leave out.
LEFT_OUT = "none"


@dataclass(frozen=True)
class Choices:
    """Whatever is not given is found from the file."""

    encoding: str | None = None
    # A sheet's name, or its number from 1.
    sheet: str | None = None
    # 0 says that the table has no headings.
    heading_row: int | None = None
    # A column's letter or heading, with one of the reader's own names for a column or LEFT_OUT.
    columns: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class FoundColumn:
    letter: str
    heading: str
    example: str
    # One of the reader's names, LEFT_OUT, or nothing if the column was not recognised.
    meaning: str


@dataclass
class Found:
    # Empty for a workbook, which has no encoding to choose.
    encoding: str = ""
    # Each encoding that the file could be in, with a word of the file as it reads in it.
    encodings: dict[str, str] = field(default_factory=dict)
    sheet: str = ""
    sheets: list[str] = field(default_factory=list)
    heading_row: int | None = None
    # The first rows, as numbers and text, for choosing the headings.
    top_rows: list[tuple[int, str]] = field(default_factory=list)
    columns: list[FoundColumn] = field(default_factory=list)
    # The reader's names for its columns, with the words that a person is shown for each.
    meanings: dict[str, str] = field(default_factory=dict)

    @property
    def unused(self) -> list[FoundColumn]:
        return [each for each in self.columns if each.meaning not in self.meanings]


@dataclass
class FileMapping:
    choices: Choices = field(default_factory=Choices)
    found: Found = field(default_factory=Found)


@dataclass(frozen=True)
class Outcome(Generic[Content]):
    """A reader's content or its refusal, with how it read the file in either case."""

    found: Found
    content: Content | None = None
    error: InputError | None = None

    def result(self) -> Content:
        if self.error:
            raise self.error
        assert self.content is not None
        return self.content


def read_mapped(
    data: bytes, read: Callable[..., Content], choices: Choices, *more: Any
) -> Outcome[Content]:
    """Call `read(data, *more, mapping=…)`. This can be run in a child process."""
    mapping = FileMapping(choices)
    try:
        return Outcome(mapping.found, read(data, *more, mapping=mapping))
    except InputError as error:
        return Outcome(mapping.found, error=error)


def column_letter(index: int) -> str:
    """A for 0, and AA for 26, as a spreadsheet has them."""
    rest, letter = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + letter)
