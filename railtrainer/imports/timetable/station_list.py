"""A sheet with a row for each train at each station, such as a national list."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from railtrainer.imports.reading.tables import Row, Table
from railtrainer.imports.timetable import cells as cells
from railtrainer.imports.timetable.columns import STATION_COLUMNS
from railtrainer.imports.timetable.directions import Way, way_through
from railtrainer.imports.timetable.long_lists import about_rows
from railtrainer.imports.timetable.rows import Place
from railtrainer.imports.timetable.stations import Stop, candidates, choose_station, offer_stations
from simulators.kernel.errors import InputError
from simulators.station.trains.timetable import DAY_S


class ListedCall(NamedTuple):
    row: Row
    way: Way

    @property
    def place(self) -> Place:
        before, after = self.way
        if before and after:
            return "between"
        return "last" if before else "first" if after else "unknown"


class StationList:
    """`number` and `name` are the columns that hold those of the train."""

    def __init__(self, table: Table, number: str, name: str) -> None:
        columns = [each for each in STATION_COLUMNS if each in table.headings]
        self.columns = columns[:1] + columns[1:][-1:]
        self._stops: dict[str, Stop] = {}
        # The station of each row, by the row's number.
        self._station_of: dict[int, str] = {}
        self._read_stations([row for row in table.rows if columns and _is_a_call(row, number)])
        self._trains: defaultdict[str, list[Row]] = defaultdict(list)
        self.warnings: list[str] = []
        self._read_trains(table.rows if columns else [], number, name)
        served = {stop.station for stop in self._stops.values()}
        journeys = (self._stations_of(rows) for rows in self._trains.values())
        self.offered = offer_stations(self._stops.values(), served, journeys)

    @property
    def has_journeys(self) -> bool:
        """Whether any train is listed at more than one station."""
        return any(len(set(self._stations_of(rows))) > 1 for rows in self._trains.values())

    def choose(self, wanted: str) -> str:
        return choose_station(wanted, candidates(self._stops, wanted), self.offered, "list")

    def calls_at(self, station: str) -> Iterator[ListedCall]:
        for rows in self._trains.values():
            for journey in _journeys(rows) if station in self._stations_of(rows) else ():
                stations = self._stations_of(journey)
                for place, row in enumerate(journey):
                    if stations[place] == station:
                        yield ListedCall(row, way_through(stations, place))

    def _stations_of(self, rows: Sequence[Row]) -> list[str]:
        return [self._station_of[row.number] for row in rows]

    def _read_stations(self, rows: Sequence[Row]) -> None:
        """A station is known by its code, as a list may spell its name in several ways."""
        written = [(row[self.columns[0]], row[self.columns[-1]]) for row in rows]
        pairs = Counter(written)
        codes: defaultdict[str, set[str]] = defaultdict(set)
        for name, code in pairs:
            codes[name.casefold()] |= {code.casefold()} - {""}
        keys: dict[tuple[str, str], str] = {}
        # The commonest spelling of each station's name and code.
        firsts: dict[str, tuple[str, str]] = {}
        for (name, code), _ in sorted(pairs.most_common(), key=lambda each: not all(each[0])):
            known = codes[name.casefold()]
            key = code.casefold() or (min(known) if len(known) == 1 else name.casefold())
            if name or code:
                keys[name, code] = key
                firsts.setdefault(key, (name or code, code))
        shared = Counter(name.casefold() for name, _ in firsts.values())
        for key, (name, code) in firsts.items():
            station = f"{name} ({code or 'no code'})" if shared[name.casefold()] > 1 else name
            self._stops[key] = Stop(station, name=name, code=code if code != name else "")
        for row, pair in zip(rows, written, strict=True):
            if pair in keys:
                self._station_of[row.number] = self._stops[keys[pair]].station

    def _read_trains(self, rows: Sequence[Row], number: str, name: str) -> None:
        """A train's number and name may stand only on its first row, as with merged cells."""
        unplaced, carried, above = [], 0, None
        for row in rows:
            if row.number in self._station_of and not row[number] and above:
                own = {number: above[number], name: row[name] or above[name]}
                row, carried = Row(row.number, {**row.cells, **own}, row.headings), carried + 1
            above = row if row[number] else above
            if row.number in self._station_of:
                self._trains[row[number]].append(row)
            else:
                unplaced.append(row.number)
        self.warnings += about_rows(unplaced, "the station or the train is missing")
        if carried:
            self.warnings.append("A row with no train number was taken for the train above it.")


def _is_a_call(row: Row, number: str) -> bool:
    """A note under the table may stand in the column of stations."""
    return bool(row[number] or row["arrival"] or row["departure"])


def _journeys(rows: list[Row]) -> list[list[Row]]:
    """One number's rows in order. If its sequence starts again, it makes another journey."""
    written = [row["sequence"].strip("'").removesuffix(".0") for row in rows]
    if not all(each.isdecimal() and len(each) < 10 for each in written):
        return [_by_time(rows)]
    journeys: list[dict[int, Row]] = [{}]
    for order, row in zip(map(int, written), rows, strict=True):
        if order in journeys[-1]:
            journeys.append({})
        journeys[-1][order] = row
    return [[journey[order] for order in sorted(journey)] for journey in journeys]


def _by_time(rows: list[Row]) -> list[Row]:
    """The file's order if the times bear it out. A list may be sorted by station instead."""
    times = {row.number: at_s for row in rows if (at_s := _time_s(row)) is not None}

    def gaps_s(order: Sequence[Row]) -> list[int]:
        known = [times[row.number] for row in order if row.number in times]
        return [(later - earlier) % DAY_S for earlier, later in pairwise(known)]

    for order in (rows, rows[::-1]):
        if max(gaps_s(order), default=0) < DAY_S / 2:
            return order
    if len(times) < len(rows):
        return rows
    order = sorted(rows, key=lambda row: times[row.number] % DAY_S)
    gaps = gaps_s([order[-1], *order])
    start = gaps.index(max(gaps))
    # A journey of over a day has no long gap to begin after, and only the file can give its order.
    return order[start:] + order[:start] if max(gaps) > max(gaps_s(rows)) / 2 else rows


def _time_s(row: Row) -> int | None:
    for text in sorted((row["arrival"], row["departure"]), key=cells.is_zero_time):
        with suppress(InputError):
            return cells.time_of_day(cells.split_date(text)[1])
    return None
