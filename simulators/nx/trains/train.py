"""One train on the layout, and its driver."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from simulators.kernel.event_kinds import EventKind
from simulators.kernel.motion import KMH, Motion
from simulators.kernel.timeline import Timeline
from simulators.nx import events
from simulators.nx.equipment.field.interlocking import Interlocking
from simulators.nx.equipment.field.route_lock import RouteLock
from simulators.nx.track.legs import Leg
from simulators.nx.track.plan import Plan
from simulators.nx.trains.running import MULTIPLE_UNIT, NEAR_M, braking_m, run_over, stand_at

ON_SIGHT_MPS = 25 * KMH
GAP_M = 15
LOOK_AGAIN_MS = 3000
# After passing a signal at stop, the driver stands this long and then goes on at sight.
OVERRUN_WAIT_MS = 30_000
DWELL_MS = 20_000


class Stop(NamedTuple):
    """A booked stop at the far end of a track, and when the train may leave it."""

    track: str
    until_ms: int


@dataclass(frozen=True)
class Railway:
    """What a train runs on, and whom it tells."""

    timeline: Timeline
    plan: Plan
    field: Interlocking
    others: Callable[[], Iterable["Train"]]
    on_passed: Callable[["Train", str, str], None]
    on_finished: Callable[["Train", str], None]
    # Told when a train begins a stand, and when it is ready to go again.
    on_calling: Callable[["Train"], None] = lambda train: None


class Train:
    """Distances run from where it came on. `legs` reach from its tail to the next signal."""

    def __init__(
        self,
        railway: Railway,
        name: str,
        length_m: float,
        top_mps: float,
        run_in: Iterable[Leg],
        motion: Motion,
    ) -> None:
        self._railway = railway
        self._timeline = railway.timeline
        self._field = railway.field
        self.name = name
        self.length_m = length_m
        self._top_mps = top_mps
        self.motion = motion
        self.legs = list(run_in)
        self.start_m = 0.0
        self._end_m = sum(leg.length_m for leg in self.legs)
        # How many of the legs the head has entered, and where the last of those ends.
        self._entered = 0
        self._entered_m = 0.0
        self._circuits: list[str] = []
        self.watching: list[str] = []
        self.held_since_ms: int | None = None
        self._again_m: float | None = None
        self._look_ms: int | None = None
        self._standing = False
        self._on_sight = False
        self._called_on = False
        self._overran = False
        self._wrecked = False
        self._cause = "fault"
        self._stops: list[Stop] = []
        # The hand signal that it has been given, until it has passed the signal.
        self.hand_signal: RouteLock | None = None
        # It stands until this time, whatever its signal shows. It is 0 when the train is ready.
        self.leaves_ms = 0
        self._timer = f"train {name}"
        # The legs and motion as last planned: enough for a browser to draw the train meanwhile.
        self.drawn = tuple(self.legs), self.start_m, motion.phases

    @property
    def head_m(self) -> float:
        return self.motion.at(self._timeline.now_ms).start_m

    @property
    def speed_mps(self) -> float:
        return self.motion.at(self._timeline.now_ms).speed_mps

    @property
    def to_signal_m(self) -> float:
        """How far it is to the signal, or the end, that the train is heading for."""
        return self._end_m - self.head_m

    def room_to_m(self, signal: str, proceed: Mapping[str, RouteLock]) -> float | None:
        """The room to stop at a signal, if those that show proceed lead the train to it soon."""
        last, end_m = self.legs[-1], self._end_m
        for name in self.watching:
            if name == signal:
                return stand_at(last, end_m) - self.head_m
            if name not in proceed:
                break
            route = proceed[name].route
            last, end_m = route.legs[-1], end_m + route.length_m
        return None

    def book_stops(self, stops: Iterable[Stop]) -> None:
        """A train that comes on standing at its first stop makes that stop where it is."""
        self._stops = list(stops)
        if not self.speed_mps and (found := self._next_stop(self.legs)):
            self._make_stop(found[0], 0)

    def stops_on(self, legs: Iterable[Leg]) -> bool:
        return self._next_stop(legs) is not None

    def _next_stop(self, legs: Iterable[Leg]) -> tuple[Stop, float] | None:
        """The first booked stop on some legs that start at the tail, and where to stand for it."""
        end_m = self.start_m
        for leg in legs if self._stops else ():
            end_m += leg.length_m
            for stop in self._stops:
                if stop.track == self._railway.plan.pieces[leg.piece].id:
                    return stop, stand_at(leg, end_m)
        return None

    def _make_stop(self, stop: Stop, least_ms: int) -> None:
        del self._stops[: self._stops.index(stop) + 1]
        now_ms = self._timeline.now_ms
        if (leaves_ms := max(stop.until_ms, now_ms + least_ms)) > now_ms:
            self.leaves_ms = leaves_ms
            self._railway.on_calling(self)

    @property
    def under(self) -> list[Leg]:
        """The legs on which it stands, from its tail to its head."""
        return self.legs[: self._entered]

    @property
    def tail_into_m(self) -> float:
        """How far its tail is from the start of its first leg."""
        return self.head_m - self.length_m - self.start_m

    @property
    def is_at_a_stand(self) -> bool:
        """Whether it is standing, and has no authority on which it is about to move."""
        is_still = self._standing and not self.motion.is_moving(self._timeline.now_ms)
        return is_still and not (self._wrecked or self.hand_signal)

    @property
    def is_waiting_at_signal(self) -> bool:
        return self.is_at_a_stand and self._is_at_signal()

    def wave_on(self, lock: RouteLock) -> None:
        self.hand_signal = lock
        self.notice("fault")

    def turned(self, legs: Sequence[Leg], leaves_ms: int) -> "Train":
        """The same train, driven at sight from its other end over legs that begin under it."""
        head_m = sum(leg.length_m for leg in self.under) - self.tail_into_m
        if not (legs[-1].end and not self._railway.plan.ends[legs[-1].end].buffer):
            # A tail that is level with a signal has not passed it.
            head_m = min(head_m, sum(leg.length_m for leg in legs) - 10 * NEAR_M)
        motion = Motion.steady(self._timeline.now_ms, head_m)
        train = Train(self._railway, self.name, self.length_m, self._top_mps, legs, motion)
        train._on_sight, train._stops, train.leaves_ms = True, self._stops, leaves_ms
        return train

    def set_off(self) -> None:
        self._occupy(self.head_m + NEAR_M)
        self._drive()

    def lift_off(self) -> None:
        self._timeline.cancel(self._timer)
        self.watching = []
        while self._circuits:
            self._field.tracks.leave(self._circuits.pop(0), self.name)
        self._field.release_behind(self.name, (), ())

    def notice(self, cause: str) -> None:
        """A signal ahead has changed."""
        self._cause = cause
        self._look_ms = self._timeline.now_ms
        self._timeline.after(0, self._timer, self._move)

    def _move(self) -> None:
        now_ms = self._timeline.now_ms
        head_m = self.head_m + NEAR_M
        replan = self._look_ms is not None and now_ms >= self._look_ms
        replan |= self._again_m is not None and head_m >= self._again_m
        while head_m >= self._end_m and self.legs[-1].signal and not self._wrecked:
            self._pass_signal(self.legs[-1].signal)
            replan = True
        self._occupy(head_m)
        if self._vacate(head_m - self.length_m):
            self._railway.on_finished(self, self.legs[-1].end)
            return
        self._field.release_behind(self.name, self._circuits, self.legs)
        if not self._standing and not self.motion.is_moving(now_ms):
            self._standing = replan = True
            if self._come_to_rest():
                return
        if replan:
            self._drive()
        else:
            self._schedule()

    def _come_to_rest(self) -> bool:
        """Whether the train now has nothing to plan."""
        last = self.legs[-1]
        if self._overran:
            self._overran = False
            self._timeline.after(OVERRUN_WAIT_MS, self._timer, self._drive)
            return True
        if self._wrecked:
            return True
        if last.end and self.head_m >= stand_at(last, self._end_m) - 0.5:
            self.watching = []
            self._railway.on_finished(self, last.end)
            return True
        if (found := self._next_stop(self.legs)) and self.head_m >= found[1] - 0.5:
            self._make_stop(found[0], DWELL_MS)
        return False

    def _pass_signal(self, signal: str) -> None:
        lock, self.hand_signal = self.hand_signal or self._field.proceed.get(signal), None
        if lock and lock.hand_move:
            lock.passed = True
        self._on_sight = lock is None or lock.call_on
        self._called_on = False
        if lock is None:
            self._overran = True
            self._timeline.record(
                events.SIGNAL_PASSED_AT_DANGER,
                train=self.name,
                signal=signal,
                name=self._name(signal),
                cause=self._cause,
            )
        # The train goes where the blades lie, whatever the interlocking meant.
        lies, leg = self._field.switches.called, self.legs[-1]
        while True:
            leg = leg.onward[len(leg.onward) > 1 and lies[leg.onward[0].key] == "reversed"]
            self.legs.append(leg)
            self._end_m += leg.length_m
            if leg.signal or leg.end or len(self.legs) > 2 * len(self._railway.plan.pieces):
                break
        self._railway.on_passed(self, signal, leg.signal or leg.end)

    def _occupy(self, head_m: float) -> None:
        tracks, switches = self._field.tracks, self._field.switches
        while self._entered < len(self.legs) and head_m >= self._entered_m:
            leg = self.legs[self._entered]
            self._entered += 1
            self._entered_m += leg.length_m
            if leg.key and (switches.called[leg.key] != leg.lie or leg.key in switches.moving):
                self._wreck(events.DERAILED, switch=leg.key)
            if self._circuits[-1:] != [leg.circuit]:
                for circuit in (leg.circuit, *self._railway.plan.fouls.get(leg.circuit, ())):
                    for other in tracks.trains.get(circuit, ()):
                        if other != self.name and not (self._on_sight and circuit == leg.circuit):
                            self._wreck(events.COLLISION, other=other)
                self._circuits.append(leg.circuit)
                tracks.enter(leg.circuit, self.name)

    def _vacate(self, tail_m: float) -> bool:
        """Give up the legs behind the tail, and say whether the train has left the layout."""
        while tail_m >= self.start_m + self.legs[0].length_m:
            if len(self.legs) == 1:
                return True
            leg = self.legs.pop(0)
            self.start_m += leg.length_m
            self._entered -= 1
            if self.legs[0].circuit != leg.circuit:
                self._field.tracks.leave(self._circuits.pop(0), self.name)
        return False

    def _wreck(self, kind: EventKind, **facts: str) -> None:
        self._wrecked = True
        self.watching = []
        self.motion = Motion.steady(self._timeline.now_ms, self.head_m)
        self.drawn = tuple(self.legs), self.start_m, self.motion.phases
        self._timeline.record(kind, train=self.name, **facts)

    def _authority(self) -> tuple[list[Leg], float | None]:
        """The legs that the signals allow, as far as matters, and where to stop on them."""
        legs, end_m, proceed = list(self.legs), self._end_m, self._field.proceed
        horizon_m = end_m + braking_m(self._railway.plan.fastest_mps) + GAP_M
        self.watching = []
        while (signal := legs[-1].signal) and end_m < horizon_m:
            self.watching.append(signal)
            lock = self.hand_signal or proceed.get(signal)
            if lock and lock.call_on:
                # A call-on is taken from a stand, and gives no more than that one route.
                if end_m == self._end_m and (self._called_on or self._is_at_signal()):
                    self._called_on = True
                    legs += lock.route.legs
                    end_m += lock.route.length_m
                break
            if not lock:
                break
            legs += lock.route.legs
            end_m += lock.route.length_m
        runs_off = legs[-1].end and not self._railway.plan.ends[legs[-1].end].buffer
        return legs, None if runs_off else stand_at(legs[-1], end_m)

    def _is_at_signal(self) -> bool:
        is_ready = self._standing and self._timeline.now_ms >= self.leaves_ms
        return is_ready and self.head_m >= stand_at(self.legs[-1], self._end_m) - 0.5

    def _tail_ahead_m(self, legs: list[Leg], head_m: float) -> float | None:
        """The nearest tail of a train, or the start of a circuit that a wagon obstructs."""
        tails, at_m = [], self.start_m
        wagons, fouls = self._field.tracks.wagons, self._railway.plan.fouls
        for leg in legs:
            if wagons and not wagons.isdisjoint((leg.circuit, *fouls.get(leg.circuit, ()))):
                tails.append(at_m)
            for other in self._railway.others():
                if other is not self and other.legs[0] is leg:
                    tails.append(at_m + other.head_m - other.length_m - other.start_m)
            at_m += leg.length_m
        return min((tail for tail in tails if tail > head_m - self.length_m), default=None)

    def _drive(self) -> None:
        if self._wrecked:
            return
        now_ms = self._timeline.now_ms
        now = self.motion.at(now_ms)
        legs, stop_m = self._authority()
        top_mps, self._look_ms = self._top_mps, None
        too_near = stop_m is not None and braking_m(now.speed_mps) > stop_m - now.start_m + 1
        if self._overran:
            stop_m, self.watching = now.start_m, []
        elif self._on_sight or self._called_on:
            top_mps = min(top_mps, ON_SIGHT_MPS)
            if (tail_m := self._tail_ahead_m(legs, now.start_m)) is not None:
                stop_m = tail_m - GAP_M if stop_m is None else min(stop_m, tail_m - GAP_M)
                self._look_ms = now_ms + LOOK_AGAIN_MS
        if now_ms < self.leaves_ms:
            stop_m, self._look_ms = now.start_m, self.leaves_ms
        elif self.leaves_ms:
            self.leaves_ms = 0
            self._railway.on_calling(self)
        if not self.leaves_ms and (found := self._next_stop(legs)):
            stop_m = found[1] if stop_m is None else min(stop_m, found[1])
        was_braking_hard = now.accel_mps2 < -1.05 * MULTIPLE_UNIT.brake_mps2
        self.motion, self._again_m = run_over(
            now, legs, self.start_m, self.length_m, top_mps, stop_m
        )
        self.drawn = tuple(self.legs), self.start_m, self.motion.phases
        if too_near and now.speed_mps and self.watching and not was_braking_hard:
            self._report_taken_away(self.watching[-1])
        self._standing = self._standing and not self.motion.is_moving(now_ms)
        self._note_waiting()
        self._schedule()

    def _report_taken_away(self, signal: str) -> None:
        self._timeline.record(
            events.SIGNAL_TAKEN_AWAY,
            train=self.name,
            signal=signal,
            name=self._name(signal),
            cause=self._cause,
        )

    def _note_waiting(self) -> None:
        signal, now_ms = self.legs[-1].signal, self._timeline.now_ms
        if self.held_since_ms is None and signal and self._is_at_signal():
            self.held_since_ms = now_ms
            self._timeline.record(
                events.TRAIN_HELD, train=self.name, signal=signal, name=self._name(signal)
            )
        elif self.held_since_ms is not None and not self._standing:
            waited_s, self.held_since_ms = (now_ms - self.held_since_ms) // 1000, None
            self._timeline.record(
                events.TRAIN_RESTARTED, train=self.name, signal=signal, waited_s=waited_s
            )

    def _schedule(self) -> None:
        """Wake at the next change of circuit, change of limit or stop, whichever is first."""
        legs = self.legs
        mark_m = self._boundary_m(0, self.start_m) + self.length_m
        if self._entered < len(legs) or legs[-1].signal:
            index = self._entered - 1
            mark_m = min(mark_m, self._boundary_m(index, self._entered_m - legs[index].length_m))
        if self._again_m is not None:
            mark_m = min(mark_m, self._again_m)
        due_ms = self.motion.reaches_ms(mark_m)
        if due_ms is None and not self._standing:
            due_ms = int(self.motion.phases[-1].start_ms) + 1
        if self._look_ms is not None:
            due_ms = self._look_ms if due_ms is None else min(due_ms, self._look_ms)
        if due_ms is None:
            self._timeline.cancel(self._timer)
        else:
            self._timeline.at(max(due_ms, self._timeline.now_ms + 1), self._timer, self._move)

    def _boundary_m(self, index: int, at_m: float) -> float:
        """Where the circuit of one of the legs ends."""
        circuit = self.legs[index].circuit
        for leg in self.legs[index:]:
            if leg.circuit != circuit:
                break
            at_m += leg.length_m
        return at_m

    def _name(self, signal: str) -> str:
        return self._railway.plan.names[signal]
