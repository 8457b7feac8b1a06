"""A British locking table, from a spreadsheet."""

import re
from collections.abc import Iterator, Mapping

from railtrainer.imports.locking_cells import NOTHING, Entry, lever_number, read_entries
from railtrainer.imports.tables import Row, Table, read_table, simplified
from simulators.kernel.errors import InputError
from simulators.kernel.words import listed
from simulators.lever_frame.table import (
    HIGHEST_NUMBER,
    MOST_LEVERS,
    MOST_RULES,
    Lever,
    LeverType,
    LockingTable,
    Rule,
)

COLUMNS = {
    "number": ("No", "Nr", "Number", "#", "Lever", "Lever No", "Lever number"),
    "description": ("Description", "Name", "Function"),
    "type": ("Type", "Kind", "Colour", "Color", "Lever type"),
    "released_by": ("Released by",),
    "locks_normal": ("Locks normal", "Locks", "Locks in normal position"),
    "locks_both_ways": ("Locks both ways", "Both ways", "Locks BW", "Locks B/W"),
    "releases": ("Releases",),
    "when": ("When",),
}
SUFFIXES = {"released_by": "R", "locks_normal": "N", "locks_both_ways": "B"}
EXPECTED = (
    "A locking table needs “No” and at least one of “Released by”, “Locks normal” and "
    "“Locks both ways”."
)
# In order: a "facing point lock" is a lock, and a "crossover signal" is a signal.
TYPE_WORDS: dict[LeverType, str] = {
    "spare": r"spare|space|white",
    "distant": r"distant|yellow",
    "signal": r"signal|home|start(er|ing)|shunt|disc|stop|red",
    "lock": r"lock|f\.?p\.?l|bolt|blue",
    "gates": r"gates?|wickets?|barriers?|brown",
    "points": r"points?|crossover|switch(es)?|turnout|trap|black",
}


def read_locking_table(data: bytes) -> tuple[LockingTable, list[str]]:
    """The table, and warnings about anything doubtful in it."""
    table = read_table(
        data, COLUMNS, lambda found: "number" in found and bool(found & set(SUFFIXES)), EXPECTED
    )
    if "when" in table.headings:
        raise InputError(
            f"A “{table.headings['when']}” column belongs to an American table, and only British "
            "tables are read. Write a condition in its cell: (3 w 2R)."
        )
    for heading in table.unused:
        if re.search("lock|releas", heading.casefold()):
            raise InputError(
                f"The column “{heading}” looks like locking, but is not known. {EXPECTED}"
            )
    warnings = [*table.warnings, *(f"The column “{each}” was not used." for each in table.unused)]
    levers, rows = _levers(table, warnings)
    rules = tuple(rule for number, row in rows for rule in _rules(number, row, levers))
    if len(rules) > MOST_RULES:
        raise InputError(f"The table is over the limit of {MOST_RULES:,} rules.")
    if "releases" in table.headings:
        warnings += _disagreements(rows, levers, rules)
    return LockingTable(tuple(levers.values()), rules, table.title[:120]), warnings


def _levers(table: Table, warnings: list[str]) -> tuple[dict[int, Lever], list[tuple[int, Row]]]:
    """Each lever, and each row with the lever it is about. A row with no number runs on."""
    levers: dict[int, Lever] = {}
    rows: list[tuple[int, Row]] = []
    for row in table.rows:
        has_locking = any(row[column] for column in (*SUFFIXES, "releases"))
        number = lever_number(row["number"])
        if number is None and not has_locking and not row["number"][:1].isdigit():
            warnings.append(f"Row {row.number} is not a lever, and was passed over.")
        elif not row["number"] and rows and not row["description"]:
            rows.append((rows[-1][0], row))
        elif number is None or not 1 <= number <= HIGHEST_NUMBER:
            raise row.error(
                "number", f"“{row['number']}” is not a lever number from 1 to {HIGHEST_NUMBER}."
            )
        elif number in levers:
            raise row.error("number", f"lever {number} is listed twice.")
        elif len(levers) == MOST_LEVERS:
            raise row.error("number", f"a frame can have {MOST_LEVERS} levers at most.")
        else:
            levers[number] = Lever(number, _type(row), row["description"][:200])
            rows.append((number, row))
    if not levers:
        raise InputError("The table has headings but no levers.")
    return levers, rows


def _type(row: Row) -> LeverType:
    """The type as given, or else as the description suggests."""
    given = row["type"].casefold() not in NOTHING
    text = (row["type"] if given else row["description"]).casefold()
    # "Shunt points" and "Points to shunt neck" are points, whatever else they mention.
    if not given and re.search(r"^(points|crossover)\b|\b(points|crossover)$", text):
        return "lock" if re.search(rf"\b({TYPE_WORDS['lock']})\b", text) else "points"
    for kind, words in TYPE_WORDS.items():
        if simplified(text) == kind or re.search(rf"\b({words})\b", text):
            return kind
    if given:
        raise row.error("type", f"“{row['type']}” is not one of {listed(TYPE_WORDS, 'or')}.")
    return "signal"


def _entries(lever: int, row: Row, column: str, levers: Mapping[int, Lever]) -> list[Entry]:
    try:
        entries = read_entries(row[column], SUFFIXES.get(column, ""))
    except InputError as error:
        raise row.error(column, f"“{row[column]:.80}” cannot be read: {error}") from None
    for entry in entries:
        for number in (*entry.levers, *entry.when_normal, *entry.when_reversed):
            if number not in levers:
                raise row.error(column, f"there is no lever {number} in the table.")
            if number == lever:
                raise row.error(column, f"lever {number} cannot lock or release itself.")
    return entries


def _rules(lever: int, row: Row, levers: Mapping[int, Lever]) -> Iterator[Rule]:
    for column in SUFFIXES:
        for entry in _entries(lever, row, column, levers):
            if entry.either and column != "released_by":
                raise row.error(column, "“or” has a meaning only under “Released by”.")
            yield Rule(
                lever,
                normal=entry.levers if column == "locks_normal" else (),
                reversed=entry.levers if column == "released_by" and not entry.either else (),
                both_ways=entry.levers if column == "locks_both_ways" else (),
                any_reversed=entry.levers if entry.either else (),
                when_normal=entry.when_normal,
                when_reversed=entry.when_reversed,
            )


def _disagreements(
    rows: list[tuple[int, Row]], levers: Mapping[int, Lever], rules: tuple[Rule, ...]
) -> Iterator[str]:
    """“Releases” is the converse of “Released by”, and is read only to check it."""
    stated = {
        (lever, released)
        for lever, row in rows
        for entry in _entries(lever, row, "releases", levers)
        for released in entry.levers
    }
    implied = {(each, rule.lever) for rule in rules for each in rule.reversed + rule.any_reversed}
    first_row = dict(reversed(rows))
    for lever, released in sorted(stated - implied):
        yield first_row[lever].about(
            "releases",
            f"{lever} is said to release {released}, but {released} is not released by {lever}. "
            "“Released by” was followed.",
        )
    for lever, released in sorted(implied - stated):
        yield first_row[lever].about(
            "releases", f"{released} is released by {lever}, but is not listed here."
        )
