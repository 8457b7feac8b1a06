"""Which trains are up and which are down, from where they come from and where they go.

Every station that a train passes before or after this one lies on one of its two sides. So two
trains that share such a station go either the same way or opposite ways. Trains are joined into
groups like that, by the nearest shared stations first, as far ones may be reached from both sides.
That leaves one thing to settle for each group: which of its two ways is called up.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import dropwhile, islice, takewhile
from math import cos, radians

from simulators.station.trains.timetable import Direction

# The latitude and the longitude.
Position = tuple[float, float]
# The stations before this one and the stations after it, each with the nearest first.
Way = tuple[tuple[str, ...], tuple[str, ...]]

SIGNS: dict[Direction | None, int] = {"up": 1, "down": -1, None: 0}
FARTHEST = 100
# Lines within 60 degrees of each other run alongside.
ALONGSIDE = 0.5
# A file's directions are believed for a route if they fit this share of its trains.
FITTING = 0.9

NO_JOURNEY = "the file does not show where the train comes from or goes to, so its direction is"
OTHER_LINE = (
    "the train shares no other station with the main line here, so its direction is a guess"
)
TURNS_BACK = (
    "the train leaves on the side that it came from, so it has the direction that it arrives in"
)
OVERRULED = (
    "the direction in the file does not agree with the way that the train passes this station, "
    "so it was not used"
)


@dataclass(frozen=True)
class Passage:
    """One train's way through the station."""

    way: Way
    # What the file calls its direction. That is comparable only within one route.
    said: Direction | None = None
    route: str = ""


@dataclass(frozen=True)
class Directions:
    # For each passage: its direction, and a note for `Notes` if there is doubt about it.
    found: list[tuple[Direction, str]]
    warnings: list[str]


def way_through(journey: Sequence[str], place: int) -> Way:
    """For the call at `place`. A train that comes back to the station has a way for each visit."""
    here = journey[place]

    def outwards(stations: Sequence[str]) -> tuple[str, ...]:
        beyond = dropwhile(here.__eq__, stations)
        return tuple(islice(takewhile(here.__ne__, beyond), FARTHEST))

    return outwards(journey[:place][::-1]), outwards(journey[place + 1 :])


def find_directions(
    passages: Sequence[Passage], here: str, positions: Mapping[str, Position]
) -> Directions:
    compass = _Compass(here, positions)
    groups = _Sides(Counter(each.way for each in passages if any(each.way)), compass).groups()
    group_of = {way: group for group in groups for way in group.signs}
    for passage in passages:
        if passage.way in group_of:
            group_of[passage.way].passages.append(passage)
    groups.sort(key=lambda group: -len(group.passages))
    for group in groups:
        group.orient(groups[0], compass)
    found = [
        group_of[each.way].direction_of(each)
        if each.way in group_of
        else (each.said or "up", f"{NO_JOURNEY} {'not checked' if each.said else 'a guess'}")
        for each in passages
    ]
    return Directions(found, groups[0].about_up() if groups else [])


class _Compass:
    """A bearing is a complex number, with east as 1 and north as 1j. It is 0 if it is unknown."""

    def __init__(self, here: str, positions: Mapping[str, Position]) -> None:
        self._here, self._positions = positions.get(here), positions

    def towards(self, stations: Sequence[str]) -> complex:
        """The bearing of the first of them."""
        there = self._positions.get(stations[0]) if stations else None
        if there is None or self._here is None:
            return 0j
        east = ((there[1] - self._here[1] + 180) % 360 - 180) * cos(radians(self._here[0]))
        return _unit(complex(east, there[0] - self._here[0]))

    def through(self, way: Way) -> complex:
        return _unit(self.towards(way[1]) - self.towards(way[0]))

    def end_to_end(self, way: Way) -> complex:
        return self.through((way[0][-1:], way[1][-1:])) or self.through(way)

    def may_turn_back(self, way: Way) -> bool:
        return _cosine(self.towards(way[0]), self.towards(way[1])) > ALONGSIDE


def _unit(bearing: complex) -> complex:
    return bearing / abs(bearing) if abs(bearing) > 1e-9 else 0j


def _cosine(one: complex, other: complex) -> float:
    return (_unit(one) * _unit(other).conjugate()).real


@dataclass
class _Group:
    """Ways that are known to be the same or opposite. Those with one sign go the same way."""

    signs: dict[Way, int] = field(default_factory=dict)
    turning_back: set[Way] = field(default_factory=set)
    passages: list[Passage] = field(default_factory=list)
    # The sign of the ways that are up.
    up: int = 1
    bearing: complex = 0j
    is_guess: bool = True
    doubt: str = ""

    def orient(self, main: "_Group", compass: _Compass) -> None:
        """The main group goes first, and a line that runs alongside it follows it."""
        ways = [each.way for each in self.passages if each.way not in self.turning_back]
        self.bearing = sum((self.signs[way] * compass.through(way) for way in ways), 0j)
        votes = self._votes()
        vote = sum(votes)
        along = 0 if self is main else main.up * _cosine(self.bearing, main.bearing)
        overall = sum((self.signs[way] * compass.end_to_end(way) for way in ways), 0j)
        north_or_east = max(overall.imag, overall.real, key=abs)
        reasons = (
            along if abs(along) > ALONGSIDE else 0,
            vote,
            round(along, 1),
            round(north_or_east, 6),
            0 if self is main else main.up * main._arrival_sign() * self._arrival_sign(),
            self.signs[self.passages[0].way],
        )
        self.up = 1 if next(filter(None, reasons)) > 0 else -1
        self.is_guess = not votes or any(each * self.up < 0 for each in votes)
        if self is not main and (self.is_guess or abs(along) <= ALONGSIDE):
            self.doubt = OTHER_LINE

    def direction_of(self, passage: Passage) -> tuple[Direction, str]:
        direction: Direction = "up" if self.signs[passage.way] == self.up else "down"
        if passage.way in self.turning_back:
            return direction, TURNS_BACK
        return direction, self.doubt or (OVERRULED if passage.said not in (None, direction) else "")

    def about_up(self) -> list[str]:
        if not self.is_guess:
            return []
        sides: dict[int, Counter[str]] = {1: Counter(), -1: Counter()}
        for before, after in (p.way for p in self.passages if p.way not in self.turning_back):
            sign = self.signs[before, after] * self.up
            sides[sign].update(after[:1])
            sides[-sign].update(before[:1])
        ends = [
            f" Trains that go towards {sides[sign].most_common(1)[0][0]:.80} were taken as {word}."
            for word, sign in SIGNS.items()
            if sides.get(sign)
        ]
        return [
            f"The file does not settle which way is up here, so that is a guess.{''.join(ends)}"
        ]

    def _votes(self) -> list[int]:
        """For each route whose directions fit its trains' ways: how many trains, and which sign."""
        told = [p for p in self.passages if p.said and p.way not in self.turning_back]
        if len({p.said for p in told}) < len({self.signs[p.way] for p in told}):
            return []
        routes = defaultdict(list)
        for passage in told:
            routes[passage.route].append(SIGNS[passage.said] * self.signs[passage.way])
        fits = [each for each in routes.values() if abs(sum(each)) >= (2 * FITTING - 1) * len(each)]
        return [sum(each) for each in fits]

    def _arrival_sign(self) -> int:
        """If no train runs through, the sign of those that arrive. A terminus has only one side."""
        if any(all(way) for way in self.signs):
            return 0
        way, sign = next(iter(self.signs.items()))
        return sign if way[0] else -sign


class _Sides:
    """Puts each station on side 1 or side -1. A way with the sign 1 goes from -1 to 1."""

    def __init__(self, trains: Counter[Way], compass: _Compass) -> None:
        # A train that turns back would put one side's stations on both sides, so it goes last.
        self._doubtful = {
            way for way in trains if way[0][:1] == way[1][:1] or compass.may_turn_back(way)
        }
        self._ways = sorted(trains, key=lambda way: (way in self._doubtful, -trains[way]))
        # For each station, the ways that have it: their index, how far out it is, and which end.
        self._users: defaultdict[str, list[tuple[int, int, int]]] = defaultdict(list)
        for index, way in enumerate(self._ways):
            for end, stations in zip((-1, 1), way, strict=True):
                for far, station in enumerate(stations):
                    self._users[station].append((index, far, end))
        self._side: dict[str, int] = {}
        self._nearest: dict[str, int] = {}
        self._settled: set[int] = set()

    def groups(self) -> list[_Group]:
        return [self._grow(seed) for seed in range(len(self._ways)) if seed not in self._settled]

    def _grow(self, seed: int) -> _Group:
        members = []
        links = [(False, 0, seed, -1, 1)]
        while links:
            _, _, index, _, sign = heapq.heappop(links)
            if index not in self._settled:
                self._settled.add(index)
                members.append(self._ways[index])
                for link in self._place(self._ways[index], sign):
                    heapq.heappush(links, link)
        group = _Group()
        for before, after in members:
            group.signs[before, after] = -self._side[before[0]] if before else self._side[after[0]]
            if before and after and self._side[before[0]] == self._side[after[0]]:
                group.turning_back.add((before, after))
        return group

    def _place(self, way: Way, sign: int) -> list[tuple[bool, int, int, int, int]]:
        """Give sides to a way's stations. The result has what follows for other ways, ranked."""
        links = []
        for end, stations in zip((-1, 1), way, strict=True):
            side = sign * end
            for far, station in enumerate(stations):
                if far == 0 and station in self._side and self._nearest[station] == 0:
                    # If the train turns back, the stations beyond are on this side as well.
                    side = self._side[station]
                if far >= self._nearest.get(station, FARTHEST):
                    continue
                self._side[station], self._nearest[station] = side, far
                links += [
                    (self._ways[index] in self._doubtful, far + its_far, index, its, side * its)
                    for index, its_far, its in self._users[station]
                    if index not in self._settled
                ]
        return links
