"""Rows as the bytes of a file. Text that looks like a formula stays text. It needs no Django."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from openpyxl import Workbook

Cell = str | int | float | None
Rows = Iterable[Sequence[Cell]]
# A workbook is XML, which cannot hold these.
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A login or a number such as +91-555 has nothing with which a formula could call anything.
IDENTIFIER = re.compile(r"[\w.@+/\-\x80-\U0010ffff]+")


def as_csv(rows: Rows, *, for_excel: bool) -> bytes:
    """Excel needs a byte-order mark to know UTF-8; other programs may trip over one.

    A file that is not for Excel is for a program, which must find each identifier as it is.
    """
    text = io.StringIO()
    csv.writer(text).writerows([_inert(cell, for_excel) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig" if for_excel else "utf-8")


def as_workbook(rows: Rows) -> bytes:
    book = Workbook()
    sheet = book.worksheets[0]
    for row_number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            if isinstance(value, str):
                cell = sheet.cell(row_number, column, NOT_XML.sub("", value))
                cell.data_type = "s"
            else:
                sheet.cell(row_number, column, value)
    sheet.freeze_panes = "B2"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _inert(cell: Cell, for_excel: bool) -> Cell:
    if not isinstance(cell, str) or not re.match(r"[\t\r]|\s*[=+\-@]", cell):
        return cell
    return cell if not for_excel and IDENTIFIER.fullmatch(cell) else f"'{cell}"
