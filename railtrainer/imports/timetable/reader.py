"""A station's timetable, from a spreadsheet."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from railtrainer.imports.reading.mapping import FileMapping
from railtrainer.imports.reading.tables import Row, Table, simplified
from railtrainer.imports.timetable.allotment import allot_platforms
from railtrainer.imports.timetable.cells import stands_for_no_time
from railtrainer.imports.timetable.columns import NUMBERS, STATION_COLUMNS
from railtrainer.imports.timetable.directions import Passage, find_directions
from railtrainer.imports.timetable.long_lists import about_rows, read_rows
from railtrainer.imports.timetable.numbering import with_own_numbers
from railtrainer.imports.timetable.rows import NOMINAL_STAY_S, RowReader
from railtrainer.imports.timetable.station_list import StationList
from railtrainer.imports.timetable.stations import StationNeededError
from simulators.kernel.errors import InputError
from simulators.kernel.words import counted
from simulators.station.trains.timetable import DAY_S, MOST_TRAINS, Train, in_order


@dataclass(frozen=True)
class Imported:
    """A timetable in order of arrival, with anything doubtful about how it was read."""

    title: str
    trains: tuple[Train, ...]
    warnings: list[str]


@dataclass(frozen=True)
class ImportedList(Imported):
    """From a sheet that names several stations."""

    # Empty if none was chosen, and every row was read.
    station: str
    # The words to show for each station.
    offered: Mapping[str, str]


def read_timetable(
    data: bytes, station: str | None = None, *, mapping: FileMapping | None = None
) -> Imported:
    """`station` is the name or the code of one station, in a sheet that lists many."""
    sheet = _Sheet(read_rows(data, mapping or FileMapping()))
    listed, wanted = sheet.listed, (station or "").strip()
    if len(listed.offered) < 2:
        if wanted and listed.offered:
            listed.choose(wanted)
        elif wanted:
            sheet.warnings.append("The file names no stations, so all its rows were read.")
        return Imported(sheet.title, sheet.whole(), sheet.warnings)
    try:
        if wanted or listed.has_journeys:
            chosen = listed.choose(wanted)
            return ImportedList(
                chosen[:80], sheet.at(chosen), sheet.warnings, chosen, listed.offered
            )
        sheet.warnings.append(
            f"The rows name {len(listed.offered):,} stations, and all of them were read. "
            "To read only the trains at one of them, choose that station."
        )
        return ImportedList(sheet.title, sheet.whole(), sheet.warnings, "", listed.offered)
    except InputError as error:
        raise StationNeededError(str(error), listed.offered) from None


class _Sheet:
    def __init__(self, table: Table) -> None:
        self._table, found = table, table.headings
        self._number = next(column for column in NUMBERS if column in found)
        self._name = "train" if "name" not in found and self._number == "number" else "name"
        self.listed = StationList(table, self._number, self._name)
        only_station = min(self.listed.offered) if len(self.listed.offered) == 1 else ""
        self.title = (table.title or only_station)[:80]
        self.warnings = [*table.warnings, *table.about_unused()]
        if not found.keys() & {"stay_min", "stay_s", "departure"}:
            self.warnings.append(
                f"No stays are given, so each stopping train has {NOMINAL_STAY_S} s."
            )

    def whole(self) -> tuple[Train, ...]:
        """Every row is a train."""
        _check_count(len(self._table.rows))
        self._warn_of_spare_columns("sequence")
        rows = list(self._train_rows())
        if not rows:
            raise InputError("There are headings, but no trains under them.")
        reader = RowReader(self._number, self._name, rows, self.warnings)
        first_rows: dict[str, int] = {}
        trains = []
        for row in rows:
            number = reader.number(row)
            if (first := first_rows.setdefault(number, row.number)) != row.number:
                cause = f"{number} is also in row {first}. Give each train its own number."
                raise row.error(self._number, cause)
            trains.append(reader.train(row, reader.direction(row)))
        if any(a.arrival_s - b.arrival_s > DAY_S * 0.75 for a, b in pairwise(trains)):
            self.warnings.append(
                "The times go back by most of a day, so the later rows come first. "
                "If they are after midnight, write 0:15 as 24:15."
            )
        return self._finished(trains, reader)

    def at(self, station: str) -> tuple[Train, ...]:
        """The rows of one station. The others show which way each train passes it."""
        self._warn_of_spare_columns()
        here = list(self.listed.calls_at(station))
        calls = [call for call in here if _has_a_time(call.row)]
        _check_count(len(calls))
        if not calls:
            raise InputError(f"The list gives no times at {station:.80}.")
        untimed = sorted(call.row.number for call in here if not _has_a_time(call.row))
        self.warnings += [
            f"Only the {counted(len(here), 'row')} for {station:.80} became trains. "
            "Every train is included, whichever days it runs on."
            if len(here) > 1
            else f"Only the row for {station:.80} became a train.",
            *self.listed.warnings,
            *about_rows(untimed, "no time is given"),
        ]
        reader = RowReader(self._number, self._name, [call.row for call in calls], self.warnings)
        passages = [Passage(call.way, reader.direction(call.row)) for call in calls]
        directions = find_directions(passages, station, {})
        if not all(passage.said for passage in passages):
            self.warnings += directions.warnings
        trains = []
        for call, passage, (found, doubt) in zip(calls, passages, directions.found, strict=True):
            reader.notes.add(doubt, not passage.said)
            trains.append(reader.train(call.row, passage.said or found, call.place))
        trains.sort(key=lambda train: train.arrival_s)
        return self._finished(with_own_numbers(trains, reader.notes), reader)

    def _finished(self, trains: Sequence[Train], reader: RowReader) -> tuple[Train, ...]:
        self.warnings += reader.notes.warnings()
        if missing := sum(not train.platform for train in trains):
            self.warnings.append(
                f"Platforms were allotted to {counted(missing, 'train')} that had none."
            )
        worded = [train.platform for train in trains if train.platform[:1].isalpha()]
        if len(worded) * 2 < len(trains):
            self.warnings += [f"“{n}” was read as a platform's name." for n in sorted(set(worded))]
        return in_order(allot_platforms(trains))

    def _warn_of_spare_columns(self, *others: str) -> None:
        """These have known headings, but another column does their job."""
        used = (self._number, self._name, *self.listed.columns)
        for column in (*NUMBERS, *STATION_COLUMNS, *others):
            if column in self._table.headings and column not in used and not self._counts(column):
                self.warnings.append(f"The column “{self._table.headings[column]}” was not used.")

    def _counts(self, column: str) -> bool:
        """Whether it only numbers the rows, so that nothing is lost with it."""
        filled = [row[column].rstrip(".") for row in self._table.rows if row[self._number]]
        return filled == [str(number + 1) for number in range(len(filled))]

    def _train_rows(self) -> Iterator[Row]:
        """Notes, totals and subheadings fill one cell, or have no time and no train's number."""
        for row in self._table.rows:
            filled, number = [cell for cell in row.cells.values() if cell], row[self._number]
            is_total = any(simplified(cell) in ("total", "totals", "sum") for cell in filled[:1])
            is_note = len(filled) < 2 and not (number and " " not in number)
            if (is_total or is_note) and not (len(filled) > 1 and ":" in row["arrival"]):
                self.warnings.append(f"Row {row.number} is not a train, and was skipped.")
            else:
                yield row


def _has_a_time(row: Row) -> bool:
    return any(text and not stands_for_no_time(text) for text in (row["arrival"], row["departure"]))


def _check_count(trains: int) -> None:
    if trains > MOST_TRAINS:
        raise InputError(f"The timetable is over the limit of {MOST_TRAINS:,} trains.")
