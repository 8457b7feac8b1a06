"""A GTFS feed's trips. A trip is one train's journey, which it may make on many days."""

import re
from collections.abc import Mapping, Set
from typing import NamedTuple

from railtrainer.imports.timetable.gtfs.feed import Feed

# Tram, metro, rail, cable tram, funicular and monorail, then the extended types for the same.
RAIL = re.compile(r"0|1|2|5|7|12|[1349]\d\d|14\d\d|[56]00")


class Trip(NamedTuple):
    number: str
    name: str
    direction_id: str
    route_id: str = ""
    # How many days before the chosen day it sets out, with 0 for that day itself.
    days_before: Set[int] = frozenset()


def has_rail(feed: Feed) -> bool:
    routes = feed.rows("routes.txt", ("route_id", "route_type")) if feed.has("routes.txt") else ()
    return any(RAIL.fullmatch(kind) for _, kind in routes)


def read_trips(feed: Feed, services: Mapping[str, Set[int]]) -> dict[str, Trip | None]:
    """Every trip, as None if it is not on a rail route. With no rail routes, all routes count."""
    names = ("route_long_name", "route_short_name")
    routes = list(feed.rows("routes.txt", ("route_id", "route_type"), names))
    rail = [route for route in routes if RAIL.fullmatch(route[1])]
    named = {route_id: long or short for route_id, _, long, short in rail or routes}
    optional = ("trip_short_name", "trip_headsign", "direction_id")
    trips: dict[str, Trip | None] = {}
    idle = Trip("", "", "")
    for row in feed.rows("trips.txt", ("trip_id", "route_id", "service_id"), optional):
        trip_id, route_id, service, number, headsign, direction_id = row
        if route_id not in named:
            trips.setdefault(trip_id, None)
        elif days_before := services.get(service):
            route = named[route_id]
            name = f"{route} to {headsign}" if route and headsign else route or headsign
            # Some feeds list a trip once for each of its services.
            if listed := trips.get(trip_id):
                days_before = days_before | listed.days_before
            trips[trip_id] = Trip(number or trip_id, name, direction_id, route_id, days_before)
        else:
            trips[trip_id] = trips.get(trip_id) or idle
    return trips
