"""The field's hold on overlaps and on flank switches, in a layout that has them."""

from collections import Counter
from collections.abc import Callable, Container, Mapping, Sequence
from functools import partial

from simulators.kernel.events import to_ms
from simulators.kernel.timeline import Timeline
from simulators.nx.equipment.code_line.code import GUARDING, OVERLAP_HELD
from simulators.nx.equipment.code_line.scan import Scan
from simulators.nx.equipment.field.route_lock import RouteLock
from simulators.nx.track.plan import Plan
from simulators.nx.track.routes import Route


class Protection:
    """A flank switch is held as long as its route is. An overlap can outlast its route."""

    def __init__(
        self, timeline: Timeline, plan: Plan, scan: Scan, on_freed: Callable[[], None]
    ) -> None:
        self._timeline = timeline
        self._plan = plan
        self._scan = scan
        self._on_freed = on_freed
        # The locks for which each overlap is held, with its signal.
        self._overlaps: dict[RouteLock, str] = {}
        self._timed: set[RouteLock] = set()
        self._flanks: Counter[str] = Counter()
        self._timers = 0

    def hold(self, lock: RouteLock) -> None:
        for key in lock.route.flank:
            self._flanks[key] += 1
            self._scan.indicate((GUARDING, key), True)
        if lock.route.overlap_for(lock.call_on).legs:
            self._overlaps[lock] = lock.route.exit
            self._scan.indicate((OVERLAP_HELD, lock.route.exit), True)

    def train_arrived(self, lock: RouteLock) -> None:
        """The train is in the route's last circuit. In a while it will have stopped."""
        if lock in self._overlaps and lock not in self._timed:
            self._timed.add(lock)
            self._timers += 1
            wait_ms = to_ms(self._plan.layout.overlap_release_s)
            self._timeline.after(wait_ms, f"overlap {self._timers}", partial(self._time_up, lock))

    def route_freed(self, lock: RouteLock) -> None:
        for key in lock.route.flank:
            self._flanks[key] -= 1
            self._scan.indicate((GUARDING, key), self._flanks[key] > 0)
        if lock not in self._timed:
            self._free(lock)

    def route_entered(self, signal: str) -> None:
        """A train has gone on by the route from a signal, which now protects it."""
        for lock in [each for each in self._timed if each.route.exit == signal]:
            self._free(lock)

    def holds_switch(self, key: str) -> bool:
        return self._flanks[key] > 0 or any(key in x.route.overlap.lies for x in self._overlaps)

    def overlap_across(self, route: Route) -> str | None:
        """A signal whose overlap is held on a route's track. Its own routes may go on over it."""
        for lock, signal in self._overlaps.items():
            if signal != route.entrance and set(route.needs) & set(lock.route.overlap.needs):
                return signal
        return None

    def allows(
        self,
        route: Route,
        call_on: bool,
        occupied: Container[str],
        holders: Mapping[str, Sequence[RouteLock]],
    ) -> bool:
        return not self.overlap_across(route) and all(
            circuit not in occupied
            and all(
                x.route.entrance in (route.exit, route.entrance) for x in holders.get(circuit, ())
            )
            for circuit in route.overlap_for(call_on).needs
        )

    def _time_up(self, lock: RouteLock) -> None:
        self._free(lock)
        self._on_freed()

    def _free(self, lock: RouteLock) -> None:
        self._timed.discard(lock)
        if signal := self._overlaps.pop(lock, None):
            self._scan.indicate((OVERLAP_HELD, signal), signal in self._overlaps.values())
