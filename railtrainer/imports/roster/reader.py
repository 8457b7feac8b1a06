"""A class list, as a learning platform or a person saves it, or as someone pastes it."""

import re
from collections.abc import Iterator, Mapping, Set
from itertools import islice
from pathlib import Path
from typing import Any

import msgspec

from railtrainer.imports.reading.logins import LOGIN
from railtrainer.imports.reading.mapping import FileMapping
from railtrainer.imports.reading.paths import read_file
from railtrainer.imports.reading.report import Report, mapping_of
from railtrainer.imports.reading.tables import NoHeadingsError, Table, read_table
from railtrainer.imports.reading.text import decode_mapped
from railtrainer.imports.roster.columns import COLUMNS, EXPECTED, LABELS, MAY_REPEAT
from railtrainer.imports.roster.people import (
    EMAIL,
    FOR_A_SIGNATURE,
    STUDENT_ROLE,
    from_line,
    from_row,
)
from railtrainer.imports.roster.people import Skipped as Skipped
from railtrainer.imports.roster.people import Student as Student
from simulators.kernel.errors import InputError

MOST_STUDENTS = 5000
LONGEST = {"name": 200, "login": 150, "email": 254, "student_id": 100, "canvas_id": 100}
NAME_COLUMNS = {"name", "listed_name", "given", "family"}
# Words of a title or a heading, which are in nobody's name.
NOT_A_NAME = re.compile(
    r"\b(institute|college|university|school|academy|polytechnic|department|centre|center|list"
    r"|batch|semester|attendance|roster|names?|(s|sl|sr|serial|roll)\.? ?no)\b",
    re.IGNORECASE,
)
LINES_LOOKED_AT = 10


class Roster(msgspec.Struct):
    students: list[Student] = []
    skipped: list[Skipped] = []
    warnings: list[str] = []


def read_roster(data: bytes, *, mapping: FileMapping | None = None) -> Roster:
    roster = Roster()
    first_rows: dict[tuple[str, str], int] = {}
    for each in _people(data, mapping or FileMapping(), roster.warnings):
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
    roster = read_roster(read_file(Path(name)), mapping=mapping_of(options))
    lines = ["\t".join((s.name, s.login, s.email, s.student_id)) for s in roster.students]
    lines += [f"Skipped row {each.row} ({each.text}): {each.reason}" for each in roster.skipped]
    lines += [f"Warning: {warning}" for warning in roster.warnings]
    return Report(msgspec.to_builtins(roster), lines)


def _people(data: bytes, mapping: FileMapping, warnings: list[str]) -> Iterator[Student | Skipped]:
    try:
        table = read_table(
            data,
            COLUMNS,
            _is_enough,
            EXPECTED,
            mapping=mapping,
            labels=LABELS,
            # A name such as “Student, Test” has a heading in it by chance.
            takes_the_best=True,
            may_repeat=MAY_REPEAT,
        )
    except NoHeadingsError:
        choices = mapping.choices
        if mapping.found.sheets or choices.heading_row is not None or choices.columns:
            raise
        text = decode_mapped(data, mapping)
        numbered = enumerate(text.content.split("\n"), 1)
        lines = [(number, line) for number, line in numbered if line.strip(" \t,;")]
        if _has_unknown_headings([line for _, line in islice(lines, LINES_LOOKED_AT)]):
            raise
        mapping.found.heading_row, mapping.found.columns = None, []
        warnings += filter(None, [text.warning])
        warnings.append("It has no headings, so each line was read as one student.")
        return (from_line(number, line) for number, line in lines)
    warnings += [*table.warnings, *table.about_unused()]
    if not table.headings.keys() & NAME_COLUMNS:
        warnings.append("No column of names was found, so logins or addresses stand for names.")
    return _people_in(table, warnings)


def _is_enough(found: Set[str]) -> bool:
    return bool(found & {*NAME_COLUMNS, "login", "email"})


def _has_unknown_headings(lines: list[str]) -> bool:
    """Whether a list starts with lines that are not students, which a person must sort out."""
    plain = [line for line in lines[:3] if "@" not in line]
    if len(lines) > 1 and any(NOT_A_NAME.search(line) for line in plain):
        return True
    # Words at the top of a column of numbers or addresses are its heading.
    rows = [[cell.strip(' "') for cell in re.split(r"[\t;,|]", line)] for line in lines]
    for place in range(max(map(len, rows), default=0)):
        cells = [row[place] for row in rows if len(row) > max(place, 1) and row[place]]
        is_code = [bool(re.fullmatch(r"\S*[\d@]\S*", cell)) for cell in cells]
        if is_code and not is_code[0] and is_code[-1] and is_code == sorted(is_code):
            return True
    return False


def _people_in(table: Table, warnings: list[str]) -> Iterator[Student | Skipped]:
    roles = {row["role"] for row in table.rows} - {""}
    names_its_students = any(STUDENT_ROLE.search(role) for role in roles)
    if roles and not names_its_students:
        warnings.append("No row has the role “student”. Check that those listed are students.")
    people = [from_row(row, names_its_students=names_its_students) for row in table.rows]
    numbered = [each.row for each in people if isinstance(each, Student) and _is_identified(each)]
    signed = [e.row for e in people if isinstance(e, Skipped) and e.reason == FOR_A_SIGNATURE]
    for each in people:
        if isinstance(each, Student) and numbered and not _is_identified(each):
            # Whoever signs is named beside the line for the signature.
            if each.row > numbered[-1] and signed and signed[-1] > numbered[-1]:
                each = Skipped(each.row, each.name[:80], FOR_A_SIGNATURE)
            elif 2 * len(numbered) > len(people):
                warnings.append(
                    f"Row {each.row} (“{each.name:.80}”) has no login, e-mail address or ID, "
                    "although most rows have one. Check that it is a student."
                )
        yield each


def _is_identified(student: Student) -> bool:
    return bool(student.login or student.email or student.student_id)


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
