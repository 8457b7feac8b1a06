"""One row of a sheet as a train."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from typing import Literal, TypeVar

from railtrainer.imports.reading.tables import Row, simplified
from railtrainer.imports.timetable import cells as cells
from railtrainer.imports.timetable.notes import Notes
from simulators.kernel.errors import InputError
from simulators.station.trains.timetable import DAY_S, Direction, Train, full_time, short_time

T = TypeVar("T")
# Where a call comes in its train's journey. A sheet for one station does not say.
Place = Literal["first", "between", "last", "unknown"]

# For a train that is said to stop, but not for how long.
NOMINAL_STAY_S = 30
# 00:00 is taken for no time at all if, as midnight, it would give a longer stay than this.
LONGEST_MIDNIGHT_STAY_S = 3600
# If it would give a longer stay than this, the user is told that it was taken for midnight.
USUAL_STAY_S = 600
STAY_COLUMNS = ("stay_min", "stay_s")


def _cell(row: Row, column: str, read: Callable[[str], T]) -> T:
    try:
        return read(row[column])
    except InputError as error:
        raise row.error(column, str(error)) from None


class RowReader:
    """`number` and `name` are the columns that hold those. Doubts are added to `warnings`."""

    def __init__(self, number: str, name: str, rows: Sequence[Row], warnings: list[str]) -> None:
        self._number, self._name, self._warnings = number, name, warnings
        days = [day for row in rows if (day := _cell(row, "arrival", cells.split_date)[0])]
        dates = (day for day in days if isinstance(day, date))
        self._first_day = min(dates, default=next(iter(days), None))
        self.notes = Notes()

    def number(self, row: Row) -> str:
        return _cell(row, self._number, cells.train_number)

    def direction(self, row: Row) -> Direction | None:
        """The direction that the row itself gives, if any."""
        text = row["direction"]
        if not text:
            return cells.direction_in_number(self.number(row))
        if direction := cells.direction_named(text, cells.DIRECTION_WORDS):
            return direction
        if direction := cells.direction_named(text, cells.COMPASS_WORDS):
            self._warn(f"The direction “{text}” was read as {direction}.")
            return direction
        raise row.error("direction", f"“{text:.40}” is neither up nor down.")

    def train(self, row: Row, direction: Direction | None, place: Place = "unknown") -> Train:
        number = self.number(row)
        arrival_s, stay_s = self._times(row, place)
        if direction is None:
            raise row.error(
                "direction" if "direction" in row.headings else self._number,
                f"nothing says whether {number} is up or down. Give it a “Direction”, "
                "or end its number with up or dn.",
            )
        is_undecided = cells.is_undecided(row["platform"])
        platform = "" if is_undecided else _cell(row, "platform", cells.platform_name)
        name = _cell(row, self._name, cells.train_name)
        return Train(number, direction, platform, full_time(arrival_s), stay_s, name)

    def _times(self, row: Row, place: Place) -> tuple[int, int]:
        """The arrival and the stay."""
        if self._is_not_given(row, "arrival", "departure", place, "first"):
            departure_s = _cell(row, "departure", self._time)
            stay_s = self._stay_at_an_end_s(row, "starts here and has no arrival time")
            return max(departure_s - stay_s, 0), min(stay_s, departure_s) or stay_s
        if self._is_not_given(row, "departure", "arrival", place, "last"):
            arrival_s = _cell(row, "arrival", self._time)
            return arrival_s, self._stay_at_an_end_s(row, "ends here and has no departure time")
        passes = not row["arrival"] or self._says_no_call(row["arrival"])
        timed = "departure" if passes and row["departure"] else "arrival"
        arrival_s = _cell(row, timed, self._time)
        if timed == "departure" and not row["arrival"]:
            self._warn("A train with a departure and no arrival was read as not stopping.")
        return arrival_s, self._stay_s(row, arrival_s, place)

    def _is_not_given(self, row: Row, column: str, other: str, place: Place, end: Place) -> bool:
        """Whether the train starts or ends here, so that `column` only holds a place for a time."""
        text = row[column]
        if column not in row.headings or not row[other] or self._says_no_call(row[other]):
            return False
        if place == end:
            return not text or cells.stands_for_no_time(text) or cells.is_zero_time(text)
        if place == "unknown" and cells.stands_for_no_time(text):
            is_worded = not cells.is_non_stop(text)
            has_no_stay = 0 in self._given_stays(row, but_no_time=True).values()
            return self._stops(row) is not False and (is_worded or not has_no_stay)
        return cells.is_zero_time(text) and not self._is_midnight(row, column, other)

    def _is_midnight(self, row: Row, column: str, other: str) -> bool:
        """For a cell that says 00:00. The stay that it would give tells."""
        if cells.is_zero_time(row[other]):
            return True
        other_s = _cell(row, other, self._time)
        stay_s = (other_s if column == "arrival" else -other_s) % DAY_S
        if stay_s <= USUAL_STAY_S or stay_s in self._given_stays(row, but_no_time=True).values():
            return True
        if stay_s <= LONGEST_MIDNIGHT_STAY_S:
            cause = "this was read as midnight. If the train starts or ends here, write -- instead."
            self._warn(row.about(column, cause))
        return stay_s <= LONGEST_MIDNIGHT_STAY_S

    def _says_no_call(self, text: str) -> bool:
        return cells.is_non_stop(text) or cells.stands_for_no_time(text)

    def _stay_at_an_end_s(self, row: Row, what: str) -> int:
        given_s = max(self._given_stays(row, but_no_time=True).values(), default=0)
        stay = "the stay that is given" if given_s else f"a stay of {NOMINAL_STAY_S} s"
        self.notes.add(f"the journey {what}, so it is worked as a through train with {stay}")
        return given_s or NOMINAL_STAY_S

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

    def _given_stays(self, row: Row, *, but_no_time: bool = False) -> dict[str, int]:
        return {
            column: _cell(row, column, partial(cells.stay_seconds, unit_s=unit_s))
            for column, unit_s in zip(STAY_COLUMNS, (60, 1), strict=True)
            if row[column] and not (but_no_time and cells.stands_for_no_time(row[column]))
        }

    def _stay_s(self, row: Row, arrival_s: int, place: Place) -> int:
        stays = self._given_stays(row)
        if ":" in row["stay_min"] and stays["stay_min"] >= 3600:
            self._warn(row.about("stay_min", "this was read as hours, minutes and seconds."))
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
            cause = "this is empty. Write non-stop if the train does not stop"
            ending = ", or -- if it ends here." if timed[0] == "departure" else "."
            raise row.error(timed[0], cause + ending)
        # A list of whole journeys names the stations where a train calls, as a feed does.
        is_one_time = stays.get("departure") == 0 and row["arrival"] == row["departure"]
        if is_one_time and place != "unknown" and (len(stays) == 1 or place != "between"):
            self.notes.add(f"the list gives no stay, so it is {NOMINAL_STAY_S} s")
            return NOMINAL_STAY_S
        if is_one_time and len(stays) == 1:
            self._warn("A train that arrives and departs at the same time was read as non-stop.")
        return NOMINAL_STAY_S if stay_s is None else stay_s

    def _until_departure_s(self, row: Row, arrival_s: int) -> int:
        if self._says_no_call(row["departure"]):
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
