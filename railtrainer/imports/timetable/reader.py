"""A station's timetable, from a spreadsheet."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import TypeVar

from railtrainer.imports.reading.tables import Row, read_table, simplified
from railtrainer.imports.timetable import cells as cells
from railtrainer.imports.timetable.allotment import allot_platforms
from simulators.kernel.errors import InputError
from simulators.kernel.words import counted
from simulators.station.trains.timetable import (
    DAY_S,
    MOST_TRAINS,
    Direction,
    Train,
    full_time,
    in_order,
    short_time,
)

T = TypeVar("T")

# For a train that is said to stop, but not for how long.
NOMINAL_STAY_S = 30
STAYS = (
    *("Stay", "Duration of stay", "Stay duration", "Stay time", "Duration"),
    *("Dwell", "Dwell time", "Halt", "Halt time", "Stoppage", "Wait"),
)
COLUMNS = {
    "number": (
        *("Number", "Train number", "Train No", "Train Nr", "Train #", "Train num", "Train ID"),
        *("Headcode", "Reporting number", "Service number"),
    ),
    # These may head a train's number, or something else where another column has that.
    "train": ("Train", "Service", "Trip"),
    "serial": ("No", "Nr", "#", "ID"),
    "name": ("Name", "Train name", "Service name", "Description"),
    "direction": ("Direction", "Dir", "Up/Down", "Up/Dn", "Up or down"),
    "platform": (
        *("Platform", "Platform number", "Platform No", "Platform #"),
        *("PF", "PF No", "Plat", "Plt", "Track"),
    ),
    "arrival": (
        *("Arrival", "Arrival time", "Arrives", "Arrive", "Arr", "Arr time", "Time", "Due"),
        *("Arrival departure time", "Scheduled arrival", "Arrival (hh:mm)", "STA"),
    ),
    "departure": (
        *("Departure", "Departure time", "Departs", "Depart", "Dep", "Dep time"),
        *("Scheduled departure", "Departure (hh:mm)", "STD"),
    ),
    "stay_min": [
        f"{name} {unit}" for name in STAYS for unit in ("", "min", "mins", "minutes", "in minutes")
    ],
    "stay_s": [f"{name} {unit}" for name in STAYS for unit in ("s", "sec", "secs", "seconds")],
    "stops": ("Stops", "Stopping", "Stop", "Calls"),
}
NUMBERS = ("number", "train", "serial")
EXPECTED = (
    "A timetable needs “Number” and “Arrival”, and may have “Name”, “Direction”, “Platform”, "
    "and “Stay (min)” or “Departure”."
)


@dataclass(frozen=True)
class Imported:
    """A timetable in order of arrival, with anything doubtful about how it was read."""

    title: str
    trains: tuple[Train, ...]
    warnings: list[str]


def read_timetable(data: bytes) -> Imported:
    table = read_table(
        data, COLUMNS, lambda found: "arrival" in found and bool(found & set(NUMBERS)), EXPECTED
    )
    if len(table.rows) > MOST_TRAINS:
        raise InputError(f"The timetable is over the limit of {MOST_TRAINS:,} trains.")
    warnings = [*table.warnings, *(f"The column “{each}” was not used." for each in table.unused)]
    found = table.headings
    if not found.keys() & {"stay_min", "stay_s", "departure"}:
        warnings.append(f"No stays are given, so each stopping train has {NOMINAL_STAY_S} s.")
    number = next(column for column in NUMBERS if column in found)
    name = "train" if "name" not in found and number == "number" else "name"
    rows = list(_train_rows(table.rows, number, warnings))
    if not rows:
        raise InputError("There are headings, but no trains under them.")
    reader = _RowReader(number, name, _first_day(rows), warnings)
    trains = [reader.train(row) for row in rows]
    if any(a.arrival_s - b.arrival_s > DAY_S * 0.75 for a, b in pairwise(trains)):
        warnings.append(
            "The times go back by most of a day, so the later rows come first. "
            "If they are after midnight, write 0:15 as 24:15."
        )
    if missing := sum(not train.platform for train in trains):
        warnings.append(f"Platforms were allotted to {counted(missing, 'train')} that had none.")
    worded = [train.platform for train in trains if train.platform[:1].isalpha()]
    if len(worded) * 2 < len(trains):
        warnings += [f"“{each}” was read as a platform's name." for each in sorted(set(worded))]
    return Imported(table.title[:80], in_order(allot_platforms(trains)), warnings)


def _train_rows(rows: list[Row], number: str, warnings: list[str]) -> Iterator[Row]:
    """Notes, totals and subheadings fill one cell, or have neither a time nor a train's number."""
    for row in rows:
        filled = [cell for cell in row.cells.values() if cell]
        is_total = any(simplified(cell) in ("total", "totals", "sum") for cell in filled[:1])
        is_note = len(filled) < 2 and not (row[number] and " " not in row[number])
        if (is_total or is_note) and not (len(filled) > 1 and ":" in row["arrival"]):
            warnings.append(f"Row {row.number} is not a train, and was passed over.")
        else:
            yield row


def _cell(row: Row, column: str, read: Callable[[str], T]) -> T:
    try:
        return read(row[column])
    except InputError as error:
        raise row.error(column, str(error)) from None


def _first_day(rows: list[Row]) -> date | str | None:
    days = [day for row in rows if (day := _cell(row, "arrival", cells.split_date)[0])]
    return min((day for day in days if isinstance(day, date)), default=next(iter(days), None))


class _RowReader:
    def __init__(
        self, number: str, name: str, first_day: date | str | None, warnings: list[str]
    ) -> None:
        self._number, self._name = number, name
        self._first_day, self._warnings = first_day, warnings
        self._rows: dict[str, int] = {}

    def train(self, row: Row) -> Train:
        number = _cell(row, self._number, cells.train_number)
        if self._rows.setdefault(number, row.number) != row.number:
            cause = f"{number} is also in row {self._rows[number]}. Give each train its own number."
            raise row.error(self._number, cause)
        passes = not row["arrival"] or cells.is_non_stop(row["arrival"])
        timed = "departure" if passes and row["departure"] else "arrival"
        arrival_s = _cell(row, timed, self._time)
        if timed == "departure" and not row["arrival"]:
            self._warn("A train with a departure and no arrival was read as not stopping.")
        return Train(
            number,
            self._direction(row, number),
            ""
            if cells.is_undecided(row["platform"])
            else _cell(row, "platform", cells.platform_name),
            full_time(arrival_s),
            self._stay_s(row, arrival_s),
            _cell(row, self._name, cells.train_name),
        )

    def _time(self, text: str) -> int:
        day, rest = cells.split_date(text)
        seconds = cells.time_of_day(rest)
        if isinstance(day, date) and isinstance(self._first_day, date):
            seconds += (day - self._first_day).days * DAY_S
        elif day and day != self._first_day:
            raise InputError(
                f"“{text}” is on another day, and its day and month could be either way round. "
                "Write dates like 2025-03-01, or leave them out and write 0:15 as 24:15."
            )
        if not 0 <= seconds < 2 * DAY_S:
            raise InputError(f"“{text}” is not within the timetable's day, or the night after.")
        return seconds

    def _direction(self, row: Row, number: str) -> Direction:
        text = row["direction"]
        if not text and (direction := cells.direction_in_number(number)):
            return direction
        if direction := cells.direction_named(text, cells.DIRECTION_WORDS):
            return direction
        if direction := cells.direction_named(text, cells.COMPASS_WORDS):
            self._warn(f"The direction “{text}” was read as {direction}.")
            return direction
        if text:
            raise row.error("direction", f"“{text:.40}” is neither up nor down.")
        raise row.error(
            "direction" if "direction" in row.headings else self._number,
            f"nothing says whether {number} is up or down. Give it a “Direction”, "
            "or end its number with up or dn.",
        )

    def _stay_s(self, row: Row, arrival_s: int) -> int:
        stays: dict[str, int] = {}
        if row["stay_min"]:
            stays["stay_min"] = _cell(row, "stay_min", cells.stay_seconds)
            if ":" in row["stay_min"] and stays["stay_min"] >= 3600:
                self._warn(row.about("stay_min", "this was read as hours, minutes and seconds."))
        if row["stay_s"]:
            stays["stay_s"] = _cell(row, "stay_s", lambda text: cells.stay_seconds(text, 1))
        if row["departure"]:
            stays["departure"] = self._until_departure_s(row, arrival_s)
        if len(set(stays.values())) > 1:
            raise row.error(list(stays)[-1], "this does not agree with the stay. Correct one.")
        stay_s, stops = next(iter(stays.values()), None), self._stops(row)
        if stops is False and stay_s:
            raise row.error("stops", "the train is said not to stop, but it has a stay.")
        if stops is not None:
            return (stay_s or NOMINAL_STAY_S) if stops else 0
        timed = [name for name in ("stay_min", "stay_s", "departure") if name in row.headings]
        if stay_s is None and timed:
            raise row.error(timed[0], "this is empty. Write non-stop if the train does not stop.")
        if stays == {"departure": 0} and row["arrival"] == row["departure"]:
            self._warn("A train that arrives and departs at the same time was read as non-stop.")
        return NOMINAL_STAY_S if stay_s is None else stay_s

    def _until_departure_s(self, row: Row, arrival_s: int) -> int:
        if cells.is_non_stop(row["departure"]):
            return 0
        stay_s = _cell(row, "departure", self._time) - arrival_s
        # 23:58 to 0:02 crosses midnight. 10:30 to 10:28 is a slip.
        if -DAY_S / 2 <= stay_s < 0 or stay_s > DAY_S:
            cause = "is before" if stay_s < 0 else "is more than 24 hours after"
            raise row.error("departure", f"this {cause} the arrival, {short_time(arrival_s)}.")
        return stay_s % DAY_S if stay_s < 0 else stay_s

    def _stops(self, row: Row) -> bool | None:
        word = simplified(row["stops"])
        if word in ("yes", "y", "true", "1", "x", "stop", "stops", "stopping"):
            return True
        if word in ("no", "n", "false", "0") or cells.is_non_stop(row["stops"]):
            return False
        if word:
            raise row.error("stops", f"“{row['stops']:.40}” is neither yes nor no.")
        return None

    def _warn(self, warning: str) -> None:
        if warning not in self._warnings:
            self._warnings.append(warning)
