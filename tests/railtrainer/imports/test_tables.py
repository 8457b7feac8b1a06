import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from railtrainer.imports.reading import extent, sheets
from railtrainer.imports.reading.tables import read_table
from simulators.kernel.errors import InputError

COLUMNS = {"name": ("Name", "Full name"), "town": ("Town",), "age": ("Age",), "pet": ("Pet",)}
CLEAN = "Name,Town,Age\nZoë,Łódź,30\nAl,Ely,4\n"
ROWS = [("Zoë", "Łódź", "30"), ("Al", "Ely", "4")]


def table(data):
    data = data.encode() if isinstance(data, str) else data
    return read_table(data, COLUMNS, lambda found: {"name", "town"} <= found, "Give a town.")


def rows(data):
    return [(row["name"], row["town"], row["age"]) for row in table(data).rows]


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def workbook(*lines):
    book = Workbook()
    for line in lines:
        book.active.append(line)
    return book


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        *(CLEAN.replace(",", separator) for separator in (";", "\t", " | ", ", ")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", ",,\n,,,\n")),
        "sep=;\n" + CLEAN.replace(",", ";"),
        '"Class list; spring",,\n\n' + CLEAN,
        CLEAN.replace("Name,Town,Age", " FULL_NAME ,town:,AGE"),
        CLEAN.replace("Al,", "Name,Town,Age\nAl,"),
        CLEAN.replace("Zoë", "Zoe\N{COMBINING DIAERESIS}").replace("Al", "\u200bAl\xa0"),
        CLEAN.replace("Al", "\x1b[31mA\x00l\x1b[0m"),
        CLEAN.replace(",4", ',="4"').rstrip(),
        CLEAN.replace("Age\n", "Age\n,,(-)\n"),
        CLEAN.replace("Age\n", "Age,\n").replace("30", "30,a remark"),
        f"```csv\n{CLEAN}```\n",
        "| Name | Town | Age |\n|---|:--|--:|\n| Zoë | Łódź | 30 |\n| Al | Ely | 4 |\n",
        CLEAN + "\x1a",
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(data):
    assert rows(data) == ROWS


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Zoë O\u2019Brien", "cp1252"),
        ("Élodie Müller", "cp1252"),
        ("René Müller", "mac-roman"),
        ("Красная Стрела", "cp1251"),
        ("北京特快列车", "gbk"),
        ("范例快车", "gbk"),
        ("李红", "gbk"),
        ("陳大文", "cp950"),
        ("Małgorzata Żółć", "cp1250"),
        ("Jiří Dvořák", "cp1250"),
        ("Ayşe Y\u0131lmaz", "cp1254"),
        ("Andrés Muñoz", "cp1252"),
        ("Søren Ærø", "cp1252"),
        ("Γιώργος", "cp1253"),
        ("무궁화호", "cp949"),
        ("のぞみ東京行き", "cp932"),
    ],
)
def test_a_legacy_encoding_is_read_and_owned_up_to(name, encoding):
    read = table(f"Name,Town\n{name},Ely\n".encode(encoding))
    assert read.rows[0]["name"] == name
    assert "not UTF-8" in read.warnings[0]


def test_one_stray_byte_does_not_spoil_a_utf8_file():
    read = table(CLEAN.encode() + b"Ren\xe9,Ely,5\n")
    assert [row["name"] for row in read.rows] == ["Zoë", "Al", "René"]
    assert "line 4" in read.warnings[0]


def test_rows_keep_the_numbers_that_a_spreadsheet_shows():
    read = table('Pupils\n\nName,Town,Notes\n"Al\nBo",Ely\n\nCy,Rye\n')
    assert (read.title, read.unused) == ("Pupils", ["Notes"])
    assert [(row.number, row["name"]) for row in read.rows] == [(4, "Al Bo"), (6, "Cy")]
    assert str(read.rows[1].error("town", "no.")) == "Row 6, column “Town”: no."


def test_a_workbook_is_read_from_the_first_visible_sheet_that_has_the_table():
    book = workbook(["Name", "Town"], ["Last year", "Ely"])
    book.active.sheet_state = "hidden"
    book.create_sheet().append(["Read me"])
    sheet = book.create_sheet()
    for line in (["Name", "Town", "Age"], ["Al", "Ely", 4.0], ["Bo", "Rye", 0.1 + 0.2]):
        sheet.append(line)
    book.active = 2
    assert rows(saved(book)) == [("Al", "Ely", "4"), ("Bo", "Rye", "0.3")]


def far_cell():
    book = workbook(["Name", "Town"])
    book.active["XFD1048576"] = "stray"
    return saved(book)


def zipped(name, content):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return data.getvalue()


REFUSED = {
    "is empty": lambda: b" \n",
    "is a PDF": lambda: b"%PDF-1.7",
    "not a text file": lambda: b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00\x01",
    "web page": lambda: "<html><table><tr><td>Name",
    "Give a town. The nearest is row 2: Name, City": lambda: "List\nName,City\nAl,Ely\n",
    "head the same column": lambda: "Name,Full name,Town\n",
    "Row 2 has 4 cells under 3": lambda: "Name,Town,Age\nAl, Jr,Ely,4\n",
    "Row 2 opens a quotation mark": lambda: 'Name,Town\n"Al,Ely\nBo,Rye\n',
    "Row 3 opens a quotation mark": lambda: 'Name,Town,Age,Pet\nA,Ely,1,x\nB,",2,x\nC,",3,x\n',
    "not a workbook": lambda: saved(workbook(["Name"]))[:300],
    "that can be opened": lambda: zipped("notes.txt", "hello"),
    "limit of 10 MB": lambda: b"a" * (sheets.LARGEST_FILE_BYTES + 1),
    "limit of 50 MB": lambda: zipped("xl/a.xml", b" " * (extent.LARGEST_UNPACKED_BYTES + 1)),
    "20,000 rows": lambda: "Name,Town\n" + "Al,Ely\n" * extent.MOST_ROWS,
    "500 columns": far_cell,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(cause):
    with pytest.raises(InputError, match=cause):
        table(REFUSED[cause]())


@given(
    st.sampled_from([CLEAN.encode(), saved(workbook(["Name", "Town"], ["Al", "Ely"]))]), st.data()
)
def test_a_damaged_file_is_read_or_refused_and_never_crashes(whole, data):
    at = data.draw(st.integers(0, len(whole)))
    patch = data.draw(st.binary(min_size=1, max_size=8))
    try:
        outcome = table(whole[:at] + patch + whole[at + len(patch) :]).headings
    except InputError as error:
        outcome = str(error)
    assert outcome
