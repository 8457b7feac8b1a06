"""Routes, derived from the track: from each signal to the next that faces the same way."""

import heapq
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, groupby

from simulators.kernel.errors import InputError
from simulators.nx.track.layout import Lie
from simulators.nx.track.legs import Leg

# Crossovers in a row double the ways through at each pair, so only the straightest are kept.
MOST_WAYS_TO_AN_EXIT = 16
MOST_SEARCH_STEPS = 300_000


@dataclass(frozen=True, eq=False, slots=True)
class Overlap:
    """The track beyond a signal that is kept clear, in case a train runs past it."""

    legs: tuple[Leg, ...] = ()
    # Its circuits, and those that it crosses on the flat.
    needs: tuple[str, ...] = ()
    lies: Mapping[str, Lie] = field(default_factory=dict)


NO_OVERLAP = Overlap()


@dataclass(frozen=True, eq=False, slots=True)
class Route:
    entrance: str
    exit: str
    label: str
    legs: tuple[Leg, ...]
    # In the order that a train meets them.
    circuits: tuple[str, ...]
    # Circuits that the route crosses on the flat.
    fouls: tuple[str, ...]
    lies: Mapping[str, Lie]
    length_m: float
    # These two are options of a layout. `flank` has the switches that turn other vehicles away.
    overlap: Overlap = NO_OVERLAP
    flank: Mapping[str, Lie] = field(default_factory=dict)

    def overlap_for(self, call_on: bool) -> Overlap:
        """A train that is called on runs slowly, and needs no overlap."""
        return NO_OVERLAP if call_on else self.overlap

    def settings(self, call_on: bool) -> Mapping[str, Lie]:
        """Every switch that must lie a certain way: in the route, or to protect it."""
        beyond = self.overlap_for(call_on).lies
        return {**beyond, **self.flank, **self.lies} if beyond or self.flank else self.lies

    @property
    def needs(self) -> tuple[str, ...]:
        return self.circuits + self.fouls

    def is_followed_by(self, other: "Route", circuit: str) -> bool:
        """Whether the two run over the same rails of a circuit, in the same direction."""
        mine, theirs = ([x for x in each.legs if x.circuit == circuit] for each in (self, other))
        return mine == theirs


@dataclass(frozen=True, slots=True)
class _Trail:
    leg: Leg
    before: "_Trail | None"
    circuits: frozenset[str]
    lies: Mapping[str, Lie]


class RouteFinder:
    def __init__(self, names: Mapping[str, str], fouls: Mapping[str, tuple[str, ...]]) -> None:
        self._names = names
        self._fouls = fouls
        self._steps = 0

    def routes(self, entrance: str, first: Leg, berth: str = "") -> Iterator[Route]:
        """Fewest reversed switches first, then shortest. None enters a circuit twice."""
        order = count()
        visits: Counter[Leg] = Counter()
        queue = [(0, 0.0, next(order), _Trail(first, None, frozenset((berth, first.circuit)), {}))]
        while queue:
            turns, length_m, _, trail = heapq.heappop(queue)
            leg = trail.leg
            visits[leg] += 1
            if visits[leg] > MOST_WAYS_TO_AN_EXIT:
                continue
            self._spend(entrance, 1)
            if leg.signal or leg.end:
                yield self._route(entrance, trail)
                continue
            for onward in leg.onward:
                circuits, lies = trail.circuits, trail.lies
                if onward.circuit != leg.circuit:
                    if onward.circuit in circuits:
                        continue
                    circuits |= {onward.circuit}
                if onward.key:
                    if lies.get(onward.key, onward.lie) != onward.lie:
                        continue
                    lies = {**lies, onward.key: onward.lie}
                cost = turns + (onward.lie == "reversed"), length_m + onward.length_m
                heapq.heappush(queue, (*cost, next(order), _Trail(onward, trail, circuits, lies)))

    def _spend(self, entrance: str, steps: int) -> None:
        self._steps += steps
        if self._steps > MOST_SEARCH_STEPS:
            raise InputError(
                f"The layout has too many routes: the search passed {MOST_SEARCH_STEPS:,} pieces "
                f"of track at `{entrance}`. Divide long runs of switches with signals."
            )

    def _route(self, entrance: str, last: _Trail) -> Route:
        legs: list[Leg] = []
        trail: _Trail | None = last
        while trail:
            legs.append(trail.leg)
            trail = trail.before
        legs.reverse()
        self._spend(entrance, len(legs))
        exit_id = last.leg.signal or last.leg.end
        label = f"{self._names[entrance]} to {self._names[exit_id]}"
        return route_over(entrance, label, legs, self._fouls)


def route_over(
    entrance: str, label: str, legs: Sequence[Leg], fouls: Mapping[str, tuple[str, ...]]
) -> Route:
    """The route along some legs. The last of them reaches a signal or an end."""
    circuits = tuple(name for name, _ in groupby(leg.circuit for leg in legs))
    crossed = (other for name in circuits for other in fouls.get(name, ()))
    return Route(
        entrance,
        legs[-1].signal or legs[-1].end,
        label,
        tuple(legs),
        circuits,
        tuple(dict.fromkeys(other for other in crossed if other not in circuits)),
        {leg.key: leg.lie for leg in legs if leg.key},
        sum(leg.length_m for leg in legs),
    )
