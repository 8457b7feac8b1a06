"""How far a workbook's cells reach, found before the workbook library is given the file.

That library lays out every cell up to the farthest, so a tiny file with one stray cell could take
gigabytes. A file that is too damaged to measure is left for the library to explain.
"""

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from xml.parsers import expat

import olefile

from simulators.kernel.errors import InputError

LARGEST_UNPACKED_BYTES = 50_000_000
MOST_ROWS = 20_000
MOST_COLUMNS = 500
ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
CELL_NAME = re.compile(r"\$?([A-Z]{0,9})\$?(\d*)")

# The kinds of record in an .xls file, and in an .xlsb file.
XLS_SHEET, XLS_PASSWORD, XLS_NUMBERS = 0x0809, 0x002F, 0x00BD
XLS_CELLS = (0x0006, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E, XLS_NUMBERS)
XLSB_SHEET, XLSB_ROW, XLSB_CELLS = b"\x81\x01\x00", 0, range(2, 12)


def check_extent(rows: int, columns: int) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS:
        raise InputError(
            f"The table is over the limit of {MOST_ROWS:,} rows and {MOST_COLUMNS} columns. "
            f"It has something in row {rows:,}, column {columns:,}."
        )


def check_workbook(data: bytes) -> None:
    """Raises InputError if it is too large. It takes .xlsx, .xlsb, .ods and .xls files."""
    extent = Extent()
    if data.startswith(OLD_EXCEL):
        _measure_xls(data, extent)
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_unpacked(sum(item.file_size for item in archive.infolist()))
        # A sheet may have any name, so each part is known by its content.
        for item in archive.infolist():
            part = archive.read(item)
            if part.startswith(XLSB_SHEET):
                _measure_xlsb(part, extent)
            else:
                XmlSheets(extent).measure(part)


def _check_unpacked(size: int) -> None:
    if size > LARGEST_UNPACKED_BYTES:
        limit = LARGEST_UNPACKED_BYTES // 10**6
        raise InputError(f"Unpacked, the workbook is over the limit of {limit} MB.")


class Extent:
    """It is told of each filled cell in turn, and raises InputError at the first one too many."""

    def __init__(self) -> None:
        self._rows = self._columns = self._earlier_cells = 0

    def next_sheet(self) -> None:
        self._earlier_cells += self._rows * self._columns
        self._rows = self._columns = 0

    def reaches(self, row: int, column: int) -> None:
        if row > self._rows or column > self._columns:
            check_extent(row, column)
            self._rows, self._columns = max(row, self._rows), max(column, self._columns)
            if self._earlier_cells + self._rows * self._columns > MOST_ROWS * MOST_COLUMNS:
                raise InputError(
                    f"The sheets together are over the limit of {MOST_ROWS * MOST_COLUMNS:,} "
                    "cells. Save the one that you need as a file of its own."
                )


class XmlSheets:
    """Follows the rows and cells of an .xlsx sheet, or of all the sheets of an .ods file."""

    def __init__(self, extent: Extent) -> None:
        self._extent = extent
        self._is_in_sheet = False
        # The last row and column that the present cell covers.
        self._row = self._column = 0
        # In an .ods file, one row or cell can stand for many that are the same.
        self._rows_alike = 1
        # How many times the present cell's text is laid out. An empty cell costs nothing.
        self._copies = 0
        self._characters = 0

    def measure(self, part: bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._element
        parser.CharacterDataHandler = lambda text: self._text(len(text))
        with suppress(expat.ExpatError, LookupError):
            parser.Parse(part, True)

    def _element(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        if name in ("sheetData", "table"):
            self._extent.next_sheet()
            self._is_in_sheet, self._row = True, 0
        elif not self._is_in_sheet:
            return
        elif name == "row":
            self._row, self._column = _number(attributes.get("r")) or self._row + 1, 0
        elif name == "c":
            self._move_to(attributes.get("r", ""))
        elif name == "table-row":
            self._rows_alike = _number(attributes.get("table:number-rows-repeated")) or 1
            self._row, self._column = self._row + self._rows_alike, 0
        elif name in ("table-cell", "covered-table-cell"):
            alike = _number(attributes.get("table:number-columns-repeated")) or 1
            self._column, self._copies = self._column + alike, 0
            if any(key.startswith("office:") or key == "table:formula" for key in attributes):
                self._extent.reaches(self._row, self._column)
                self._copies = alike * self._rows_alike
                self._text(len(attributes.get("office:string-value", "")))
                self._text(len(attributes.get("table:formula", "")))
        elif name in ("v", "is", "f"):
            self._extent.reaches(self._row, self._column)
        elif name == "s":
            self._text(_number(attributes.get("text:c")))

    def _move_to(self, cell_name: str) -> None:
        """A cell with no name follows the one before it."""
        found = CELL_NAME.match(cell_name.upper())
        assert found
        column = 0
        for letter in found[1]:
            column = column * 26 + ord(letter) - ord("A") + 1
        self._row, self._column = _number(found[2]) or self._row, column or self._column + 1

    def _text(self, length: int) -> None:
        self._characters += length * self._copies
        _check_unpacked(self._characters)


def _number(text: str | None) -> int:
    digits = (text or "").strip().lstrip("+0")[:18]
    return int(digits) if digits.isascii() and digits.isdigit() else 0


def _measure_xlsb(part: bytes, extent: Extent) -> None:
    extent.next_sheet()
    row = 0
    for kind, record in _xlsb_records(part):
        if kind == XLSB_ROW:
            row = int.from_bytes(record[:4], "little")
        elif kind in XLSB_CELLS:
            extent.reaches(row + 1, int.from_bytes(record[:4], "little") + 1)


def _xlsb_records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """Each starts with its kind and its length, written in seven bits to the byte."""
    stream = io.BytesIO(part)

    def read_number() -> int:
        value = 0
        for shift in (0, 7, 14, 21):
            byte = int.from_bytes(stream.read(1))
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                break
        return value

    while stream.tell() < len(part):
        yield read_number(), stream.read(read_number())


def _measure_xls(data: bytes, extent: Extent) -> None:
    stream = b""
    with suppress(Exception), olefile.OleFileIO(io.BytesIO(data)) as container:
        name = "Workbook" if container.exists("Workbook") else "Book"
        stream = container.openstream(name).read(len(data))
    position = 0
    while position + 8 <= len(stream):
        kind, length, row, column = struct.unpack_from("<4H", stream, position)
        position += 4 + length
        if kind == XLS_PASSWORD:
            return
        if kind == XLS_SHEET:
            extent.next_sheet()
        elif kind in XLS_CELLS:
            # One record can hold several numbers side by side, of six bytes each.
            extent.reaches(row + 1, column + ((length - 6) // 6 if kind == XLS_NUMBERS else 1))
