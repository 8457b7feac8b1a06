"""The one reader of tables: finds the headings under any title, and names each cell."""

from collections.abc import Callable, Collection, Iterator, Mapping, Set
from dataclasses import dataclass, field
from itertools import chain, islice

from railtrainer.imports.reading.headings import UNIT as UNIT
from railtrainer.imports.reading.headings import HeadingReader, Headings, NumberedRow
from railtrainer.imports.reading.headings import simplified as simplified
from railtrainer.imports.reading.mapping import LEFT_OUT, FileMapping, FoundColumn, column_letter
from railtrainer.imports.reading.sheets import Grid, grids
from simulators.kernel.errors import InputError
from simulators.kernel.words import listed

# How many rows of titles and notes may stand above the headings.
MOST_TITLE_ROWS = 30
MOST_UNUSED_NAMED = 12


class NoHeadingsError(InputError):
    """No row has enough headings that the reader knows."""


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
    # Headings that matched no column. Those that the user chose to leave out are not among them.
    unused: list[str]
    rows: list[Row]
    warnings: list[str]
    # The columns that have cells but no heading: each one's letter, and its first cell.
    unnamed: Mapping[str, str] = field(default_factory=dict)

    def about_unused(self) -> list[str]:
        """Warnings that name each column that was not read."""
        found = [
            f"Column {letter} has no heading, so it was not used. It begins with “{cell:.40}”."
            for letter, cell in self.unnamed.items()
        ]
        if len(self.unused) <= MOST_UNUSED_NAMED:
            return found + [f"The column “{each}” was not used." for each in self.unused]
        return [*found, f"These columns were not used: {listed([f'“{n}”' for n in self.unused])}."]


@dataclass(frozen=True)
class Candidate:
    """A row that may be the headings."""

    grid: Grid
    top: list[NumberedRow]
    headings: Headings


def read_table(
    data: bytes,
    columns: Mapping[str, Collection[str]],
    is_enough: Callable[[Set[str]], bool],
    expected: str,
    *,
    mapping: FileMapping | None = None,
    labels: Mapping[str, str] | None = None,
    takes_the_best: bool = False,
    may_repeat: Collection[str] = (),
) -> Table:
    """Read the first table whose headings are enough, or with `takes_the_best` the one with most.

    `columns` gives each column's accepted headings; `expected` describes them for an error. A user
    is shown a column by its entry in `labels`, or else by its first heading. If a file has two
    headings for a column in `may_repeat`, the one that `columns` lists first is used.
    """
    mapping = mapping or FileMapping()
    mapping.found.meanings = {
        key: (labels or {}).get(key) or next(iter(names)).strip() for key, names in columns.items()
    }
    reader = HeadingReader(columns, mapping.choices.columns, may_repeat)
    # Split by the wrong separator, a good file may be unreadable.
    unreadable: list[InputError] = []
    best: Candidate | None = None
    nearest: Candidate | None = None
    for each in _candidates(data, mapping, reader, unreadable):
        if nearest is None or _rank(each) > _rank(nearest):
            nearest = each
        if is_enough(each.headings.named):
            best = each if best is None or _rank(each) > _rank(best) else best
            # A column that is chosen by its letter is found in every row, titles included.
            if not (takes_the_best or mapping.choices.columns):
                break
    if shown := best or nearest:
        _note(mapping, shown)
    if best:
        reader.check_all_are_there(best.headings)
        return _table(best, mapping)
    if unreadable and not (nearest and nearest.headings.named):
        raise unreadable[0]
    if nearest is None and mapping.choices.heading_row:
        raise InputError(f"Row {mapping.choices.heading_row} is empty, so it has no headings.")
    text = ", ".join(filter(None, nearest.headings.names)) if nearest else ""
    near = f" The nearest is row {nearest.headings.row}: {text:.200}." if nearest and text else ""
    raise NoHeadingsError(f"No row of headings was found. {expected}{near}")


def _rank(candidate: Candidate) -> tuple[int, ...]:
    """With no known headings to count, the row and separator that give most columns are likely."""
    headings = candidate.headings
    return len(headings.named), sum(map(bool, headings.names)), len(headings.names)


def _candidates(
    data: bytes, mapping: FileMapping, reader: HeadingReader, unreadable: list[InputError]
) -> Iterator[Candidate]:
    chosen = mapping.choices.heading_row
    for grid in grids(data, mapping):
        top: list[NumberedRow] = []
        try:
            top.extend(islice(grid.rows, max(MOST_TITLE_ROWS, chosen or 0) + 2))
        except InputError as error:
            unreadable.append(error)
            grid = Grid(_raising(error), grid.separator, grid.warning, grid.widths, grid.sheet)
        width = max((len(cells) for _, cells in top), default=0)
        if chosen == 0:
            yield Candidate(grid, top, reader.read((0, []), None, width))
        for place, row in enumerate(top):
            if row[0] == chosen or (chosen is None and place <= MOST_TITLE_ROWS):
                below = next(iter(top[place + 1 :]), None)
                yield Candidate(grid, top, reader.read(row, below, width))


def _raising(error: InputError) -> Iterator[NumberedRow]:
    """The rest of a grid that cannot be read to its end."""
    yield from ()
    raise error


def _note(mapping: FileMapping, candidate: Candidate) -> None:
    found, headings = mapping.found, candidate.headings
    found.sheet, found.heading_row = candidate.grid.sheet, headings.row
    found.top_rows = [(n, ", ".join(filter(None, cells))[:90]) for n, cells in candidate.top]
    body = [cells for number, cells in candidate.top if number > headings.last_row]
    found.columns = []
    for place, (name, meaning) in enumerate(zip(headings.names, headings.meanings, strict=True)):
        example = next((cells[place] for cells in body if any(cells[place : place + 1])), "")
        if name or example:
            found.columns.append(FoundColumn(column_letter(place), name, example[:60], meaning))


def _table(candidate: Candidate, mapping: FileMapping) -> Table:
    grid, head = candidate.grid, candidate.headings
    headings = _named_headings(head)
    above = [cells for number, cells in candidate.top if number < head.row]
    titles = [", ".join(filter(None, c)) for c in above if not c[0].lower().startswith("sep=")]
    repeats = [cells for number, cells in candidate.top if head.row <= number <= head.last_row]
    warnings = [grid.warning] if grid.warning else []
    if head.has_units:
        warnings.append(f"Row {head.last_row} holds units, and was skipped.")
    if len(mapping.found.sheets) > 1 and not mapping.choices.sheet:
        warnings.append(f"Only the sheet “{grid.sheet}” was read. The workbook has others.")
    # A column of remarks often has no heading, though the row of headings leaves room for it.
    count = max(map(len, repeats), default=0)
    width = max([count, *(grid.widths.get(n, 0) for n in (head.row, head.last_row))])
    rows: list[Row] = []
    unnamed: dict[int, str] = {}
    for number, cells in chain(candidate.top, grid.rows):
        # Headings are repeated at the top of each page, or where two files were joined.
        if number <= head.last_row or cells in repeats:
            continue
        is_too_wide = head.row and grid.separator and len(cells) > count
        if is_too_wide and grid.widths[number] > width and not any(head.meanings[count:]):
            raise InputError(
                f"Row {number} has {len(cells)} cells under {count} headings. "
                f"Put quotation marks round any cell that contains {grid.separator!r}."
            )
        for place, cell in enumerate(cells):
            if cell and not any(head.names[place : place + 1] + head.meanings[place : place + 1]):
                unnamed.setdefault(place, cell)
        pairs = zip(head.meanings, cells, strict=False)
        rows.append(Row(number, {key: cell for key, cell in pairs if key in headings}, headings))
    shown = {each.letter for each in mapping.found.columns}
    letters = {column_letter(place): unnamed[place] for place in sorted(unnamed)}
    mapping.found.columns += [
        FoundColumn(letter, "", cell[:60], "")
        for letter, cell in letters.items()
        if letter not in shown
    ]
    unused = [name for name, key in zip(head.names, head.meanings, strict=True) if name and not key]
    return Table(
        titles[0].lstrip("# ") if titles else "", headings, unused, rows, warnings, letters
    )


def _named_headings(head: Headings) -> dict[str, str]:
    headings: dict[str, str] = {}
    for place, (name, meaning) in enumerate(zip(head.names, head.meanings, strict=True)):
        name = name or column_letter(place)
        if meaning in headings:
            raise InputError(
                f"Row {head.row}: “{headings[meaning]}” and “{name}” head the same column. "
                "Choose which of them to use, or remove one from the file."
            )
        if meaning not in ("", LEFT_OUT):
            headings[meaning] = name
    return headings
