"""Paths: the routes, one after another, from an entrance to an exit beyond the next signal."""

import heapq
from collections.abc import Callable, Iterator
from itertools import count

from simulators.nx.equipment.office.selection import Obstacle, Selection
from simulators.nx.track.plan import Plan, Way
from simulators.nx.track.routes import Route


def free_paths(selection: Selection, entrance: str) -> Iterator[Way]:
    """The best path that is free to each exit, nearest first. It may use routes that are set."""
    return _paths(selection.plan, entrance, lambda route: not _obstacle(selection, route))


def preferred_path(plan: Plan, entrance: str, to: str) -> Way | None:
    """The path that would be taken if the whole layout were free."""
    return next((x for x in _paths(plan, entrance, lambda _: True) if x[-1].exit == to), None)


def first_obstacle(selection: Selection, path: Way) -> Obstacle | None:
    for route in path:
        if obstacle := _obstacle(selection, route):
            return obstacle[0], f"Route {route.label} is on the way, and is not free. {obstacle[1]}"
    return None


def _obstacle(selection: Selection, route: Route) -> Obstacle | None:
    call = selection.calls.get(route.entrance)
    if call is None:
        return selection.obstacle(route, False)
    if call.route is route and not call.call_on:
        return None
    return "already_set", f"{'Call-on' if call.call_on else 'Route'} {call.route.label} is set."


def _paths(plan: Plan, entrance: str, is_free: Callable[[Route], bool]) -> Iterator[Way]:
    order, reached = count(), {entrance}
    queue: list[tuple[float, int, Way, Route]] = [
        (plan.costs[route], next(order), (), route) for route in plan.routes[entrance]
    ]
    heapq.heapify(queue)
    while queue:
        cost, _, before, route = heapq.heappop(queue)
        if route.exit in reached or not is_free(route) or not _can_follow(before, route):
            continue
        reached.add(route.exit)
        yield (path := (*before, route))
        for onward in plan.routes.get(route.exit, ()):
            heapq.heappush(queue, (cost + plan.costs[onward], next(order), path, onward))


def _can_follow(before: Way, route: Route) -> bool:
    """A path must not cross itself, or need one switch to lie both ways."""
    needs, lies = set(route.needs), route.settings(False)
    return all(
        needs.isdisjoint(each.circuits)
        and all(lies.get(key, lie) == lie for key, lie in each.settings(False).items())
        for each in before
    )
