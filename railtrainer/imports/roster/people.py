"""One row or line of a class list: a student, or the reason why it is not one."""

import re

import msgspec

from railtrainer.imports.reading.logins import LOGIN
from railtrainer.imports.reading.tables import Row, simplified

# A comma followed by one of these does not mean "family name, given name".
NAME_SUFFIX = re.compile(r"(jr|sr|ii|iii|iv|phd)\.?", re.IGNORECASE)
STAFF = re.compile(
    r"teacher|instructor|assistant|\bta\b|manager|observer|designer|grader|guardian|parent"
    r"|relative|aide|admin|proctor|mentor|tutor|faculty|staff|principal|lecturer|professor"
    r"|trainer|counsell?or|guest|builder",
    re.IGNORECASE,
)
STUDENT_ROLE = re.compile(
    r"student|learner|trainee|pupil|candidate|participant|apprentice|teilnehmer|[eé]tudiant"
    r"|estudiante|alumn[oa]|^s$",
    re.IGNORECASE,
)
EMAIL = re.compile(r"[^@\s<>,;]+@[^@\s<>,;]+\.[^@\s<>,;]+")
SUMMARY = re.compile(
    r"\W+$|#|\(?\d+ (rows|students)"
    r"|(points possible|(grand |sub)?totals?|(overall |class )?average|mean|summe|gesamt)\b"
    r"|(due |date |max(imum|\.)? |full )?(date|points|marks|score|weight|out of|category)\W*$"
    r"|(date|place|notes?|n\.b\.)\s*:|page \d",
    re.IGNORECASE,
)
SIGNATURE = re.compile(
    r"\bsignat(ure|ory)|^sign(ed)?\b|\b(prepared|checked|verified|approved) by\b|\bh\.?o\.?d\.?$"
    r"|\bhead of (the )?dep|\bin[- ]?charge\b|\bco-?ordinator\b|\bclass (teacher|advis[eo]r)\b"
    r"|^(the )?(principal|director|registrar|invigilator|examiner|instructor)\W*$",
    re.IGNORECASE,
)
FOR_A_SIGNATURE = "It is a line for a signature, not a student."


class Student(msgspec.Struct, frozen=True):
    row: int
    name: str
    login: str = ""
    email: str = ""
    student_id: str = ""
    canvas_id: str = ""
    section: str = ""
    # Only if the file tells which part of the name this is.
    surname: str = ""

    def identities(self) -> list[tuple[str, str]]:
        """What tells this student from another. The name does only when there is nothing else."""
        given = [("login", self.login), ("email", self.email), ("student ID", self.student_id)]
        known = [(kind, value.casefold()) for kind, value in given if value]
        return known or [("name", self.name.casefold())]


class Skipped(msgspec.Struct, frozen=True):
    row: int
    text: str
    reason: str


def from_row(row: Row, *, names_its_students: bool) -> Student | Skipped:
    """With `names_its_students`, some row of the file has a student's role."""
    # Canvas's own number for a student is headed "ID", beside the school's under "SIS User ID".
    is_canvas = any(simplified(each).startswith("sis") for each in row.headings.values())
    whole = row["name"] or row["listed_name"]
    family = row["family"]
    # Beside a given name, "Name" is the family name.
    if "given" in row.headings and "family" not in row.headings and row["given"] not in whole:
        family = whole
    given = row["given"]
    if not family:
        given, family = _split(whole or given)
    elif not given and family in whole:
        given = " ".join(whole.replace(family, "", 1).replace(",", " ").split())
    name = f"{given} {family}".strip()
    # Brightspace puts # before these, so that a spreadsheet keeps them as text.
    student_id = (row["student_id"] or ("" if is_canvas else row["id"])).lstrip("#'")
    login, email = row["login"].removeprefix("#").lower(), row["email"].removeprefix("mailto:")
    identified = login or email or student_id or row["id"]
    text = (name or identified or "no name")[:80]

    if not (name or identified):
        return Skipped(row.number, text, "It names nobody.")
    # A remark under the table may have been typed in any column.
    is_real = bool(EMAIL.fullmatch(email) or (name and re.fullmatch(r"\S*\d\S*", identified)))
    remarks = [] if is_real else [name, *([identified] if " " in identified or not name else [])]
    if any(SIGNATURE.search(each) for each in remarks):
        return Skipped(row.number, text, FOR_A_SIGNATURE)
    is_summary = any(SUMMARY.match(each) for each in remarks) and not (name and login)
    if is_summary or (is_canvas and not identified):
        return Skipped(row.number, text, "It is a heading or a total, not a person.")
    is_test_student = is_canvas and name.casefold() == "test student" and not student_id
    if is_test_student or login.endswith("_previewuser"):
        return Skipped(row.number, text, "It is the learning platform's own test student.")
    role = row["role"]
    if role and not STUDENT_ROLE.search(role) and (names_its_students or STAFF.search(role)):
        return Skipped(row.number, text, f"Its role is “{role[:40]}”, not student.")
    canvas_id = row["id"] if is_canvas else ""
    section = row["section"][:200]
    return Student(
        row.number, name or identified, login, email, student_id, canvas_id, section, family
    )


def from_line(number: int, line: str) -> Student | Skipped:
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
    given, family = _split(
        (" " if re.search(r"[\t;]", line) and "," not in line else ", ").join(names)
    )
    name = f"{given} {family}".strip()
    login, email, student_id = (next(iter(each), "") for each in (logins, emails, ids))
    if SIGNATURE.search(name) and not email:
        return Skipped(number, line[:80], FOR_A_SIGNATURE)
    if SUMMARY.match(name) or not (name or login or email):
        return Skipped(number, line[:80], "It names nobody.")
    return Student(number, name or login or email, login, email, student_id, surname=family)


def _split(name: str) -> tuple[str, str]:
    """The given name and the family name, if a comma tells them apart."""
    family, comma, given = (part.strip() for part in name.partition(","))
    return (given, family) if comma and not NAME_SUFFIX.fullmatch(given) else (name, "")
