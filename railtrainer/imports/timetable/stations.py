"""Finding the station that a user means, among those of a feed or a list."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from railtrainer.imports.reading.tables import simplified
from simulators.kernel.errors import InputError
from simulators.kernel.words import listed

MOST_NAMED = 8


@dataclass(frozen=True, slots=True)
class Stop:
    """A place where trains call: a station, or one of its platforms."""

    # No two stations share this. It is the name, with an id in brackets if another has that name.
    station: str
    parent_id: str = ""
    platform: str = ""
    latitude: str = ""
    longitude: str = ""
    # The station's name alone.
    name: str = ""
    # The code that passengers know, where that is not the id.
    code: str = ""


class StationNeededError(InputError):
    """The file has many stations, and gives no timetable for the one that was asked for, if any."""

    def __init__(self, message: str, offered: Mapping[str, str]) -> None:
        super().__init__(message, offered)
        self.offered = offered

    def __str__(self) -> str:
        return str(self.args[0])


def candidates(stops: Mapping[str, Stop], wanted: str) -> list[set[str]]:
    """The stations that `wanted` may mean, likeliest first: by name, by id, by part of a name."""
    key, wanted = simplified(wanted), wanted.strip()
    if not wanted:
        return []
    names = {stop.station: stop.name or stop.station for stop in stops.values()}
    simple = {station: simplified(name) for station, name in names.items()} if key else {}
    ids = [(stop.station, (at, stop.parent_id, stop.code)) for at, stop in stops.items()]
    return [
        names.keys() & {wanted},
        {station for station, name in names.items() if name == wanted},
        {station for station, name in simple.items() if name == key},
        {station for station, known in ids if wanted in known[:2]},
        {station for station, known in ids if wanted.casefold() in map(str.casefold, known)},
        {
            station
            for station, known in ids
            if station in simple and key in (simple[station] + simplified(each) for each in known)
        },
        {station for station, name in simple.items() if name.startswith(key)},
        {station for station, name in simple.items() if key in name},
    ]


def choose_station(
    wanted: str, likely: list[set[str]], served: Collection[str], source: str = "feed"
) -> str:
    """`served` has the stations that have trains. It may be a mapping from `offer_stations`."""
    if not wanted:
        raise InputError(f"Choose a station. The {source} has {some_of(served)}.")
    for names in likely:
        found = sorted(names.intersection(served))
        if len(found) == 1:
            return found[0]
        if found:
            shown = [served[each] for each in found] if isinstance(served, Mapping) else found
            raise InputError(
                f"“{wanted:.80}” could be {some_of(shown, 'or')}. "
                "Give the whole name, or the code that is in brackets."
            )
    if any(likely):
        raise InputError(f"No train in the {source} calls at “{wanted:.80}”.")
    folded = {station.casefold(): station for station in served}
    near = [folded[each] for each in get_close_matches(wanted[:80].casefold(), folded, cutoff=0.5)]
    advice = f"Did you mean {some_of(near, 'or')}?" if near else f"It has {some_of(served)}."
    raise InputError(f"The {source} has no station “{wanted:.80}”. {advice}")


def offer_stations(
    stops: Iterable[Stop], served: Collection[str], journeys: Iterable[Sequence[str]]
) -> dict[str, str]:
    """Each served station in order of name, with the words that let a person pick it out.

    Stations with one name are told apart by the next station along the line.
    """
    offered = {station: station for station in sorted(served, key=lambda s: (s.casefold(), s))}
    unplaced = set()
    for stop in stops:
        if stop.station in offered and stop.station != stop.name:
            unplaced.add(stop.station)
        elif stop.station in offered and stop.code:
            offered[stop.station] = f"{stop.station} ({stop.code})"
    for journey in journeys if unplaced else ():
        for station in unplaced.intersection(journey):
            place = journey.index(station)
            beside = (*journey[place + 1 :], *reversed(journey[:place]))
            if other := next((each for each in beside if each != station), None):
                offered[station] = f"{station}, next to {other}"
                unplaced.remove(station)
        if not unplaced:
            break
    return offered


def some_of(names: Collection[str], conjunction: str = "and") -> str:
    shown = [f"“{name:.120}”" for name in sorted(names)[:MOST_NAMED]]
    more = len(names) - len(shown)
    return listed([*shown, f"{more:,} more"] if more else shown, conjunction)
