"""The one reader of tables: finds the headings under any title, and names each cell."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping, Set
from dataclasses import dataclass
from itertools import islice

from railtrainer.imports.reading.sheets import Grid, grids
from simulators.kernel.errors import InputError

# How many rows of titles and notes may stand above the headings.
MOST_TITLE_ROWS = 30
UNIT = re.compile(r"[(\[]?(-|%|s|secs?|mins?|minutes|hh:mm(:ss)?|km|m)[)\]]?", re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    number: int
    cells: Mapping[str, str]
    headings: Mapping[str, str]

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def about(self, column: str, cause: str) -> str:
        return f"Row {self.number}, column “{self.headings.get(column, column)}”: {cause}"

    def error(self, column: str, cause: str) -> InputError:
        return InputError(self.about(column, cause))


@dataclass(frozen=True)
class Table:
    title: str
    # The columns found, each with its heading as the file spells it.
    headings: Mapping[str, str]
    # Headings that matched no column.
    unused: list[str]
    rows: list[Row]
    warnings: list[str]


def simplified(text: str) -> str:
    """Text with case, accents, spaces and punctuation set aside, for matching headings."""
    return re.sub(r"[^\w#]|_", "", unicodedata.normalize("NFKD", text).casefold())


def read_table(
    data: bytes,
    columns: Mapping[str, Collection[str]],
    is_enough: Callable[[Set[str]], bool],
    expected: str,
) -> Table:
    """Read the first table whose headings are enough.

    `columns` gives each column's accepted headings; `expected` describes them for an error.
    """
    known = {simplified(name): column for column, names in columns.items() for name in names}
    # Split by the wrong separator, a good file may be unreadable.
    unreadable: list[InputError] = []
    nearest: tuple[int, str] = (0, "")
    for grid in grids(data):
        titles: list[str] = []
        for number, cells in _top_rows(grid, unreadable):
            found = [known.get(simplified(cell)) for cell in cells]
            named = {column for column in found if column}
            if is_enough(named):
                return _table(grid, titles[0] if titles else "", number, cells, found)
            text = ", ".join(filter(None, cells))
            if len(named) > nearest[0]:
                nearest = (len(named), f" The nearest is row {number}: {text:.200}.")
            if not cells[0].lower().startswith("sep="):
                titles.append(text.lstrip("# "))
    if unreadable and not nearest[0]:
        raise unreadable[0]
    raise InputError(f"No row of headings was found. {expected}{nearest[1]}")


def _top_rows(grid: Grid, unreadable: list[InputError]) -> Iterator[tuple[int, list[str]]]:
    try:
        yield from islice(grid.rows, MOST_TITLE_ROWS + 1)
    except InputError as error:
        unreadable.append(error)


def _table(
    grid: Grid, title: str, heading_row: int, names: list[str], found: list[str | None]
) -> Table:
    headings: dict[str, str] = {}
    for name, column in zip(names, found, strict=True):
        if column in headings:
            raise InputError(
                f"Row {heading_row}: “{headings[column]}” and “{name}” head the same column. "
                "Remove or rename one."
            )
        if column:
            headings[column] = name
    rows: list[Row] = []
    warnings = [grid.warning] if grid.warning else []
    # A column of remarks often has no heading, though the row of headings leaves room for it.
    width = max(len(names), grid.widths.get(heading_row, 0))
    for number, cells in grid.rows:
        # Headings are repeated at the top of each page, or where two files were joined.
        if cells == names:
            continue
        if number == heading_row + 1 and all(UNIT.fullmatch(cell) for cell in cells if cell):
            warnings.append(f"Row {number} holds units, and was passed over.")
            continue
        if grid.separator and len(cells) > len(names) and grid.widths[number] > width:
            raise InputError(
                f"Row {number} has {len(cells)} cells under {len(names)} headings. "
                f"Put quotation marks round any cell that contains {grid.separator!r}."
            )
        named = {column: cell for column, cell in zip(found, cells, strict=False) if column}
        rows.append(Row(number, named, headings))
    unused = [name for name, column in zip(names, found, strict=True) if name and not column]
    return Table(title, headings, unused, rows, warnings)
