import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from railtrainer.imports.reading.documents import read_document
from railtrainer.imports.reading.mapping import Choices, read_mapped
from railtrainer.imports.roster.reader import read_roster
from simulators.kernel.errors import InputError

ROWS = [
    ["First name", "Last name", "ID number", "Email"],
    ["Åsa", "Prøve", "0042", "a@example.org"],
]


def people(data):
    roster = read_roster(data if isinstance(data, bytes) else data.encode())
    return [(each.name, each.login, each.email, each.student_id) for each in roster.students]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t")
def test_a_roster_reads_the_same_however_it_was_saved(encoding, separator):
    text = "Autumn intake\r\n\r\n" + "\r\n\r\n".join(separator.join(row) for row in ROWS)
    assert people(text.encode(encoding)) == [("Åsa Prøve", "", "a@example.org", "0042")]


def test_a_workbook_is_known_by_its_content():
    book, saved = Workbook(), io.BytesIO()
    for row in ROWS:
        book.active.append(row)
    book.save(saved)
    assert people(saved.getvalue()) == [("Åsa Prøve", "", "a@example.org", "0042")]


def test_rows_that_are_not_people_are_skipped_and_listed():
    roster = read_roster(
        b"Student,ID,SIS User ID,SIS Login ID,Quiz\n,,,,Muted\n  Points Possible,,,,5\n"
        b'"Sample, Ann",71,001,ann,4\n"Student, Test",79,,abc,\n"Sample, Ann",71,001,ann,4\n'
    )
    assert [(s.name, s.canvas_id, s.student_id) for s in roster.students] == [
        ("Ann Sample", "71", "001")
    ]
    assert [each.row for each in roster.skipped] == [2, 3, 5, 6]
    assert roster.skipped[-1].reason == "It has the same login as row 4."


@pytest.mark.parametrize(
    ("line", "student"),
    [
        ("Ann Sample", ("Ann Sample", "", "", "")),
        ("3. Sample, Ann", ("Ann Sample", "", "", "")),
        ("Ann Sample <ann@example.org>", ("Ann Sample", "", "ann@example.org", "")),
        ("Ann\tSample\t0042\tasample", ("Ann Sample", "asample", "", "0042")),
        ("Ann Sample, Jr.", ("Ann Sample, Jr.", "", "", "")),
    ],
)
def test_a_pasted_line(line, student):
    assert people(line) == [student]


@given(
    st.binary(max_size=200) | st.text('Name,;\t"\n@.Email ann=[]{}1', max_size=80).map(str.encode)
)
@pytest.mark.parametrize("read", [read_roster, read_document])
@pytest.mark.parametrize("start", [b"", b"Name,Email\n", b"PK\x03\x04", b"\xff\xfe"])
def test_any_bytes_are_read_or_refused_with_a_reason(read, start, data):
    try:
        outcome = read(start + data)
    except InputError as error:
        outcome = str(error) or None
    assert outcome is not None


def test_a_name_that_is_also_a_heading_does_not_choose_the_separator():
    text = "Student;ID;SIS Login ID\nSample, Ann;71;ann\nStudent, Test;79;abc"
    assert people(text) == [("Ann Sample", "ann", "", "")]


@pytest.mark.parametrize(
    "heading",
    ["Name of the Student", "NAME OF STUDENT", "Name of Trainee", "Candidate\u2019s Name", "नाम"],
)
def test_a_heading_as_an_institute_types_it_is_found_under_a_title(heading):
    text = f"Sample Polytechnic,,\nSr. No.,Reg. No.,{heading}\n1,R07,Ann Sample"
    assert people(text) == [("Ann Sample", "", "", "R07")]


@pytest.mark.parametrize(
    "text",
    [
        "Autumn intake,\nNr,Who\n1,Ann Sample\n2,Bo Sample",
        "Sample Polytechnic\nWho\nAnn Sample\nBo Sample",
        "Who;Contact\nAnn Sample;ann@example.org",
        "Roll No,Who\nR07,Ann Sample",
    ],
)
def test_an_unknown_heading_is_asked_about_and_then_read_as_chosen(text):
    asked = read_mapped(text.encode(), read_roster, Choices())
    assert "No row of headings" in str(asked.error)
    row = next(number for number, line in asked.found.top_rows if "Who" in line)
    chosen = read_mapped(text.encode(), read_roster, Choices(None, None, row, {"Who": "name"}))
    assert chosen.result().students[0].name == "Ann Sample"


@pytest.mark.parametrize(
    ("text", "student"),
    [
        (
            "Name,Enrolment Number,E-mail ID\nAnn Sample,E7,a@example.org",
            ("", "a@example.org", "E7"),
        ),
        ("Name,SID\nAnn Sample,A7", ("", "", "A7")),
        ("givenName,familyName,identifier\nAnn,Sample,007", ("", "", "007")),
        ("OrgDefinedId,Username,Name\n#007,#ann,Ann Sample", ("ann", "", "007")),
        ("Name,Username\nAnn Sample,தமிழ்", ("தமிழ்", "", "")),
    ],
)
def test_no_login_or_number_is_lost(text, student):
    assert people(text) == [("Ann Sample", *student)]


def test_of_two_numbers_one_is_used_and_the_other_is_named():
    roster = read_roster(b"Enrollment No,Roll No,Name,,Hostel\nE7,R7,Ann Sample,x,North")
    assert roster.students[0].student_id == "R7"
    assert [word in " ".join(roster.warnings) for word in ("Enrollment", "Hostel", "Column D")] == [
        True
    ] * 3


@pytest.mark.parametrize(
    "row",
    [
        ",Signature of the Principal,",
        "Signature of HOD,,",
        "Prepared by,Checked by,",
        ",Date,",
        "Max Points,,",
        "Date: 3 March,,",
        "R9,Gil Sample,guardian",
        "R9,Gil Sample,Aide",
        "R9,Gil Sample,Librarian",
        ",Class Teacher,\n,Dr Sample,",
    ],
)
def test_a_row_that_is_not_a_student_is_listed_as_skipped(row):
    roster = read_roster(f"Roll No,Name,Role\nR7,Anil Date,Student\n{row}".encode())
    assert [each.name for each in roster.students] == ["Anil Date"]
    assert len(roster.skipped) == row.count("\n") + 1


def test_the_surname_is_kept_where_the_file_tells_it():
    roster = read_roster(
        b'Name,Email\n"van der Sample, Ann",a@example.org\nBo Sample,b@example.org'
    )
    assert [each.surname for each in roster.students] == ["van der Sample", ""]
