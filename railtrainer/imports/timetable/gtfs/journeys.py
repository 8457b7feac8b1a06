"""One reading of stop_times.txt: where every trip goes, and the calls at the stations wanted.

The file may have millions of rows, in any order. So each call of a journey is kept as one number,
which holds its place in the journey and its station, and only the wanted calls are kept whole.
"""

import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from railtrainer.imports.timetable.gtfs.feed import MOST_KEPT_ROWS, Feed
from railtrainer.imports.timetable.gtfs.trips import Trip
from railtrainer.imports.timetable.stations import Stop
from simulators.kernel.errors import InputError
from simulators.kernel.words import counted

TIMES = "stop_times.txt"
COLUMNS = ("trip_id", "stop_id", "arrival_time", "departure_time", "stop_sequence")
# More than a feed may have.
STATIONS = 1 << 20


class Call(NamedTuple):
    trip_id: str
    stop_id: str
    arrival: str
    departure: str
    sequence: str
    pickup: str
    drop_off: str
    row: int

    @property
    def order(self) -> int:
        """With no usable stop_sequence, the order of the rows is that of the journey."""
        found = re.fullmatch(r"([0-9]{1,12})(\.0*)?", self.sequence)
        return int(found[1]) if found else self.row


class Journeys:
    def __init__(
        self,
        feed: Feed,
        stops: Mapping[str, Stop],
        trips: Mapping[str, Trip | None],
        wanted: Collection[str],
    ) -> None:
        self._trips, self._wanted = trips, wanted
        self._stations = list(dict.fromkeys(stop.station for stop in stops.values()))
        indexes = {station: index for index, station in enumerate(self._stations)}
        self._index_of = {stop_id: indexes[stop.station] for stop_id, stop in stops.items()}
        self._journeys = {at: array("q") if trip else None for at, trip in trips.items()}
        # At each wanted station, the calls of trips that run on the day or shortly before it.
        self.calls: defaultdict[str, list[Call]] = defaultdict(list)
        self._kept = 0
        self._not_trains: Counter[str] = Counter()
        self._no_trip: Counter[str] = Counter()
        self._no_stop = 0
        self._read(feed, {indexes[station] for station in wanted})

    def __iter__(self) -> Iterator[list[str]]:
        return (self._named(sorted(journey)) for journey in self._journeys.values() if journey)

    def served(self) -> set[str]:
        """The stations that have trains, on any day."""
        calls: set[int] = set()
        served: set[str] = set()
        for journey in filter(None, self._journeys.values()):
            calls.update(journey)
            if len(calls) > STATIONS:
                served.update(self._named(calls))
                calls.clear()
        return served.union(self._named(calls))

    def around(self, call: Call) -> tuple[list[str], int]:
        """The stations of a call's journey, and its own place among them."""
        journey = sorted(self._journeys[call.trip_id] or (), key=lambda each: each // STATIONS)
        return self._named(journey), journey.index(self._packed(call))

    def left_out(self, station: str) -> list[str]:
        reasons = {
            "at this station, the service is not on a rail route": self._not_trains[station],
            "at this station, the trip is not in trips.txt": self._no_trip[station],
            "in the feed, the stop is not in stops.txt": self._no_stop,
        }
        return [
            f"For {counted(calls, 'call')} {reason}, so the call was left out."
            for reason, calls in reasons.items()
            if calls
        ]

    def _read(self, feed: Feed, wanted: set[int]) -> None:
        journeys = self._journeys
        elsewhere = {at: index for at, index in self._index_of.items() if index not in wanted}
        orders, trip_id, journey = _Orders(), None, None
        with feed.reading(TIMES, COLUMNS, ("pickup_type", "drop_off_type")) as (places, rows):
            trip_at, stop_at, _, _, order_at = places[:5]
            padding = [""] * (max(places) + 2)
            for row, cells in rows:
                # Nearly every row is a tidy one about another station, and must cost little.
                try:
                    if cells[trip_at] != trip_id:
                        journey, trip_id = journeys[cells[trip_at]], cells[trip_at]
                    index = elsewhere[cells[stop_at]]
                    if journey is not None:
                        journey.append(orders[cells[order_at]] + index)
                except LookupError:
                    if any(cells):
                        cells += padding
                        self._add(Call._make((*(cells[at].strip() for at in places), row)))

    def _add(self, call: Call) -> None:
        if call.stop_id not in self._index_of:
            self._no_stop += bool(call.stop_id and self._trips.get(call.trip_id))
            return
        station = self._stations[self._index_of[call.stop_id]]
        trip, journey = self._trips.get(call.trip_id), self._journeys.get(call.trip_id)
        if trip is None or journey is None:
            (self._not_trains if call.trip_id in self._trips else self._no_trip)[station] += 1
            return
        journey.append(self._packed(call))
        if trip.days_before and station in self._wanted:
            self.calls[station].append(call)
            self._kept += 1
            if self._kept > MOST_KEPT_ROWS:
                raise InputError(f"The station is over the limit of {MOST_KEPT_ROWS:,} calls.")

    def _packed(self, call: Call) -> int:
        return call.order * STATIONS + self._index_of[call.stop_id]

    def _named(self, calls: Collection[int]) -> list[str]:
        return [self._stations[each % STATIONS] for each in calls]


class _Orders(dict[str, int]):
    """Each stop_sequence, ready to add a station to. The usual ones are worked out only once."""

    def __missing__(self, sequence: str) -> int:
        if not (sequence.isascii() and sequence.isdigit() and len(sequence) <= 12):
            # `Call.order` deals with it.
            raise KeyError(sequence)
        if len(self) > 10_000:
            return int(sequence) * STATIONS
        return self.setdefault(sequence, int(sequence) * STATIONS)
