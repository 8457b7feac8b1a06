"""A file as grids of text: CSV with any usual separator, or a workbook's sheets."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from railtrainer.imports.reading.extent import OLD_EXCEL, ZIP, check_extent, check_workbook
from railtrainer.imports.reading.mapping import FileMapping
from railtrainer.imports.reading.text import decode_mapped
from simulators.kernel.errors import InputError, one_of

LARGEST_FILE_BYTES = 10_000_000
SEPARATORS = ",;\t|"
DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError)
MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table|head|meta)", re.IGNORECASE)
# A fence round pasted text, or a rule under its headings.
RULE = re.compile(r"```\w*|(?=.*(---|===))[-=+:| ]+")
END = "\x00"


@dataclass(frozen=True)
class Grid:
    """One way of reading a file. Its rows are read only as they are asked for."""

    rows: Iterator[tuple[int, list[str]]]
    separator: str | None = None
    warning: str | None = None
    # For a text file, how many cells each row read so far has, counting empty ones at its end.
    widths: dict[int, int] = field(default_factory=dict)
    sheet: str = ""


def check_size(size_bytes: int) -> None:
    if size_bytes > LARGEST_FILE_BYTES:
        raise InputError(f"The file is over the limit of {LARGEST_FILE_BYTES // 10**6} MB.")


def grids(data: bytes, mapping: FileMapping | None = None) -> Iterator[Grid]:
    """Each sheet of a workbook, or a text file split by each separator. Content tells the type."""
    check_size(len(data))
    if data.startswith((ZIP, OLD_EXCEL)):
        yield from _workbook(data, mapping or FileMapping())
        return
    if data.startswith(b"%PDF"):
        raise InputError("This is a PDF. Save the table as CSV or as an Excel workbook.")
    text = decode_mapped(data, mapping)
    if not text.content.strip():
        raise InputError("The file is empty.")
    if MARKUP.match(text.content):
        raise InputError(
            "This is a web page or XML, whatever its name says. "
            "Open it in a spreadsheet, and save it as CSV or as an Excel workbook."
        )
    for separator in SEPARATORS:
        widths: dict[int, int] = {}
        rows = _numbered(_split(text.content, separator, widths))
        yield Grid(rows, separator, text.warning, widths)


def _split(content: str, separator: str, widths: dict[int, int]) -> Iterator[list[str]]:
    lines = io.StringIO(f"{content}\n{END}")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        for number, cells in enumerate(reader, 1):
            if cells == [END]:
                return
            if any(_swallows_rows(cell, separator, len(cells)) for cell in cells if "\n" in cell):
                raise InputError(
                    f"Row {number} opens a quotation mark that it does not close, "
                    "so the rows after it would be lost. Close it or remove it."
                )
            if any(cells):
                widths[number] = len(cells)
            yield [] if RULE.fullmatch("".join(cells)[:2000]) else cells
    except csv.Error as error:
        raise InputError(f"Line {reader.line_num} cannot be read: {error}.") from None


def _swallows_rows(cell: str, separator: str, width: int) -> bool:
    """Whether a quoted cell runs to the end of the file, or holds whole rows, as ditto marks do."""
    whole_rows = width > 3 and cell.count(separator) == cell.count("\n") * (width - 1)
    return cell.endswith(END) or whole_rows


def _workbook(data: bytes, mapping: FileMapping) -> Iterator[Grid]:
    try:
        check_workbook(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        mapping.found.sheets = [each.name for each in sheets]
        if mapping.choices.sheet:
            sheets = [sheets[_place_of(mapping.choices.sheet, mapping.found.sheets)]]
        # A hidden sheet is usually last year's, so one that is on show is preferred.
        for each in sorted(sheets, key=lambda each: each.visible != SheetVisibleEnum.Visible):
            sheet = book.get_sheet_by_name(each.name)
            last_row, last_column = sheet.end or (0, 0)
            check_extent(last_row + 1, last_column + 1)
            yield Grid(_numbered(sheet.to_python(skip_empty_area=False)), sheet=each.name)
    except InputError:
        raise
    except BaseException as error:
        # The workbook library is written in Rust, whose panics are not Exceptions.
        if not isinstance(error, DAMAGE) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"This is not a workbook that can be opened: {error}. Remove any password from it."
        ) from None


def _place_of(wanted: str, names: list[str]) -> int:
    known = {str(place + 1): place for place in range(len(names))}
    known |= {name.casefold(): place for place, name in enumerate(names)}
    if wanted.casefold() not in known:
        raise InputError(f"There is no sheet {wanted!r:.60}. The sheets are: {one_of(names)}.")
    return known[wanted.casefold()]


def _numbered(rows: Iterable[Iterable[object]]) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not empty, each with the number that a spreadsheet shows beside it."""
    for number, row in enumerate(rows, 1):
        cells = ["" if cell == "" else _cell_text(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            check_extent(number, len(cells))
            yield number, cells


def _cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    elif isinstance(cell, float):
        # As the spreadsheet shows it: 0.3, not 0.30000000000000004.
        cell = float(f"{cell:.15g}")
    text = " ".join(
        re.sub("[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u2060\ufeff]", "", str(cell)).split()
    )
    # Exports write ="007" to keep a spreadsheet from making a number of it.
    return text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text
