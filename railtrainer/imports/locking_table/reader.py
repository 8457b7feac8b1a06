"""A locking table, British or American, from a spreadsheet."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import islice

from msgspec.structs import replace

from railtrainer.imports.locking_table.columns import is_american, read_columns
from railtrainer.imports.reading.mapping import FileMapping
from railtrainer.imports.reading.tables import Row, Table, simplified
from simulators.kernel.errors import InputError
from simulators.kernel.words import listed
from simulators.lever_frame.interlocking.brackets import OR
from simulators.lever_frame.interlocking.cells import (
    NOTHING,
    SUFFIXES,
    british_rules,
    check_levers,
    lever_number,
    read_entries,
    read_locks,
    read_when,
)
from simulators.lever_frame.interlocking.table import (
    HIGHEST_NUMBER,
    MOST_LEVERS,
    MOST_RULES,
    Lever,
    LeverType,
    LockingTable,
    Rule,
)

LONGEST_CELL = 10_000
DITTO = {'"', "''", "do", "do.", "ditto"}
# In order: a "facing point lock" is a lock, and a "crossover signal" is a signal.
TYPE_WORDS: dict[LeverType, str] = {
    "spare": r"spare|space|white",
    "distant": r"distant|yellow",
    "signal": r"signal|dwarf|home|start(er|ing)|shunt|disc|stop|red",
    "lock": r"lock|f\.?p\.?l|bolt|blue",
    "gates": r"gates?|wickets?|barriers?|brown",
    "points": r"points?|crossover|switch(es)?|turnout|derail|trap|black",
}


def read_locking_table(
    data: bytes, *, mapping: FileMapping | None = None
) -> tuple[LockingTable, list[str]]:
    """The table, and warnings about anything doubtful in it."""
    table = read_columns(data, mapping)
    warnings = [*table.warnings, *table.about_unused()]
    american = is_american(table)
    levers, rows = _levers(table, warnings, american=american)
    read = _american_rules if american else _british_rules
    found = (rule for number, row in rows for rule in read(number, row, levers))
    rules = tuple(islice(found, MOST_RULES + 1))
    if len(rules) > MOST_RULES:
        raise InputError(f"The table is over the limit of {MOST_RULES:,} rules.")
    if "releases" in table.headings:
        warnings += _disagreements(rows, levers, rules)
    return LockingTable(tuple(levers.values()), rules, table.title[:120]), warnings


def _levers(
    table: Table, warnings: list[str], *, american: bool
) -> tuple[dict[int, Lever], list[tuple[int, Row]]]:
    """Each lever, and each row with the lever it is about. A row with no number runs on."""
    levers: dict[int, Lever] = {}
    rows: list[tuple[int, Row]] = []
    untyped: list[int] = []
    for row in table.rows:
        has_locking = any(row[column] for column in (*SUFFIXES, "releases", "when"))
        number = lever_number(row["number"])
        if number is None and not has_locking and not row["number"][:1].isdigit():
            warnings.append(f"Row {row.number} is not a lever, and was skipped.")
        elif rows and _runs_on(row, levers[rows[-1][0]], american=american):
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
            kind = _type(row)
            levers[number] = Lever(number, kind or "signal", row["description"][:200])
            untyped += [] if kind else [number]
            rows.append((number, row))
    if untyped:
        warnings.append(
            f"No type is given for {listed(untyped)}, nor does a description tell it, so "
            "“signal” was assumed. The locking is the same whatever the type."
        )
    if not levers:
        raise InputError("The table has headings but no levers.")
    return levers, rows


def _runs_on(row: Row, above: Lever, *, american: bool) -> bool:
    """In an American table the lever's own cells may have been filled down."""
    filled_down = american and lever_number(row["number"]) == above.number
    unnumbered = row["number"].casefold() in NOTHING | DITTO
    same_name = row["description"].casefold() in {above.description.casefold()} | NOTHING | DITTO
    if row["type"].casefold() in NOTHING | DITTO:
        return same_name and (filled_down or unnumbered)
    return same_name and filled_down and _type(row) == above.type


def _type(row: Row) -> LeverType | None:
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
    return None


@contextmanager
def _reading(row: Row, column: str) -> Iterator[str]:
    """A cell's text. Whatever is wrong with it is told by its row and column."""
    try:
        if len(row[column]) > LONGEST_CELL:
            raise InputError(f"a cell can have {LONGEST_CELL:,} characters at most.")
        yield row[column]
    except InputError as error:
        raise row.error(column, f"in “{row[column]:.80}”, {error}") from None


def _british_rules(lever: int, row: Row, levers: Mapping[int, Lever]) -> Iterator[Rule]:
    for column in SUFFIXES:
        with _reading(row, column) as cell:
            rules = british_rules(lever, column, cell, levers)
        yield from rules


def _american_rules(lever: int, row: Row, levers: Mapping[int, Lever]) -> Iterator[Rule]:
    with _reading(row, "when") as cell:
        conditions = read_when(cell)
        check_levers(lever, (n for each in conditions for some in each for n in some), levers)
    with _reading(row, "locks_normal") as cell:
        rules = read_locks(lever, cell)
        check_levers(lever, (number for rule in rules for number in rule.held), levers)
    if not rules and any(map(any, conditions)):
        raise row.error("locks_normal", "the row has a condition, but locks nothing.")
    for normal, pulled in conditions:
        yield from (replace(rule, when_normal=normal, when_reversed=pulled) for rule in rules)


def _releases(lever: int, row: Row, levers: Mapping[int, Lever]) -> list[int]:
    """Only the levers that are named matter here, so “and” and “or” are alike."""
    with _reading(row, "releases") as cell:
        entries = read_entries(OR.sub(",", cell.casefold()), "")
        released = [number for entry in entries for number in entry.levers]
        check_levers(lever, released, levers)
    return released


def _disagreements(
    rows: list[tuple[int, Row]], levers: Mapping[int, Lever], rules: tuple[Rule, ...]
) -> Iterator[str]:
    """“Releases” is the converse of “Released by”, and is read only to check it."""
    stated = {
        (lever, released) for lever, row in rows for released in _releases(lever, row, levers)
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
