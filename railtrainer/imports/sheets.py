"""A file as grids of text: CSV with any usual separator, or a workbook's sheets."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from python_calamine import CalamineError, CalamineWorkbook

from railtrainer.imports.text import decode
from simulators.kernel.errors import InputError

LARGEST_FILE_BYTES = 10_000_000
LARGEST_UNPACKED_BYTES = 50_000_000
MOST_ROWS = 20_000
MOST_COLUMNS = 500
SEPARATORS = ",;\t|"
ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Grid:
    """One way of reading a file. Its rows are read only as they are asked for."""

    rows: Iterator[tuple[int, list[str]]]
    separator: str | None = None
    warning: str | None = None


def check_size(size_bytes: int) -> None:
    if size_bytes > LARGEST_FILE_BYTES:
        raise InputError(f"The file is over the limit of {LARGEST_FILE_BYTES // 10**6} MB.")


def grids(data: bytes) -> Iterator[Grid]:
    """Each sheet of a workbook, or a text file split by each separator. Content tells the type."""
    check_size(len(data))
    if data.startswith((ZIP, OLD_EXCEL)):
        yield from _workbook(data)
        return
    if data.startswith(b"%PDF"):
        raise InputError("This is a PDF. Save the table as CSV or as an Excel workbook.")
    text = decode(data)
    if not text.content.strip():
        raise InputError("The file is empty.")
    for separator in SEPARATORS:
        yield Grid(_numbered(_split(text.content, separator)), separator, text.warning)


def _split(content: str, separator: str) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(content), delimiter=separator, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error as error:
        raise InputError(f"Line {reader.line_num} cannot be read: {error}.") from None


def _workbook(data: bytes) -> Iterator[Grid]:
    try:
        if data.startswith(ZIP):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if sum(item.file_size for item in archive.infolist()) > LARGEST_UNPACKED_BYTES:
                    limit = LARGEST_UNPACKED_BYTES // 10**6
                    raise InputError(f"Unpacked, the workbook is over the limit of {limit} MB.")
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            _check_extent(last_row + 1, last_column + 1)
            yield Grid(_numbered(sheet.to_python(skip_empty_area=False)))
    except (CalamineError, zipfile.BadZipFile) as error:
        raise InputError(f"This is not a workbook that can be opened: {error}.") from None


def _numbered(rows: Iterable[Iterable[object]]) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not empty, each with the number that a spreadsheet shows beside it."""
    for number, row in enumerate(rows, 1):
        cells = [_cell_text(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            _check_extent(number, len(cells))
            yield number, cells


def _check_extent(rows: int, columns: int) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS:
        raise InputError(
            f"The table is over the limit of {MOST_ROWS:,} rows and {MOST_COLUMNS} columns."
        )


def _cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    text = " ".join(re.sub("[\u200b\ufeff]", "", str(cell)).split())
    # Exports write ="007" to keep a spreadsheet from making a number of it.
    return text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text
