"""One station's trains on one day, from a GTFS feed."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from msgspec.structs import replace

from railtrainer.imports.timetable.allotment import allot_platforms
from railtrainer.imports.timetable.gtfs.calendar import services_on
from railtrainer.imports.timetable.gtfs.feed import Feed
from railtrainer.imports.timetable.gtfs.stations import (
    Stop,
    candidates,
    choose_station,
    read_stops,
    some_of,
)
from railtrainer.imports.timetable.reader import NOMINAL_STAY_S, Imported
from simulators.kernel.errors import InputError
from simulators.kernel.words import counted
from simulators.station.trains.timetable import (
    DAY_S,
    LONGEST_NAME,
    LONGEST_NUMBER,
    LONGEST_PLATFORM,
    MOST_TRAINS,
    Direction,
    Train,
    full_time,
    in_order,
    seconds_of,
)

# Tram, metro, rail, cable tram, funicular and monorail, then the extended types for the same.
RAIL = re.compile(r"0|1|2|5|7|12|[1349]\d\d|14\d\d|[56]00")
TIMES = "stop_times.txt"
COLUMNS = ("trip_id", "stop_id", "arrival_time", "departure_time", "stop_sequence")
NO_PASSENGERS = "1"


class ChoiceNeededError(InputError):
    """The feed can be read, but only for a station and a day that it has trains for."""

    def __init__(self, message: str, stations: list[str], first: date, last: date) -> None:
        super().__init__(message, stations, first, last)
        self.stations, self.first, self.last = stations, first, last

    def __str__(self) -> str:
        return str(self.args[0])


@dataclass(frozen=True)
class ImportedFeed(Imported):
    station: str
    stations: list[str]
    first: date
    last: date


class Trip(NamedTuple):
    number: str
    name: str
    direction_id: str


class Call(NamedTuple):
    trip_id: str
    stop_id: str
    arrival: str
    departure: str
    sequence: str
    pickup: str
    drop_off: str
    row: int


def read_gtfs(feed: Feed, wanted: str | None, day: date | None) -> ImportedFeed:
    stops = read_stops(feed)
    services, first, last = services_on(feed, day)
    trips, rail_only = _trips(feed, services)
    likely = candidates(stops, wanted or "")
    # Which stations have trains is known only after a reading, so one is read for on a guess.
    guess = next((min(names) for names in likely if names), None)
    served, calls = _scan(feed, trips, {at for at in stops if stops[at].station == guess})
    stations = sorted({stops[at].station for at in served if at in stops})
    if not stations:
        raise InputError("No trip in the feed calls at any of its stops.")
    covers = f"The feed covers {first} to {last}."
    try:
        if not wanted:
            raise InputError(f"Choose a station. The feed has {some_of(stations)}.")
        station = choose_station(wanted, likely, stations)
        if day is None:
            raise InputError(f"Choose a date. {covers}")
        if station != guess:
            calls = _scan(feed, trips, {at for at in stops if stops[at].station == station})[1]
        if not calls:
            raise InputError(f"No train calls at {station} on {day:%A} {day}. {covers}")
    except InputError as error:
        raise ChoiceNeededError(str(error), stations, first, last) from None
    warnings = [] if rail_only else ["The feed has no rail routes, so all its routes were used."]
    trains = _Day(feed, stops, trips, calls, warnings).trains()
    return ImportedFeed(f"{station:.68}, {day}", trains, warnings, station, stations, first, last)


def _trips(feed: Feed, services: Collection[str]) -> tuple[dict[str, Trip | None], bool]:
    """Every trip on a rail route, as None if it does not run that day."""
    names = ("route_long_name", "route_short_name")
    routes = list(feed.rows("routes.txt", ("route_id", "route_type"), names))
    rail = [route for route in routes if RAIL.fullmatch(route[1])]
    named = {route_id: long or short for route_id, _, long, short in rail or routes}
    optional = ("trip_short_name", "trip_headsign", "direction_id")
    trips: dict[str, Trip | None] = {}
    for row in feed.rows("trips.txt", ("trip_id", "route_id", "service_id"), optional):
        trip_id, route_id, service, number, headsign, direction_id = row
        if route_id in named and service in services:
            name = " to ".join(filter(None, (named[route_id], headsign)))
            trips[trip_id] = Trip(number or trip_id, name, direction_id)
        elif route_id in named:
            trips[trip_id] = None
    return trips, bool(rail)


def _scan(
    feed: Feed, trips: Mapping[str, Trip | None], stop_ids: Collection[str]
) -> tuple[set[str], list[Call]]:
    """Every stop that has trains, and the day's calls at these stops, to just past the limit."""
    here: set[str] = set()
    elsewhere: set[str] = set()
    calls: list[Call] = []
    for row in feed.rows(TIMES, COLUMNS, ("pickup_type", "drop_off_type"), ("stop_id", elsewhere)):
        if row[0] in trips:
            (here if row[1] in stop_ids else elsewhere).add(row[1])
            if row[1] in stop_ids and trips[row[0]] and len(calls) <= MOST_TRAINS:
                calls.append(Call._make((*row, feed.row)))
    return here | elsewhere, calls


def _label(text: str, longest: int) -> str:
    return " ".join(re.sub(r"[,\x00-\x1f]", " ", text).split())[:longest].strip()


class _Day:
    """Turns calls into trains. The feed is read a second time only if the calls say too little."""

    def __init__(
        self,
        feed: Feed,
        stops: Mapping[str, Stop],
        trips: Mapping[str, Trip | None],
        calls: list[Call],
        warnings: list[str],
    ) -> None:
        self._feed, self._stops, self._calls, self._warnings = feed, stops, calls, warnings
        _check_count(len(calls))
        self._trip_ids = trips.keys()
        self._trips = {call.trip_id: trip for call in calls if (trip := trips[call.trip_id])}
        self._notes: defaultdict[str, int] = defaultdict(int)
        self._repeats = self._read_frequencies()
        self._whole = self._read_whole_trips()

    def trains(self) -> tuple[Train, ...]:
        trains: list[Train] = []
        for call in self._calls:
            trains += self._trains_of(call)
            _check_count(len(trains))
        if not trains:
            raise InputError("No train calls there before 48:00, where a timetable's day ends.")
        used: set[str] = set()
        numbered = []
        for train in allot_platforms(trains):
            number, times = train.number, 1
            while number in used:
                times += 1
                number = f"{train.number[: LONGEST_NUMBER - 5]}/{times}"
            used.add(number)
            numbered.append(replace(train, number=number))
            self._note("a number already used has /2, /3 and so on added", times > 1)
        self._warnings += [
            f"For {counted(times, 'train')}, {note}." for note, times in self._notes.items()
        ]
        return in_order(numbered)

    def _trains_of(self, call: Call) -> Iterator[Train]:
        trip = self._trips[call.trip_id]
        arrival_s, stay_s = self._times(call)
        passes = call.pickup == call.drop_off == NO_PASSENGERS
        platform = _label(self._stops[call.stop_id].platform, LONGEST_PLATFORM)
        shifts = [0]
        if call.trip_id in self._repeats:
            origin_s = sum(self._times(self._whole[call.trip_id][0]))
            shifts = [start_s - origin_s for start_s in self._repeats[call.trip_id]]
        for shift_s in shifts:
            if not 0 <= arrival_s + shift_s < 2 * DAY_S:
                self._note("the call is after 47:59, and was left out")
                continue
            self._note("the feed gives no platform, so one was allotted", not platform)
            self._note(
                f"the feed gives no stay, so it is {NOMINAL_STAY_S} s", not (stay_s or passes)
            )
            yield Train(
                _label(trip.number, LONGEST_NUMBER) or "train",
                self._direction(call),
                platform,
                full_time(arrival_s + shift_s),
                stay_s or (0 if passes else NOMINAL_STAY_S),
                _label(trip.name, LONGEST_NAME),
            )

    def _times(self, call: Call) -> tuple[int, int]:
        """The arrival and the stay. An untimed call is spaced evenly between the timed ones."""
        if call.arrival or call.departure:
            arrival_s = self._seconds(
                TIMES, "arrival_time", call.arrival or call.departure, call.row
            )
            leaves_s = self._seconds(
                TIMES, "departure_time", call.departure or call.arrival, call.row
            )
            if not 0 <= leaves_s - arrival_s <= DAY_S:
                cause = "this is not within the 24 hours after the arrival."
                raise self._feed.error(TIMES, "departure_time", cause, call.row)
            return arrival_s, leaves_s - arrival_s
        whole = self._whole[call.trip_id]
        place = [each.row for each in whole].index(call.row)
        timed = [at for at, each in enumerate(whole) if each.arrival or each.departure]
        if not timed or not timed[0] < place < timed[-1]:
            cause = "a trip's first and last calls need times."
            raise self._feed.error(TIMES, "arrival_time", cause, call.row)
        before, after = max(at for at in timed if at < place), min(at for at in timed if at > place)
        from_s, to_s = sum(self._times(whole[before])), self._times(whole[after])[0]
        self._note("the feed gives no time here, so it was estimated")
        return from_s + (to_s - from_s) * (place - before) // (after - before), 0

    def _direction(self, call: Call) -> Direction:
        direction_id = self._trips[call.trip_id].direction_id
        if direction_id in ("0", "1"):
            return "up" if direction_id == "0" else "down"
        self._note("the feed gives no direction, so north or east was taken as up")
        whole = self._whole[call.trip_id]
        try:
            start, end = self._stops[whole[0].stop_id], self._stops[whole[-1].stop_id]
            north = float(end.latitude) - float(start.latitude)
            east = float(end.longitude) - float(start.longitude)
        except (KeyError, ValueError):
            raise InputError(
                f"Trip {call.trip_id:.80} has no direction_id, and its end stops have no position."
            ) from None
        return "up" if max(north, east, key=abs) >= 0 else "down"

    def _read_frequencies(self) -> dict[str, list[int]]:
        """When each trip that repeats leaves its first stop."""
        repeats: dict[str, list[int]] = {}
        if self._feed.has(name := "frequencies.txt"):
            columns = ("trip_id", "start_time", "end_time", "headway_secs")
            for trip_id, start, end, headway in self._feed.rows(name, columns):
                if trip_id not in self._trips:
                    continue
                if not re.fullmatch(r"0*[1-9][0-9]{0,6}", headway):
                    raise self._feed.error(name, "headway_secs", "this is not a number of seconds.")
                from_s = self._seconds(name, "start_time", start)
                starts = range(from_s, self._seconds(name, "end_time", end), int(headway))
                _check_count(len(starts) + sum(map(len, repeats.values())))
                repeats.setdefault(trip_id, []).extend(starts)
        return repeats

    def _read_whole_trips(self) -> dict[str, list[Call]]:
        needed = {call.trip_id for call in self._calls if not (call.arrival or call.departure)}
        needed |= {at for at, trip in self._trips.items() if trip.direction_id not in ("0", "1")}
        whole: dict[str, list[Call]] = {trip_id: [] for trip_id in needed | set(self._repeats)}
        others = ("trip_id", self._trip_ids - whole.keys())
        for row in self._feed.rows(TIMES, COLUMNS, unless=others) if whole else ():
            if row[0] in whole:
                if not re.fullmatch(r"[0-9]{1,18}", row[4]):
                    raise self._feed.error(TIMES, "stop_sequence", "this is not a whole number.")
                whole[row[0]].append(Call._make((*row, "", "", self._feed.row)))
        return {at: sorted(calls, key=lambda c: int(c.sequence)) for at, calls in whole.items()}

    def _seconds(self, name: str, column: str, text: str, row: int | None = None) -> int:
        if not re.fullmatch(r"[0-9]{1,3}(:[0-5][0-9]){1,2}", text):
            raise self._feed.error(name, column, f"“{text:.40}” is not a time.", row)
        return seconds_of(text)

    def _note(self, note: str, applies: bool = True) -> None:
        if applies:
            self._notes[note] += 1


def _check_count(trains: int) -> None:
    if trains > MOST_TRAINS:
        raise InputError(f"That day is over the limit of {MOST_TRAINS:,} trains at the station.")
