"""A sheet's rows. A national list is far longer than the table reader takes, so it is streamed."""

import csv
import io
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from railtrainer.imports.reading.extent import MOST_ROWS, OLD_EXCEL, ZIP
from railtrainer.imports.reading.mapping import FileMapping, column_letter
from railtrainer.imports.reading.sheets import LARGEST_FILE_BYTES, SEPARATORS, check_size
from railtrainer.imports.reading.tables import Row, Table, read_table
from railtrainer.imports.reading.text import decode_mapped
from railtrainer.imports.timetable.columns import (
    COLUMNS,
    EXPECTED,
    LABELS,
    STATION_COLUMNS,
    is_enough,
)
from simulators.kernel.errors import InputError
from simulators.kernel.words import listed

LARGEST_LIST_BYTES = 40_000_000
MOST_LIST_ROWS = 400_000
# The table reader is given this many lines of a long list, to find the headings in.
TOP_LINES = 200


def read_rows(data: bytes, mapping: FileMapping) -> Table:
    lines = max(data.count(b"\n"), data.count(b"\r"))
    is_long = len(data) > LARGEST_FILE_BYTES or lines >= MOST_ROWS
    if not is_long or data.startswith((ZIP, OLD_EXCEL, b"%PDF")):
        return _table(data, mapping)
    if len(data) > LARGEST_LIST_BYTES:
        raise InputError(
            f"The file is over the limit of {LARGEST_FILE_BYTES // 10**6} MB, "
            f"or {LARGEST_LIST_BYTES // 10**6} MB for a list of many stations."
        )
    text = decode_mapped(data, mapping)
    top = "".join(islice(io.StringIO(text.content[: LARGEST_FILE_BYTES // 10]), TOP_LINES))
    of_top = FileMapping(replace(mapping.choices, encoding="utf-8"))
    try:
        table = _table(top.encode(), of_top)
    finally:
        mapping.found = replace(
            of_top.found, encoding=mapping.found.encoding, encodings=mapping.found.encodings
        )
    if not table.rows or table.headings.keys().isdisjoint(STATION_COLUMNS):
        check_size(len(data))
        return _table(data, mapping)
    warnings = [text.warning] if text.warning else []
    rows = list(_rows(text.content, top, table, mapping, warnings))
    return replace(table, rows=rows, warnings=[*warnings, *table.warnings])


def _table(data: bytes, mapping: FileMapping) -> Table:
    return read_table(data, COLUMNS, is_enough, EXPECTED, mapping=mapping, labels=LABELS)


def _rows(
    content: str, top: str, table: Table, mapping: FileMapping, warnings: list[str]
) -> Iterator[Row]:
    meanings = {column.letter: column.meaning for column in mapping.found.columns}
    heading_row, first_row = mapping.found.heading_row or 0, table.rows[0].number
    separator = max(SEPARATORS, key=lambda each: len(_row(top, each, heading_row or first_row)))
    headings = _row(top, separator, heading_row) if heading_row else []
    width = max(len(headings), len(_row(top, separator, first_row)))
    places = [(meanings.get(column_letter(place), ""), place) for place in range(width)]
    places = [(meaning, place) for meaning, place in places if meaning in table.headings]
    # Most cells are repeated many times, and are kept once.
    tidy: dict[str, str] = {}
    too_wide = []
    for number, cells in islice(_records(content, separator), first_row - 1, None):
        if number > MOST_LIST_ROWS:
            raise InputError(f"The list is over the limit of {MOST_LIST_ROWS:,} rows.")
        if any(cells[width:]):
            too_wide.append(number)
        elif cells != headings and any(cells):
            cells += [""] * (width - len(cells))
            named = {
                meaning: tidy.get(cell) or tidy.setdefault(cell, " ".join(cell.split()))
                for meaning, place in places
                if (cell := cells[place])
            }
            yield Row(number, named, table.headings)
    warnings += about_rows(too_wide, "there are more cells than headings")


def about_rows(numbers: list[int], cause: str) -> list[str]:
    """A warning about rows that were skipped, if there are any."""
    if len(numbers) < 2:
        return [f"Row {number} was skipped, because {cause}." for number in numbers]
    first = [str(number) for number in numbers[:8]]
    shown = listed([*first, f"{len(numbers) - 8:,} more"] if numbers[8:] else first)
    return [f"Rows {shown} were skipped, because {cause}."]


def _row(top: str, separator: str, number: int) -> list[str]:
    rows = csv.reader(io.StringIO(top), delimiter=separator, skipinitialspace=True)
    try:
        return next(islice(rows, number - 1, None), [])
    except csv.Error:
        return []


def _records(content: str, separator: str) -> Iterable[tuple[int, list[str]]]:
    """A long list has no cell of several lines, so one that seems to has an unclosed quote."""
    reader = csv.reader(content.split("\n"), delimiter=separator, skipinitialspace=True)
    number = 0
    with suppress(csv.Error):
        for number, cells in enumerate(reader, 1):
            if reader.line_num != number:
                number -= 1
                break
            yield number, cells
        else:
            return
    raise InputError(
        f"Row {number + 1} opens a quotation mark that it does not close, or has a very long cell. "
        "Correct that row, so that the rows after it can be read."
    )
