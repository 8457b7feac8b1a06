"""Overlaps and flank protection, derived from the track for a layout that asks for them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from simulators.nx.track.layout import Lie
from simulators.nx.track.legs import Leg
from simulators.nx.track.routes import NO_OVERLAP, Overlap, Route

# The search for a protecting switch gives up after so many pieces of track.
MOST_FLANK_PIECES = 60


def overlap_beyond(first: Leg, length_m: float, fouls: Mapping[str, tuple[str, ...]]) -> Overlap:
    """From a signal, as far as a length, the next signal, or the first switch that faces the train.

    That switch's circuit is kept clear. The switch itself stays free, for the next route to choose.
    """
    legs, lies, leg = [], {}, first
    while length_m > 0 and leg not in legs:
        legs.append(leg)
        length_m -= leg.length_m
        if len(legs) > 1 and len(legs[-2].onward) > 1:
            break
        if leg.key:
            lies[leg.key] = leg.lie
        if leg.signal or leg.end:
            break
        leg = leg.onward[0]
    needs = [x for each in legs for x in (each.circuit, *fouls.get(each.circuit, ()))]
    return Overlap(tuple(legs), tuple(dict.fromkeys(needs)), lies) if legs else NO_OVERLAP


def protected(route: Route, overlap: Overlap, *, flanks: bool) -> Route:
    """The route with its overlap and flank switches. A switch that it runs over comes first."""
    if any(route.lies.get(key, lie) != lie for key, lie in overlap.lies.items()):
        overlap = NO_OVERLAP
    wanted = [pair for leg in route.legs if flanks and leg.key for pair in _turning_away(leg)]
    flank = {
        key: lie
        for key, lie in wanted
        # A switch that would have to lie both ways protects nothing.
        if key not in route.lies and key not in overlap.lies and (key, _other(lie)) not in wanted
    }
    return replace(route, overlap=overlap, flank=flank)


def _turning_away(through: Leg) -> Iterator[tuple[str, Lie]]:
    """The switches that keep a vehicle from running in by the side that a switch does not use.

    The search goes outwards. Where it meets a signal first, that signal is the protection.
    """
    sides = (*through.back.onward[0].back.onward, *through.onward[0].back.onward)
    legs = [x for x in sides if x.switch == through.switch and x.lie != through.lie]
    legs = [onward for leg in legs for onward in leg.onward]
    for _ in range(MOST_FLANK_PIECES):
        if not legs:
            return
        leg = legs.pop()
        if leg.back.signal:
            continue
        if len(leg.onward) == 1 and leg.onward[0].key and not leg.key:
            yield leg.onward[0].key, _other(leg.onward[0].lie)
        else:
            legs += leg.onward


def _other(lie: Lie) -> Lie:
    return "reversed" if lie == "normal" else "normal"
