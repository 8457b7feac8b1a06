"""CI runs this file with the oldest python-calamine that is allowed, too."""

import pytest

from railtrainer.imports.reading import sheets
from simulators.kernel.errors import InputError
from tests.workbooks import ODS_CELL, ods, ods_of, ods_row, xls, xlsb, xlsx, xlsx_of

TEXT_CELL = '<table:table-cell office:value-type="string" {}><text:p>{}</text:p></table:table-cell>'
WIDE = 'table:number-columns-repeated="400"'
TOO_LARGE = {
    "xlsx": (xlsx(1_048_576, 16_384), "row 1,048,576, column 16,384"),
    "ods": (ods(1_048_000, 1024), "row 1,048,000, column 1,024"),
    "xlsb": (xlsb(1_048_576, 16_384), "row 1,048,576, column 16,384"),
    "xls": (xls(65_536, 256), "row 65,536, column 256"),
    "one row too many": (ods(20_001, 2), "row 20,001"),
    "one column too many": (xlsx(2, 501), "column 501"),
    "attributes in another order": (
        xlsx_of("<row><c t='n' r='xfd999999'><v>1</v></c></row>"),
        "row 999,999, column 16,384",
    ),
    "cells with no names": (xlsx_of('<row r="999999"><c><v>1</v></c></row>'), "row 999,999"),
    "a prefix, and an unusual part": (
        xlsx_of('<x:row><x:c r="A999999"><x:v>1</x:v></x:c></x:row>', "other/a.dat", "x:"),
        "row 999,999",
    ),
    "a repeated row": (ods_of(ods_row(ODS_CELL.format(1), 10**9)), "row 1,000,000,000"),
    "many large sheets": (ods(20_000, 500, sheets=30), "sheets together"),
    "repeated text": (ods_of(ods_row(TEXT_CELL.format(WIDE, "x" * 900), 9000)), "50 MB"),
    "repeated spaces": (
        ods_of(ods_row(TEXT_CELL.format("", '<text:s text:c="2000000000"/>'))),
        "50 MB",
    ),
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_a_sheet_is_refused_by_its_extent_before_the_library_sees_it(name, monkeypatch):
    data, cause = TOO_LARGE[name]
    monkeypatch.setattr(sheets, "CalamineWorkbook", None)
    with pytest.raises(InputError, match=cause):
        next(sheets.grids(data))


@pytest.mark.parametrize("workbook", [xlsx, ods, xlsb, xls])
def test_a_sheet_within_the_limits_is_read(workbook):
    grid = next(sheets.grids(workbook(20_000, 3)))
    assert list(grid.rows) == [(1, ["1"]), (20_000, ["", "", "2"])]


def test_a_far_cell_that_has_only_a_style_is_no_part_of_the_table():
    rows = '<row><c r="A1"><v>1</v></c></row><row><c r="XFD1048576" s="0"/></row>'
    assert list(next(sheets.grids(xlsx_of(rows))).rows) == [(1, ["1"])]
