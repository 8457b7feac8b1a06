"""Files to download."""

import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from railtrainer.jobs.isolation import OverCapError, run_isolated
from railtrainer.web.errors import NotNowError
from railtrainer.web.spreadsheets import Rows as Rows
from railtrainer.web.spreadsheets import as_csv, as_workbook

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
WORKBOOK_S, WORKBOOK_MB = 120, 800


def download(filename: str, content: bytes, content_type: str) -> HttpResponse:
    safe_name = re.sub(r'[\x00-\x1f\x7f/\\:*?"<>|]', "-", filename)
    disposition = content_disposition_header(True, safe_name) or "attachment"
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def csv_download(name: str, rows: Rows, *, for_excel: bool = True) -> HttpResponse:
    return download(f"{name}.csv", as_csv(rows, for_excel=for_excel), "text/csv; charset=utf-8")


def excel_download(name: str, rows: Rows) -> HttpResponse:
    listed = [list(row) for row in rows]
    try:
        content = run_isolated(as_workbook, listed, seconds=WORKBOOK_S, megabytes=WORKBOOK_MB)
    except OverCapError as error:
        raise NotNowError(f"The workbook was not made. {error} Download CSV instead.") from None
    return download(f"{name}.xlsx", content, XLSX)
