"""A GTFS feed's stops, gathered into stations."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches

from railtrainer.imports.reading.tables import simplified
from railtrainer.imports.timetable.gtfs.feed import Feed
from simulators.kernel.errors import InputError
from simulators.kernel.words import listed

MOST_NAMED = 8


@dataclass(frozen=True, slots=True)
class Stop:
    # The name of its parent station, or else its own.
    station: str
    parent_id: str
    platform: str
    latitude: str
    longitude: str


def read_stops(feed: Feed) -> dict[str, Stop]:
    """Stops with no parent make one station if they share a name. Parents never merge."""
    optional = ("parent_station", "platform_code", "stop_lat", "stop_lon")
    rows = {row[0]: row for row in feed.rows("stops.txt", ("stop_id", "stop_name"), optional)}
    parents: dict[str, set[str]] = {}
    for row in rows.values():
        if row[2] in rows:
            parents.setdefault(rows[row[2]][1], set()).add(row[2])
    stops = {}
    for stop_id, name, parent_id, platform, latitude, longitude in rows.values():
        if parent_id in rows:
            name = rows[parent_id][1]
            name = f"{name} ({parent_id})" if len(parents[name]) > 1 else name
        station = " ".join(name.split()) or stop_id
        stops[stop_id] = Stop(station, parent_id, platform, latitude, longitude)
    return stops


def candidates(stops: Mapping[str, Stop], wanted: str) -> list[set[str]]:
    """The stations that `wanted` may mean, likeliest first: by name, by id, by part of a name."""
    key, wanted = simplified(wanted), wanted.strip()
    names = {name: simplified(name) for name in {stop.station for stop in stops.values()}}
    return [
        names.keys() & {wanted},
        {name for name, simple in names.items() if key and simple == key},
        {stop.station for at, stop in stops.items() if wanted and wanted in (at, stop.parent_id)},
        {name for name, simple in names.items() if key and simple.startswith(key)},
        {name for name, simple in names.items() if key and key in simple},
    ]


def choose_station(wanted: str, likely: list[set[str]], served: Collection[str]) -> str:
    for names in likely:
        found = sorted(names.intersection(served))
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(
                f"“{wanted:.80}” could be {some_of(found, 'or')}. Give the whole name."
            )
    if any(likely):
        raise InputError(f"No train in the feed calls at “{wanted:.80}”.")
    near = get_close_matches(wanted[:80], served, cutoff=0.5)
    advice = f"Did you mean {some_of(near, 'or')}?" if near else f"It has {some_of(served)}."
    raise InputError(f"The feed has no station “{wanted:.80}”. {advice}")


def some_of(names: Collection[str], conjunction: str = "and") -> str:
    shown = [f"“{name}”" for name in sorted(names)[:MOST_NAMED]]
    more = len(names) - len(shown)
    return listed([*shown, f"{more:,} more"] if more else shown, conjunction)
