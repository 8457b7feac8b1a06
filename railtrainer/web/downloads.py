"""Tables as files to download. Text that looks like a formula stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

Rows = Iterable[Sequence[str | int | float | None]]
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def download(filename: str, content: bytes, content_type: str) -> HttpResponse:
    safe_name = re.sub(r'[\x00-\x1f\x7f/\\:*?"<>|]', "-", filename)
    disposition = content_disposition_header(True, safe_name) or "attachment"
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def csv_download(name: str, rows: Rows, *, for_excel: bool = True) -> HttpResponse:
    """Excel needs a byte-order mark to know UTF-8; other programs may trip over one."""
    text = io.StringIO()
    csv.writer(text).writerows([_inert(cell) for cell in row] for row in rows)
    content = text.getvalue().encode("utf-8-sig" if for_excel else "utf-8")
    return download(f"{name}.csv", content, "text/csv; charset=utf-8")


def excel_download(name: str, rows: Rows) -> HttpResponse:
    book = Workbook()
    sheet = book.worksheets[0]
    for row_number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            if isinstance(value, str):
                cell = sheet.cell(row_number, column, ILLEGAL_CHARACTERS_RE.sub("", value))
                cell.data_type = "s"
            else:
                sheet.cell(row_number, column, value)
    sheet.freeze_panes = "B2"
    content = io.BytesIO()
    book.save(content)
    return download(f"{name}.xlsx", content.getvalue(), XLSX)


def _inert(cell: str | int | float | None) -> str | int | float | None:
    return f"'{cell}" if isinstance(cell, str) and re.match(r"[\t\r]|\s*[=+\-@]", cell) else cell
