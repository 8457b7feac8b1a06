"""The vital logic, in the field. It takes any control at all, and does only what is safe."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from simulators.kernel.events import Panel
from simulators.kernel.timeline import Timeline
from simulators.nx.equipment.code_line.code import Chart, picked
from simulators.nx.equipment.code_line.scan import Scan
from simulators.nx.equipment.field.lineside import SwitchMachines, TrackCircuits
from simulators.nx.equipment.field.protection import Protection
from simulators.nx.equipment.field.route_lock import RouteLock
from simulators.nx.track.layout import Lie
from simulators.nx.track.legs import Leg
from simulators.nx.track.plan import Plan
from simulators.nx.track.routes import Route
from simulators.nx.trains.running import braking_m

APPROACH_MARGIN_M = 100


class Interlocking:
    def __init__(
        self,
        timeline: Timeline,
        plan: Plan,
        chart: Chart,
        scan: Scan,
        shown: Panel,
        time_release_ms: int,
    ) -> None:
        self._timeline = timeline
        self._plan = plan
        self._chart = chart
        self._scan = scan
        self._shown = shown
        self._time_release_ms = time_release_ms
        self.tracks = TrackCircuits(timeline, scan, self._track_changed)
        self.switches = SwitchMachines(timeline, scan, shown, plan.keys, self._settle)
        self.protection = Protection(timeline, plan, scan, self._settle)
        self.locks: list[RouteLock] = []
        self.holders: dict[str, list[RouteLock]] = {}
        # Each signal's route that no train has passed into yet, and those that show proceed.
        self._waiting: dict[str, RouteLock] = {}
        self.proceed: dict[str, RouteLock] = {}
        self._fleeted: dict[str, None] = {}
        self._timing: dict[str, list[RouteLock]] = {}
        self.dark: set[str] = set()
        # The railway outside. `facing` stands for the relays that remember a train's direction.
        self.on_aspect: Callable[[str, str], None] = lambda signal, cause: None
        self.on_throw: Callable[[str], None] = lambda key: None
        self.facing: Callable[[Route], str | None] = lambda route: None

    def execute(self, station: int, functions: int) -> None:
        """Act on a control now or never: one that was stored could move a switch much later."""
        for signal in list(self._fleeted):
            at, mask = self._chart.controls["fleet", signal]
            if at == station and not functions & mask:
                del self._fleeted[signal]
        for kind, item in picked(self._chart.stations[station].controls, functions):
            if kind == "fleet":
                self._fleeted[item] = None
            elif kind == "cancel":
                self._cancel(item)
            elif kind in ("clear", "call_on"):
                self._request(item, call_on=kind == "call_on")
            else:
                self._throw(item, "normal" if kind == "normal" else "reversed")
        if functions:
            self._settle()

    def put_out_lamp(self, signal: str, out: bool) -> None:
        (self.dark.add if out else self.dark.discard)(signal)
        self._scan.indicate(("dark", signal), out)
        self._settle()
        self._show_aspects(signal)

    def admit(self, run_in: Route) -> None:
        """Hold the track up to the first signal for a train that has come on to it."""
        self._lock(RouteLock(run_in, "", passed=True, touched=True, reached=1))
        self._track_changed(run_in.circuits[0])

    def hold_by_hand(self, route: Route, train: str, *, passed: bool) -> RouteLock:
        """Hold track, which the caller has seen to be free, for a move without a signal."""
        lock = RouteLock(route, "", call_on=True, passed=passed, reached=1, hand_move=train)
        self._lock(lock)
        return lock

    def release_behind(self, train: str, under: Sequence[str], legs: Sequence[Leg]) -> None:
        """Free what a hand move has left, and a plain last circuit that the train is in."""
        for lock in [x for x in self.locks if x.hand_move == train and x.passed]:
            circuits, count = lock.route.circuits, lock.released
            ahead = {leg.circuit for leg in legs}
            while count < len(circuits) and circuits[count] not in ahead:
                count += 1
            is_in_last = count == len(circuits) - 1 and circuits[count] in under
            self._release(lock, count + (is_in_last and circuits[count] not in self._plan.switched))
            self._settle()

    def give_up(self, locks: Iterable[RouteLock]) -> None:
        """Free the routes of a train that is known not to be going on."""
        for lock in locks:
            self._release(lock, len(lock.route.circuits))
        self._settle()

    def forget_trains(self) -> None:
        """Free what was held for trains that have been lifted off the layout."""
        self.give_up([each for each in self.locks if each.reached])

    def _throw(self, key: str, lie: Lie) -> None:
        locked = self.protection.holds_switch(key) or any(
            circuit in self.holders or circuit in self.tracks.occupied
            for circuit in self._plan.key_circuits[key]
        )
        if not locked and self.switches.called[key] != lie:
            self.on_throw(key)
            self.switches.throw(key, lie)

    def _request(self, signal: str, *, call_on: bool) -> None:
        """Lock whichever route the switches are detected for, if nothing is in its way."""
        route = next((x for x in self._plan.routes[signal] if self._is_lined(x, call_on)), None)
        # A route that is still held, as by its time release, may be given again as it stands.
        old = self._waiting.get(signal)
        if route is None or (old and (old.route is not route or signal in self.proceed)):
            return
        if not self._is_free(route, call_on, old):
            return
        blind = route.circuits[0] in self.tracks.occupied
        lock = RouteLock(route, self._plan.berths[signal], call_on, blind)
        self._lock(lock)
        if old:
            lock.touched = old.touched
            self._release(old, len(route.circuits))
        self._waiting[signal] = lock
        lock.follow(self.tracks.occupied, self._timeline.now_ms)

    def _is_lined(self, route: Route, call_on: bool) -> bool:
        return route.settings(call_on).items() <= self.switches.detected.items()

    def _is_free(self, route: Route, call_on: bool, own: RouteLock | None) -> bool:
        if not call_on and not self.tracks.occupied.isdisjoint(route.needs):
            return False
        if not self.protection.allows(route, call_on, self.tracks.occupied, self.holders):
            return False
        return not (call_on and self.facing(route)) and all(
            lock is own or (call_on and lock.passed and lock.route.is_followed_by(route, circuit))
            for circuit in route.needs
            for lock in self.holders.get(circuit, ())
        )

    def _lock(self, lock: RouteLock) -> None:
        self.locks.append(lock)
        self.protection.hold(lock)
        for circuit in lock.route.circuits:
            self.holders.setdefault(circuit, []).append(lock)
            self._scan.indicate(("locked", circuit), True)

    def _release(self, lock: RouteLock, count: int) -> None:
        circuits, entrance = lock.route.circuits, lock.route.entrance
        for circuit in circuits[lock.released : count]:
            self.holders[circuit].remove(lock)
            if not self.holders[circuit]:
                del self.holders[circuit]
                self._scan.indicate(("locked", circuit), False)
        lock.released = count
        if count and self._waiting.get(entrance) is lock:
            del self._waiting[entrance]
        if count == len(circuits):
            self.locks.remove(lock)
            self.protection.route_freed(lock)
            if lock in self._timing.get(entrance, ()):
                self._timing[entrance].remove(lock)
                if not self._timing[entrance]:
                    self._stop_timing(entrance)

    def _cancel(self, signal: str) -> None:
        self._fleeted.pop(signal, None)
        timing = self._timing.get(signal, [])
        locks = [
            each for each in self.locks if each.route.entrance == signal and not each.hand_move
        ]
        for lock in locks:
            lock.wanted = False
        self._work_signal(signal, "cancel")
        for lock in locks:
            if lock in timing:
                continue
            if lock.touched or self._is_approached(signal):
                timing.append(lock)
                self._start_timing(signal, timing)
            else:
                self._release(lock, len(lock.route.circuits))

    def _is_approached(self, signal: str) -> bool:
        """Whether any circuit within braking distance in rear shows a train."""
        leg = self._plan.leaving[f"{signal}:rear"]
        left_m = braking_m(self._plan.fastest_mps) + APPROACH_MARGIN_M
        while leg.circuit not in self.tracks.occupied:
            left_m -= leg.length_m
            lies = self.switches.called
            onward = [each for each in leg.onward if not each.key or lies[each.key] == each.lie]
            if left_m <= 0 or not onward:
                return False
            leg = onward[0]
        return True

    def _start_timing(self, signal: str, locks: list[RouteLock]) -> None:
        self._timing[signal] = locks
        self._scan.indicate(("time", signal), True)
        self._timeline.after(
            self._time_release_ms, f"release {signal}", partial(self._time_is_up, signal)
        )

    def _stop_timing(self, signal: str) -> list[RouteLock]:
        self._timeline.cancel(f"release {signal}")
        self._scan.indicate(("time", signal), False)
        return self._timing.pop(signal)

    def _time_is_up(self, signal: str) -> None:
        for lock in self._stop_timing(signal):
            self._release(lock, lock.releasable_by_time(self.tracks.occupied))
            if lock.held:
                # Whatever is there is taken for a train, and releases the rest as it goes.
                lock.passed, lock.reached = True, max(lock.reached, lock.released + 1)
                self._follow(lock)
        self._settle()

    def _track_changed(self, circuit: str) -> None:
        for lock in self.locks[:]:
            if not lock.hand_move and (circuit == lock.berth or circuit in lock.route.circuits):
                self._follow(lock)
        self._settle()

    def _follow(self, lock: RouteLock) -> None:
        lock.follow(self.tracks.occupied, self._timeline.now_ms)
        if lock.passed:
            if self._waiting.get(lock.route.entrance) is lock:
                del self._waiting[lock.route.entrance]
                self.protection.route_entered(lock.route.entrance)
            if lock.reached == len(lock.route.circuits):
                self.protection.train_arrived(lock)
            self._release(lock, lock.releasable(self.tracks.occupied, self._plan.switched))

    def _settle(self) -> None:
        for signal in self._fleeted:
            if signal not in self._waiting or not self._waiting[signal].wanted:
                self._request(signal, call_on=False)
        for signal in self._waiting | self.proceed:
            self._work_signal(signal, "fault")

    def _may_proceed(self, lock: RouteLock) -> bool:
        route = lock.route
        is_lined = self._is_lined(route, lock.call_on)
        if not lock.wanted or route.entrance in self.dark or not is_lined:
            return False
        if lock.call_on:
            return lock.blind or not lock.reached
        return not lock.reached and self.tracks.occupied.isdisjoint(
            route.needs + route.overlap.needs
        )

    def _work_signal(self, signal: str, cause: str) -> None:
        lock = self._waiting.get(signal)
        if lock and not self._may_proceed(lock):
            lock = None
        if lock is self.proceed.get(signal):
            return
        if lock:
            self.proceed[signal] = lock
        else:
            del self.proceed[signal]
        self._scan.indicate(("clear", signal), bool(lock and not lock.call_on))
        self._scan.indicate(("call_on", signal), bool(lock and lock.call_on))
        self._show_aspects(signal)
        self.on_aspect(signal, cause)

    def _show_aspects(self, signal: str) -> None:
        in_rear = (name for name, lock in self.proceed.items() if lock.route.exit == signal)
        for name in (signal, *in_rear):
            self._shown[f"field_signal_{name}"] = self._aspect(name)

    def _aspect(self, signal: str) -> str:
        lock = self.proceed.get(signal)
        if lock is None:
            return "dark" if signal in self.dark else "stop"
        if lock.call_on:
            return "restricting"
        end, ahead = self._plan.ends.get(lock.route.exit), self.proceed.get(lock.route.exit)
        return "clear" if (end and not end.buffer) or (ahead and not ahead.call_on) else "approach"
