"""Finding a way that passes given tracks in order, as a timetabled train must."""

import heapq
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from simulators.nx.track.plan import Plan, Way
from simulators.nx.track.routes import Route

# For each place to pass, the ids of the tracks that would do.
Wanted = tuple[frozenset[str], ...]
Passed = tuple[str | None, ...]

MISS_COST_M = 1e9
# A train with nothing to call for at a buffer would rather run off the panel.
BUFFER_COST_M = 1e7


class Calling(NamedTuple):
    way: Way
    # The track taken at each place, or None where the way misses it.
    passed: Passed
    cost: float


@lru_cache(maxsize=4096)
def way_through(plan: Plan, start: str, wanted: Wanted, to: str | None = None) -> Calling | None:
    """The best of the ways that miss fewest places, to the end `to` or else to any end."""
    order = count()
    queue: list[tuple[float, int, Way, Passed]] = []

    def take(route: Route, cost: float, way: Way, before: Passed) -> None:
        passed = _passing(plan, route, wanted, before)
        if end := plan.ends.get(route.exit):
            if to not in (None, end.id):
                return
            cost += BUFFER_COST_M * (end.buffer and not len(before) < len(passed) == len(wanted))
            passed += (None,) * (len(wanted) - len(passed))
        cost += plan.costs.get(route, 0) + MISS_COST_M * passed[len(before) :].count(None)
        heapq.heappush(queue, (cost, next(order), (*way, route), passed))

    take(plan.run_in(start), 0, (), ())
    seen: set[tuple[str, int]] = set()
    while queue:
        cost, _, way, passed = heapq.heappop(queue)
        at = way[-1].exit
        if at in plan.ends:
            return Calling(way, passed, cost)
        if (at, len(passed)) not in seen:
            seen.add((at, len(passed)))
            for route in plan.routes[at]:
                take(route, cost, way, passed)
    return None


def _passing(plan: Plan, route: Route, wanted: Wanted, before: Passed) -> Passed:
    passed = list(before)
    for leg in route.legs:
        track = plan.pieces[leg.piece].id
        place = next((n for n in range(len(passed), len(wanted)) if track in wanted[n]), None)
        if len(passed) > len(before) and track in wanted[len(passed) - 1] and place is None:
            # A platform of several tracks is called at on the last of them.
            passed[-1] = track
        elif place is not None:
            passed += [*[None] * (place - len(passed)), track]
    return tuple(passed)
