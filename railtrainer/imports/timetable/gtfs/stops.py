"""A GTFS feed's stops, gathered into stations."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from math import cos, hypot, radians
from typing import NamedTuple

from railtrainer.imports.timetable.directions import Position
from railtrainer.imports.timetable.gtfs.feed import Feed
from railtrainer.imports.timetable.stations import Stop

# Stops with one name and no parent are one station, if they are no farther apart than this.
WIDEST_STATION_KM = 1
DEGREE_KM = 111.2
STATION, BOARDING_AREA = "1", "4"


class _Row(NamedTuple):
    stop_id: str
    name: str
    parent_id: str
    platform: str
    latitude: str
    longitude: str
    location_type: str
    code: str


def read_stops(feed: Feed) -> dict[str, Stop]:
    """A boarding area belongs to its platform, and a platform to its station."""
    optional = ("parent_station", "platform_code", "stop_lat", "stop_lon", "location_type")
    found = feed.rows("stops.txt", ("stop_id", "stop_name"), (*optional, "stop_code"))
    rows = {row[0]: _Row._make(row) for row in found}
    tops = {at: rows.get(row.parent_id, row) for at, row in rows.items()}
    tops = {at: rows.get(row.parent_id, row) for at, row in tops.items()}
    parents = {row.parent_id for row in rows.values() if row.location_type != BOARDING_AREA}
    parents |= {at for at, row in rows.items() if row.location_type == STATION}
    heads = _heads(dict.fromkeys(tops.values()), parents)
    names = Counter(_name(head).casefold() for head in set(heads.values()))
    stops = {}
    for stop_id, row in rows.items():
        head = heads[tops[stop_id].stop_id]
        name = _name(head)
        station = f"{name} ({head.stop_id})" if names[name.casefold()] > 1 else name
        platform = row.platform
        if row.location_type == BOARDING_AREA and row.parent_id in rows:
            platform = rows[row.parent_id].platform or platform
        stops[stop_id] = Stop(
            station, row.parent_id, platform, row.latitude, row.longitude, name, row.code
        )
    return stops


def position_of(stop: Stop | _Row) -> Position | None:
    """Feeds put a stop at 0, 0 when they do not know where it is."""
    try:
        north, east = float(stop.latitude), float(stop.longitude)
    except ValueError:
        return None
    return (north, east) if abs(north) <= 90 and abs(east) <= 360 and (north or east) else None


def station_positions(stops: Mapping[str, Stop]) -> dict[str, Position]:
    return {stop.station: at for stop in stops.values() if (at := position_of(stop))}


def _name(row: _Row) -> str:
    return " ".join(row.name.split()) or row.stop_id


def _heads(tops: Iterable[_Row], parents: set[str]) -> dict[str, _Row]:
    """For each stop with no parent, the one that stands for its station. Parents never merge."""
    heads: dict[str, _Row] = {}
    first: dict[str, _Row] = {}
    # By name and by a band of latitude, so that a common name is not searched all over the map.
    placed: defaultdict[tuple[str, int], list[tuple[Position, _Row]]] = defaultdict(list)
    for row in sorted(tops, key=lambda row: (row.stop_id not in parents, not position_of(row))):
        name, at = _name(row).casefold(), position_of(row)
        band = int(at[0] * DEGREE_KM // WIDEST_STATION_KM) if at else 0
        head = first.setdefault(name, row)
        if row.stop_id in parents:
            head = row
        elif at and position_of(head):
            near = (each for step in (0, -1, 1) for each in placed.get((name, band + step), ()))
            head = next((it for there, it in near if _km(at, there) <= WIDEST_STATION_KM), row)
        if at and head is row:
            placed[name, band].append((at, row))
        heads[row.stop_id] = head
    return heads


def _km(one: Position, other: Position) -> float:
    return DEGREE_KM * hypot(one[0] - other[0], (one[1] - other[1]) * cos(radians(one[0])))
