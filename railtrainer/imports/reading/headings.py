"""Taking one row of a grid as its headings: what each column is then taken for."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from railtrainer.imports.reading.mapping import LEFT_OUT, column_letter
from simulators.kernel.errors import InputError, one_of

UNIT = re.compile(r"[(\[]?(-|%|s|secs?|mins?|minutes|hh:mm(:ss)?|km|m)[)\]]?", re.IGNORECASE)
NumberedRow = tuple[int, list[str]]


def simplified(text: str) -> str:
    """Text with case, accents, spaces and punctuation set aside, for matching headings."""
    return re.sub(r"[^\w#]|_", "", unicodedata.normalize("NFKD", text).casefold())


@dataclass(frozen=True)
class Headings:
    # The number of their row, or 0 if the table has none.
    row: int
    # The number of the last row that belongs to them.
    last_row: int
    names: list[str]
    # For each column: one of the reader's names, LEFT_OUT, or nothing.
    meanings: list[str]
    # The row under them holds nothing but units.
    has_units: bool = False

    @property
    def named(self) -> set[str]:
        return set(self.meanings) - {"", LEFT_OUT}


class HeadingReader:
    """`columns` has each column's accepted headings, and `chosen` has what the user has said."""

    def __init__(
        self,
        columns: Mapping[str, Collection[str]],
        chosen: Mapping[str, str],
        may_repeat: Collection[str] = (),
    ) -> None:
        self._may_repeat = may_repeat
        self._known = {simplified(name): key for key, names in columns.items() for name in names}
        self._chosen = chosen
        for meaning in chosen.values():
            if meaning != LEFT_OUT and meaning not in columns:
                raise InputError(
                    f"A column cannot be taken for {meaning!r:.40}. "
                    f"The choices are: {one_of([*columns, LEFT_OUT])}."
                )

    def read(self, row: NumberedRow, below: NumberedRow | None, width: int) -> Headings:
        """`width` is that of the widest row nearby, as a column may have no heading."""
        number, names = row
        names = names + [""] * (width - len(names))
        is_next = below is not None and below[0] == number + 1 and number > 0
        joined = self._with_second_row(names, below[1]) if below and is_next else None
        if joined is None or below is None:
            return Headings(number, number, names, self._meanings(names))
        has_units = all(UNIT.fullmatch(cell) for cell in below[1] if cell)
        return Headings(number, number + 1, joined, self._meanings(joined), has_units)

    def check_all_are_there(self, headings: Headings) -> None:
        for column in self._chosen:
            if _place_of(column, headings.names) is None:
                raise InputError(
                    f"There is no column {column!r:.60}. Name a column by its letter or by its "
                    f"heading in row {headings.row}."
                )

    def _with_second_row(self, upper: list[str], lower: list[str]) -> list[str] | None:
        """Such as “Locks” over “Normal” and “Both ways”. None if the lower row is one of data."""
        joined, spanning, is_uneven = [], "", False
        for top, bottom in zip_longest(upper, lower, fillvalue=""):
            spanning = top or spanning
            is_uneven |= bool(top) != bool(bottom)
            ways = (f"{spanning} {bottom}", f"{bottom} {spanning}", bottom)
            known = next((each for each in ways if self._meaning(each)), None)
            if not bottom or (UNIT.fullmatch(bottom) and known is None):
                joined.append(top)
            elif known is None and (self._meaning(top) or not re.search(r"[^\W\d]", bottom)):
                return None
            else:
                joined.append(known or ways[0])
        cells = [cell for cell in lower if cell]
        is_units = all(UNIT.fullmatch(cell) for cell in cells)
        pairs = zip(joined, lower, strict=False)
        recognised = sum(bool(cell and self._meaning(name)) for name, cell in pairs)
        is_title = not any(upper[1:])
        is_headings = is_uneven and not is_title and 2 * recognised > len(cells)
        return joined if is_units or is_headings else None

    def _meaning(self, name: str) -> str:
        return self._known.get(simplified(name), "") if name else ""

    def _meanings(self, names: Sequence[str]) -> list[str]:
        chosen = {_place_of(column, names): meaning for column, meaning in self._chosen.items()}
        taken = {meaning for place, meaning in chosen.items() if place is not None}
        found = ["" if n in chosen else self._meaning(name) for n, name in enumerate(names)]
        for key in self._may_repeat:
            places = [place for place, meaning in enumerate(found) if meaning == key]
            places.sort(key=lambda place: list(self._known).index(simplified(names[place])))
            for place in places[1:]:
                found[place] = ""
        return [
            chosen.get(place) or ("" if meaning in taken else meaning)
            for place, meaning in enumerate(found)
        ]


def _place_of(column: str, names: Sequence[str]) -> int | None:
    letters = [column_letter(place) for place in range(len(names))]
    if column in letters:
        return letters.index(column)
    wanted = simplified(column)
    return next((n for n, name in enumerate(names) if name and simplified(name) == wanted), None)
