"""One station's trains on one day, from a GTFS feed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from railtrainer.imports.timetable.gtfs.calendar import services_up_to
from railtrainer.imports.timetable.gtfs.day import Day
from railtrainer.imports.timetable.gtfs.feed import Feed
from railtrainer.imports.timetable.gtfs.journeys import Journeys
from railtrainer.imports.timetable.gtfs.stops import position_of, read_stops
from railtrainer.imports.timetable.gtfs.trips import has_rail, read_trips
from railtrainer.imports.timetable.reader import Imported
from railtrainer.imports.timetable.stations import (
    MOST_NAMED,
    StationNeededError,
    Stop,
    candidates,
    choose_station,
    offer_stations,
    some_of,
)
from simulators.kernel.errors import InputError


class ChoiceNeededError(StationNeededError):
    """The feed can be read, but only for a station and a day that it has trains for."""

    def __init__(
        self,
        message: str,
        stations: list[str],
        first: date,
        last: date,
        offered: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(message, offered or {station: station for station in stations})
        self.args = (message, stations, first, last)
        self.stations, self.first, self.last = stations, first, last


@dataclass(frozen=True)
class ImportedFeed(Imported):
    station: str
    stations: list[str]
    first: date
    last: date
    # The words to show for each station.
    offered: Mapping[str, str] = field(default_factory=dict)


def read_gtfs(feed: Feed, wanted: str | None, day: date | None) -> ImportedFeed:
    stops = read_stops(feed)
    services, first, last = services_up_to(feed, day)
    trips = read_trips(feed, services)
    likely = candidates(stops, wanted or "")
    # Which stations have trains is known only after a reading, so a few are read for on a guess.
    guesses = sorted(next(filter(None, likely), ()))[:MOST_NAMED]
    journeys = Journeys(feed, stops, trips, guesses)
    offered = offer_stations(stops.values(), journeys.served(), journeys)
    if not offered:
        raise InputError("No trip in the feed calls at any of its stops.")
    covers = f"The feed covers {first} to {last}."
    try:
        station = choose_station(wanted or "", likely, offered)
        if day is None:
            raise InputError(f"Choose a date. {covers}")
        if station not in guesses:
            del journeys
            journeys = Journeys(feed, stops, trips, [station])
        trains, about_trains = Day(feed, stops, trips, journeys).trains_at(station)
        if not trains:
            why = [f"No train calls at {station} on {day:%A} {day}.", *about_trains, covers]
            raise InputError(" ".join(why))
    except InputError as error:
        raise ChoiceNeededError(str(error), list(offered), first, last, offered) from None
    warnings = [
        *feed.warnings,
        *([] if has_rail(feed) else ["The feed has no rail routes, so all its routes were used."]),
        *_about_namesakes(stops, station),
        *about_trains,
        *journeys.left_out(station),
    ]
    title = f"{station:.68}, {day}"
    return ImportedFeed(title, trains, warnings, station, list(offered), first, last, offered)


def _about_namesakes(stops: Mapping[str, Stop], station: str) -> list[str]:
    merged = {at: s for at, s in stops.items() if s.station == station and s.parent_id not in stops}
    if len(merged) < 2 or all(map(position_of, merged.values())):
        return []
    return [
        f"The stops {some_of(merged)} have one name, and the feed does not say where each is. "
        "They were taken as one station."
    ]
