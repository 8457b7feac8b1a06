"""A class list, as Moodle, Canvas, Blackboard or a person saves it, or as someone pastes it."""

import re
from collections.abc import Iterator, Mapping, Set
from itertools import islice
from pathlib import Path
from typing import Any

import msgspec

from railtrainer.imports.reading.extent import OLD_EXCEL, ZIP
from railtrainer.imports.reading.paths import read_file
from railtrainer.imports.reading.report import Report
from railtrainer.imports.reading.sheets import grids
from railtrainer.imports.reading.tables import MOST_TITLE_ROWS, Row, read_table, simplified
from railtrainer.imports.reading.text import decode
from simulators.kernel.errors import InputError

MOST_STUDENTS = 5000
LONGEST = {"name": 200, "login": 150, "email": 254, "student_id": 100, "canvas_id": 100}

COLUMNS = {
    "name": ("Name", "Full name", "Student name", "Trainee", "Learner", "Nom", "Nombre completo"),
    "listed_name": ("Student", "Sortable name", "Last name, first name"),
    "given": ("First name", "First", "Given name", "Forename", "Vorname", "Prénom", "Nombre"),
    "family": (
        *("Last name", "Last", "Surname", "Family name"),
        *("Nachname", "Nom de famille", "Apellido(s)", "Apellido"),
    ),
    "login": (
        *("Login", "Username", "User", "SIS Login ID", "Login ID"),
        *("Anmeldename", "Benutzername", "Nom d'utilisateur", "Nombre de usuario"),
    ),
    "email": (
        *("Email", "Email address", "Mail"),
        *("E-Mail-Adresse", "Adresse de courriel", "Courriel", "Dirección de correo", "Correo"),
    ),
    "student_id": (
        *("Student ID", "ID number", "SIS User ID", "Student number", "Student No", "Roll No"),
        *("Roll number", "ID-Nummer", "Matrikelnummer", "Numéro d'identification", "Número de ID"),
    ),
    "id": ("ID",),
    "section": ("Section", "Groups", "Group", "Gruppen"),
    "role": ("Role", "Roles"),
}
EXPECTED = "A roster needs a column such as “Name”, “First name”, “Username” or “Email”."
# A comma followed by one of these does not mean "family name, given name".
NAME_SUFFIX = re.compile(r"(jr|sr|ii|iii|iv|phd)\.?", re.IGNORECASE)
STAFF = re.compile(r"teacher|instructor|assistant|\bta\b|manager|observer|designer|grader", re.I)
EMAIL = re.compile(r"[^@\s<>,;]+@[^@\s<>,;]+\.[^@\s<>,;]+")
LOGIN = re.compile(r"[\w.@+-]+")


class Student(msgspec.Struct, frozen=True):
    row: int
    name: str
    login: str = ""
    email: str = ""
    student_id: str = ""
    canvas_id: str = ""
    section: str = ""

    def identities(self) -> list[tuple[str, str]]:
        """What tells this student from another. The name does only when there is nothing else."""
        given = [("login", self.login), ("email", self.email), ("student ID", self.student_id)]
        known = [(kind, value.casefold()) for kind, value in given if value]
        return known or [("name", self.name.casefold())]


class Skipped(msgspec.Struct, frozen=True):
    row: int
    text: str
    reason: str


class Roster(msgspec.Struct):
    students: list[Student] = []
    skipped: list[Skipped] = []
    warnings: list[str] = []


def read_roster(data: bytes) -> Roster:
    roster = Roster()
    headings = _most_headings(data)
    if headings or data.startswith((ZIP, OLD_EXCEL)):
        table = read_table(data, COLUMNS, lambda f: _is_enough(f) and len(f) >= headings, EXPECTED)
        roster.warnings += table.warnings
        found: Iterator[Student | Skipped] = map(_from_row, table.rows)
    else:
        text = decode(data)
        roster.warnings += filter(None, [text.warning])
        roster.warnings.append("It has no headings, so each line was read as one student.")
        lines = enumerate(text.content.split("\n"), 1)
        found = (_from_line(number, line) for number, line in lines if line.strip(" \t,;"))

    first_rows: dict[tuple[str, str], int] = {}
    for each in found:
        if isinstance(each, Student) and (reason := _fault(each, first_rows)):
            each = Skipped(each.row, each.name[:80], reason)
        if isinstance(each, Student):
            first_rows |= dict.fromkeys(each.identities(), each.row)
            roster.students.append(each)
        else:
            roster.skipped.append(each)
        if len(roster.students) + len(roster.skipped) > MOST_STUDENTS:
            raise InputError(f"The roster is over the limit of {MOST_STUDENTS:,} rows.")
    if not roster.students:
        first = roster.skipped[0] if roster.skipped else None
        why = f"Row {first.row}: {first.reason}" if first else "It has only headings."
        raise InputError(f"No students were found. {why}")
    return roster


def roster_report(name: str, options: Mapping[str, Any]) -> Report:
    roster = read_roster(read_file(Path(name)))
    lines = ["\t".join((s.name, s.login, s.email, s.student_id)) for s in roster.students]
    lines += [f"Skipped row {each.row} ({each.text}): {each.reason}" for each in roster.skipped]
    lines += [f"Warning: {warning}" for warning in roster.warnings]
    return Report(msgspec.to_builtins(roster), lines)


def _is_enough(found: Set[str]) -> bool:
    return bool(found & {"name", "listed_name", "given", "family", "login", "email"})


def _most_headings(data: bytes) -> int:
    """The most known headings in any one row. A name such as “Student, Test” has one by chance."""
    known = {simplified(name): column for column, names in COLUMNS.items() for name in names}
    rows = (cells for grid in grids(data) for _, cells in islice(grid.rows, MOST_TITLE_ROWS + 1))
    found = ({known[key] for cell in cells if (key := simplified(cell)) in known} for cells in rows)
    return max((len(each) for each in found if _is_enough(each)), default=0)


def _from_row(row: Row) -> Student | Skipped:
    # Canvas's own number for a student is headed "ID", beside the school's under "SIS User ID".
    is_canvas = any(simplified(each).startswith("sis") for each in row.headings.values())
    whole = row["name"] or row["listed_name"]
    family = row["family"]
    # Beside a given name, "Name" is the family name.
    if "given" in row.headings and "family" not in row.headings and row["given"] not in whole:
        family = whole
    name = f"{row['given']} {family}".strip() if family else _given_first(whole) or row["given"]
    student_id = row["student_id"] or ("" if is_canvas else row["id"])
    email = row["email"].removeprefix("mailto:")
    identified = row["login"] or email or student_id or row["id"]
    text = (name or identified or "no name")[:80]

    if not (name or identified):
        return Skipped(row.number, text, "It names nobody.")
    if not identified and (is_canvas or _is_summary(name)):
        return Skipped(row.number, text, "It is a heading or a total, not a person.")
    is_test_student = is_canvas and name.casefold() == "test student" and not student_id
    if is_test_student or row["login"].casefold().endswith("_previewuser"):
        return Skipped(row.number, text, "It is the learning platform's own test student.")
    if STAFF.search(row["role"]) and "student" not in row["role"].casefold():
        return Skipped(row.number, text, f"Its role is “{row['role'][:40]}”, not student.")
    return Student(
        row.number,
        name or identified,
        row["login"].lower(),
        email,
        student_id.removeprefix("'"),
        row["id"] if is_canvas else "",
        row["section"][:200],
    )


def _from_line(number: int, line: str) -> Student | Skipped:
    """A name, with perhaps an e-mail address, a login and a student number in any order."""
    emails = EMAIL.findall(line)
    if len(emails) > 1:
        return Skipped(number, line[:80], "It has two e-mail addresses. Put one student on a line.")
    rest = re.sub(r"^\s*\d{1,3}[.)]\s+", "", EMAIL.sub("\t", line))
    parts = [" ".join(part.split()) for part in re.split(r'[\t;,<>"]', rest)]
    parts = [part for part in parts if part]
    ids = [part for part in parts if re.fullmatch(r"[A-Z]{0,4}[\d/-]{3,}", part)]
    words = [part for part in parts if part not in ids]
    logins = [w for w in words if LOGIN.fullmatch(w) and w.islower() and w.isascii()]
    names = [word for word in words if word not in logins]
    if len(names) > 2 or len(logins) > 1 or len(ids) > 1:
        reason = "It is not clear which part is the name. Add a first row of headings."
        return Skipped(number, line[:80], reason)
    # "Sample, Ann" is turned round; two cells of a spreadsheet are taken as they stand.
    name = _given_first(
        (" " if re.search(r"[\t;]", line) and "," not in line else ", ").join(names)
    )
    login, email, student_id = (next(iter(each), "") for each in (logins, emails, ids))
    if _is_summary(name) or not (name or login or email):
        return Skipped(number, line[:80], "It names nobody.")
    return Student(number, name or login or email, login, email, student_id)


def _given_first(name: str) -> str:
    family, comma, given = (part.strip() for part in name.partition(","))
    return f"{given} {family}".strip() if comma and not NAME_SUFFIX.fullmatch(given) else name


def _is_summary(name: str) -> bool:
    words = r"points possible|(grand |sub)?totals?|(overall |class )?average|mean|summe|gesamt"
    return bool(re.match(rf"\W+$|({words})\b|#|\(?\d+ (rows|students)", name, re.IGNORECASE))


def _fault(student: Student, first_rows: Mapping[tuple[str, str], int]) -> str:
    for field, longest in LONGEST.items():
        if len(getattr(student, field)) > longest:
            return f"Its {field.replace('_', ' ')} is over {longest} characters long."
    if student.login and not LOGIN.fullmatch(student.login):
        return f"The login “{student.login}” may have only letters, digits and . @ + - _."
    if student.email and not EMAIL.fullmatch(student.email):
        return f"“{student.email}” is not an e-mail address."
    if re.fullmatch(r"\d[.,]\d+E\+\d+", student.student_id, re.IGNORECASE):
        return f"A spreadsheet has rounded the student ID to {student.student_id}. Save it as text."
    for kind, value in student.identities():
        if (kind, value) in first_rows:
            return f"It has the same {kind} as row {first_rows[kind, value]}."
    return ""
