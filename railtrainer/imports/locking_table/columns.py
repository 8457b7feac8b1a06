"""A locking table's columns. One that may hold locking is never skipped."""

import re

from railtrainer.imports.reading.mapping import FileMapping, column_letter
from railtrainer.imports.reading.tables import Table, read_table
from simulators.kernel.errors import InputError
from simulators.lever_frame.interlocking.brackets import WHEN
from simulators.lever_frame.interlocking.cells import NOTHING, SUFFIXES

# A heading on two rows is matched as its two parts joined, so “Locks” may be over “Normal”.
COLUMNS = {
    "number": ("No", "Nr", "Number", "#", "Lever", "Lever No", "Lever number", "No of lever"),
    "description": (
        "Description",
        "Name",
        "Function",
        "Lever description",
        "Lever name",
        "Lever function",
    ),
    "type": ("Type", "Kind", "Colour", "Color", "Lever type", "Lever colour", "Lever color"),
    "released_by": ("Released by", "Released by lever", "Released by levers"),
    "locks_normal": (
        "Locks normal",
        "Locks",
        "Locks N",
        "Locks in normal",
        "Locks in normal position",
        "Locks levers normal",
    ),
    "locks_both_ways": (
        "Locks both ways",
        "Both ways",
        "Locks B",
        "Locks BW",
        "Locks both",
        "Locks both way",
        "Locks either way",
        "Locks in either position",
        "Locks in both positions",
        "Locks levers both ways",
    ),
    "releases": ("Releases", "Releases lever", "Releases levers"),
    "when": ("When", "Condition", "Conditions"),
}
LABELS = {
    "number": "Lever number",
    "type": "Type of lever",
    "locks_normal": "Locks normal (American: Locks)",
    "releases": "Releases (only checked)",
    "when": "When (American)",
}
EXPECTED = (
    "A British table needs “No” and at least one of “Released by”, “Locks normal” and "
    "“Locks both ways”. An American table needs “Lever”, “When” and “Locks”."
)
WHAT_TO_DO = "Say what the column holds, or choose to leave it out."
LOCKING_WORDS = re.compile(r"and|or|when|with|either|normal|reversed?|both|ways|[wnrb]")


def read_columns(data: bytes, mapping: FileMapping | None) -> Table:
    mapping = mapping or FileMapping()
    table = read_table(
        data,
        COLUMNS,
        lambda found: "number" in found and bool(found & set(SUFFIXES)),
        EXPECTED,
        mapping=mapping,
        labels=LABELS,
    )
    for heading in table.unused:
        if re.search("(?<!b)lock|releas|when|condition|^(normal|reversed?)$", heading.casefold()):
            raise InputError(
                f"The column “{heading}” looks like locking, but is not known. {WHAT_TO_DO} "
                f"{EXPECTED}"
            )
    for letter, cell in table.unnamed.items():
        if _could_be_locking(cell) and not _numbers_the_rows(letter, cell):
            raise InputError(
                f"Column {letter} has no heading, and it may hold locking: it begins with "
                f"“{cell:.40}”. {WHAT_TO_DO} You can also give it a heading in the file."
            )
    return table


def _could_be_locking(cell: str) -> bool:
    """It has no word but those that locking is written with. A remark has others."""
    words = re.findall(r"[^\W\d_]+", cell.casefold())
    return cell.casefold() in NOTHING or all(map(LOCKING_WORDS.fullmatch, words))


def _numbers_the_rows(letter: str, cell: str) -> bool:
    """Some programs write a first column that counts the rows."""
    return letter == column_letter(0) and cell in ("0", "1")


def is_american(table: Table) -> bool:
    """It has a "When" column, or else one column of locking whose levers carry R or B."""
    british = [table.headings[c] for c in ("released_by", "locks_both_ways") if c in table.headings]
    if "when" not in table.headings:
        lettered = any(re.search(r"\d ?[rb]\b", row["locks_normal"], re.I) for row in table.rows)
        conditional = any(WHEN.search(row["locks_normal"].casefold()) for row in table.rows)
        says_normal = re.search(r"normal|\bn\b", table.headings.get("locks_normal", ""), re.I)
        return lettered and not (says_normal or british or conditional)
    if british:
        raise InputError(
            f"“{table.headings['when']}” heads a column of an American table, and “{british[0]}” "
            "one of a British table. Keep to one form: a British condition is written (3 w 2R)."
        )
    return True
