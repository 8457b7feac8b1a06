"""The smallest workbooks of each format, with a heading and one more cell at a chosen place."""

import io
import struct
import zipfile

from openpyxl import Workbook


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def xlsx_of(rows, part="worksheets/sheet1.xml", prefix=""):
    """`rows` is the XML inside sheetData."""
    saved = io.BytesIO()
    Workbook().save(saved)
    with zipfile.ZipFile(saved) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    del parts["xl/worksheets/sheet1.xml"]
    links = "xl/_rels/workbook.xml.rels"
    parts[links] = parts[links].replace(b"worksheets/sheet1.xml", part.encode())
    parts[f"xl/{part}"] = f"<worksheet><{prefix}sheetData>{rows}</{prefix}sheetData></worksheet>"
    return zipped(parts)


def xlsx(row, column):
    book, saved = Workbook(), io.BytesIO()
    book.active["A1"] = 1
    book.active.cell(row, column, 2)
    book.save(saved)
    return saved.getvalue()


ODS_CELL = '<table:table-cell office:value-type="float" office:value="{}"/>'


def ods_of(rows, sheets=1):
    tables = "".join(f'<table:table table:name="S{n}">{rows}</table:table>' for n in range(sheets))
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content>{tables}</office:document-content>",
        }
    )


def ods_row(cells, times=1):
    return f'<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>'


def ods(row, column, sheets=1):
    """As LibreOffice does, it ends with a million empty rows."""
    gap = '<table:table-cell table:number-columns-repeated="{}"/>'
    rows = [
        ods_row(ODS_CELL.format(1)),
        ods_row(gap.format(1), row - 2),
        ods_row(gap.format(column - 1) + ODS_CELL.format(2)),
        ods_row(gap.format(1024), max(1_048_576 - row, 1)),
    ]
    return ods_of("".join(rows), sheets)


def xlsb(row, column):
    def record(kind, content=b""):
        head = [kind] if kind < 0x80 else [kind & 0x7F | 0x80, kind >> 7]
        return bytes([*head, len(content)]) + content

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    def cell(row, column, value):
        at_row = record(0, struct.pack("<I13x", row - 1))
        return at_row + record(5, struct.pack("<I4xd", column - 1, value))

    extent = record(148, struct.pack("<4I", 0, 0, 0, 0))
    cells = record(145) + cell(1, 1, 1) + cell(row, column, 2) + record(146)
    listed = record(156, struct.pack("<2I", 0, 1) + text("r1") + text("S"))
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"
    link = f'<Relationship Id="r1" Type="{kind}" Target="worksheets/s.bin"/>'
    return zipped(
        {
            "xl/workbook.bin": record(131) + listed + record(144) + record(132),
            "xl/_rels/workbook.bin.rels": f"<Relationships>{link}</Relationships>",
            "xl/worksheets/s.bin": record(129) + extent + cells + record(130),
        }
    )


def xls(row, column):
    def record(kind, content=b""):
        return struct.pack("<2H", kind, len(content)) + content

    def begin(what):
        return record(0x0809, struct.pack("<2H12x", 0x0600, what))

    def book(sheet_at):
        return begin(5) + record(0x85, struct.pack("<I2xBx", sheet_at, 1) + b"S") + record(0x0A)

    places = ((1, 1, 1), (row, column, 2))
    cells = b"".join(record(0x0203, struct.pack("<2H2xd", r - 1, c - 1, v)) for r, c, v in places)
    return _compound_file(book(len(book(0))) + begin(0x10) + cells + record(0x0A))


def _compound_file(stream):
    """Sector 0 lists the sectors, sector 1 is the directory, and eight more hold the stream."""
    end, free, nobody = -2, -1, -1

    def entry(name, kind, child, start, size):
        name = f"{name}\0".encode("utf-16-le")
        fields = (name, len(name), kind, 1, nobody, nobody, child, start, size)
        return struct.pack("<64sH2B3i36xiQ", *fields)

    head = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H6x", 0x3E, 3, 0xFFFE, 9, 6)
    head += struct.pack("<9i109i", 0, 1, 1, 0, 4096, end, 0, end, 0, 0, *[free] * 108)
    chain = struct.pack("<128i", -3, end, *range(3, 10), end, *[free] * 118)
    directory = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, nobody, 2, 4096)
    return head + chain + directory.ljust(512, b"\0") + stream.ljust(4096, b"\0")
