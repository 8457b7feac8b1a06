"""One train's passage over the plan, driven by the signals and its orders."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

from simulators.kernel.event_kinds import EventKind
from simulators.kernel.events import Value, to_ms
from simulators.kernel.motion import HAIR_M, KMH, Motion, drive
from simulators.kernel.timeline import Timeline
from simulators.lever_frame import events
from simulators.lever_frame.actions import Trip
from simulators.lever_frame.equipment.electrics import Electrics
from simulators.lever_frame.scenario import TrainOrder
from simulators.lever_frame.track.plan import Plan, Signal, Span, Way
from simulators.lever_frame.track.route import arm_for
from simulators.lever_frame.trains.lookout import STOP_SHORT_M, Stop, next_stop
from simulators.lever_frame.trains.train import Train

CAUTION_MPS = 35 * KMH
SHUNT_MPS = 20 * KMH
SIGHTING_M = 200
# How long a driver stands after passing a signal at danger.
INQUIRY_MS = 20_000

Status = Literal["running", "standing", "overrunning", "wrecked", "finished", "gone"]


class Journey:
    def __init__(
        self,
        order: TrainOrder,
        train: Train,
        plan: Plan,
        electrics: Electrics,
        timeline: Timeline,
        timer: str,
        on_move: Callable[[], None],
    ) -> None:
        self.name = order.name
        self.train = train
        self.bound_for = order.trips[-1].to
        self.status: Status = "running"
        self.place = order.start if order.start in plan.place else ""
        self._trips = deque(order.trips)
        self._plan = plan
        self._electrics = electrics
        self._timeline = timeline
        self._timer = timer
        self._on_move = on_move
        self._top_mps = SHUNT_MPS if self.place else train.stock.top_mps
        self._driving: tuple[float, Stop | None] | None = None
        self._held: tuple[int, int] | None = None
        self._promised_clear = False
        # The driver has been told to pass any signal at danger up to this distance.
        self._waved_to_m = -math.inf
        # What is to happen when the head reaches each distance.
        self._marks: list[tuple[float, Callable[[], None]]] = []
        self._passed_m = train.head_m(timeline.now_ms)
        self._mark_track_ahead()

    @property
    def is_moving(self) -> bool:
        return self.train.motion.is_moving(self._timeline.now_ms)

    @property
    def held_at(self) -> int | None:
        """The signal at which the train is standing."""
        return self._held[0] if self._held else None

    def wave_past(self) -> None:
        """Tell the driver to pass the signal at which the train is standing."""
        self._waved_to_m = self.train.head_m(self._timeline.now_ms) + STOP_SHORT_M + 1
        self._on_move()

    def when_tail_passes(self, at_m: float, then: Callable[[], None]) -> None:
        """`at_m` is along the train's path. `then` is called while the trains are being moved."""
        self._marks.append((at_m + self.train.stock.length_m, then))

    def next_movement(self) -> tuple[Way, float, float] | None:
        """The way that the train is on or will set off on, or None if it will move no more.

        With it come the head's distance along that way, and the distance at which it will stop.
        """
        if self.status in ("wrecked", "finished", "gone"):
            return None
        return self.movement(reverse=self.status == "standing" and self._must_reverse())

    def movement(self, *, reverse: bool) -> tuple[Way, float, float]:
        """The same, for going on as the train faces or for setting back."""
        train = self.train
        head_m = train.head_m(self._timeline.now_ms)
        if reverse:
            way, begins_m = train.path[0]
            along_m = way.track.length_m - (head_m - train.stock.length_m - begins_m)
            return way.turned(), along_m, along_m
        way, begins_m = train.path[-1]
        return way, head_m - begins_m, train.motion.phases[-1].start_m - begins_m

    def send_to(self, goal: str, *, reverse: bool) -> None:
        """Give up the booked trips, and make this one from a stand."""
        self._trips, self.bound_for = deque([Trip(goal)]), goal
        self._top_mps = SHUNT_MPS
        self.record(events.DRIVER_TOLD, to=goal)
        self._start(reverse=reverse)

    def record(self, kind: EventKind, /, **data: Value) -> None:
        self._timeline.record(kind, train=self.name, **data)

    def wreck(self) -> None:
        now_ms = self._timeline.now_ms
        self.status = "wrecked"
        self.train.motion = Motion.steady(now_ms, self.train.head_m(now_ms))
        self.call_off()

    def call_off(self) -> None:
        self._timeline.cancel(self._timer)
        self._timeline.cancel(f"{self._timer} stay")

    def catch_up(self) -> None:
        """Deal with all that the head and the tail have reached by now."""
        while self.status in ("running", "overrunning") and self._marks:
            mark = min(self._marks, key=lambda each: each[0])
            due_ms = self.train.motion.reaches_ms(mark[0])
            if due_ms is None or due_ms > self._timeline.now_ms:
                return
            self._marks.remove(mark)
            self._passed_m = mark[0]
            mark[1]()

    def drive_on(self, others: Sequence[Span]) -> None:
        """Act on the signals as they now stand, and wake when there is next something to do."""
        now_ms = self._timeline.now_ms
        if self.status == "overrunning" and not self.is_moving:
            self._stand(INQUIRY_MS)
        if self.status == "running":
            self._obey(others if self._top_mps == SHUNT_MPS else ())
        if self.status in ("running", "overrunning"):
            motion = self.train.motion
            times = [motion.reaches_ms(at_m) for at_m, _ in self._marks]
            due = [each for each in (*times, motion.next_change_ms(now_ms)) if each is not None]
            if due:
                self._timeline.at(min(due), self._timer, self._on_move)

    def _obey(self, standing: Sequence[Span]) -> None:
        train, now_ms = self.train, self._timeline.now_ms
        goal = self._trips[0].to
        head_m = train.head_m(now_ms)
        passed_m = max(self._passed_m, self._waved_to_m)
        stop = next_stop(self._plan, self._electrics, train, passed_m, goal, standing, head_m)
        if (self._top_mps, stop) != self._driving:
            self._notice_signal_put_back(stop)
            self._driving = (self._top_mps, stop)
            stop_m = stop.at_m if stop else None
            train.motion = drive(
                train.motion.at(now_ms), train.stock.performance, self._top_mps, stop_m
            )
        if self.is_moving:
            self.place = ""
            self._leave_signal()
        elif stop and stop.reason == "place":
            self._arrive()
        elif stop and stop.signal and not self._held:
            self._held = (stop.signal, now_ms)
            self.record(events.TRAIN_HELD, signal=stop.signal)
        elif stop and stop.reason == "buffers":
            self.status = "finished"
            self.record(events.WRONG_ROUTE, booked_to=goal)

    def _notice_signal_put_back(self, stop: Stop | None) -> None:
        if not (stop and stop.signal and self._driving and self.is_moving):
            return
        former = self._driving[1]
        nearer = former is None or stop.at_m < former.at_m - HAIR_M
        in_sight = stop.at_m - self.train.head_m(self._timeline.now_ms) < SIGHTING_M
        if nearer and (in_sight or self._promised_clear):
            self.record(
                events.SIGNAL_TAKEN_AWAY,
                signal=stop.signal,
                cause=self._electrics.went_back.get(stop.signal, "lever"),
            )

    def _leave_signal(self) -> None:
        if self._held:
            signal, since_ms = self._held
            self._held = None
            waited_s = round((self._timeline.now_ms - since_ms) / 1000)
            self.record(events.TRAIN_RESTARTED, signal=signal, waited_s=waited_s)

    def _arrive(self) -> None:
        trip = self._trips.popleft()
        self.place = trip.to
        self.record(events.TRAIN_ARRIVED, place=trip.to, label=self._plan.place[trip.to].label)
        if self._trips:
            self._stand(to_ms(trip.stay_s))
        else:
            self.status = "finished"

    def _stand(self, stay_ms: int) -> None:
        self.status = "standing"
        self._timeline.after(stay_ms, f"{self._timer} stay", self._set_off)

    def _must_reverse(self) -> bool:
        train = self.train
        way, begins_m = train.path[-1]
        middle_m = train.head_m(self._timeline.now_ms) - begins_m - train.stock.length_m / 2
        return bool(self.place) and not self._plan.way_to(way, middle_m, self._trips[0].to)

    def _set_off(self) -> None:
        self._start(reverse=self._must_reverse())

    def _start(self, *, reverse: bool) -> None:
        train, now_ms = self.train, self._timeline.now_ms
        if reverse:
            train.reverse(now_ms)
            self._held, self._waved_to_m = None, -math.inf
            self._top_mps, self._promised_clear = SHUNT_MPS, False
            self._passed_m = train.head_m(now_ms)
            self._marks = []
            for _, begins_m in list(train.path)[1:]:
                self.when_tail_passes(begins_m, self._leave_track)
            self._mark_track_ahead()
        self.status, self._driving = "running", None
        if self.place:
            self.record(events.TRAIN_READY, place=self.place)
        self._on_move()

    def _mark_track_ahead(self) -> None:
        way, begins_m = self.train.path[-1]
        for at_m, arms in self._plan.posts_facing(way):
            if begins_m + at_m > self._passed_m:
                self._marks.append((begins_m + at_m, partial(self._reach_signal, arms)))
        for road, crossing in self._plan.roads:
            cleared = partial(self.record, events.TRAIN_CLEARED_CROSSING, lever=crossing.gates)
            self._mark_span(road, cleared)
        for span, _ in self._plan.fouls:
            self._mark_span(span, partial(self.record, events.TRAIN_CLEARED_FOULING))
        self._marks.append((begins_m + way.track.length_m, partial(self._reach_end_of, way)))

    def _mark_span(self, span: Span, when_clear: Callable[[], None]) -> None:
        """Wake in the middle of it, to see what is there, and again when the tail has left it."""
        way, begins_m = self.train.path[-1]
        middle_m = begins_m + way.along(span.middle_m)
        if span.track == way.track.name and middle_m > self._passed_m:
            far_m = middle_m + (span.high_m - span.low_m) / 2
            self._marks.append((middle_m, partial(self.when_tail_passes, far_m, when_clear)))

    def _reach_signal(self, arms: Sequence[Signal]) -> None:
        signal = arm_for(self._plan, arms, self._electrics.clear, self._trips[0].to)
        number, aspect = signal.lever, self._electrics.aspect(signal.lever)
        top_mps = self.train.stock.top_mps
        is_waved_past = self._passed_m <= self._waved_to_m
        if aspect == "danger" and not is_waved_past:
            self.status = "overrunning"
            self.record(
                events.SIGNAL_PASSED_AT_DANGER,
                signal=number,
                cause=self._electrics.went_back.get(number, "lever"),
            )
        else:
            self.record(events.TRAIN_AT_SIGNAL, signal=number, aspect=aspect)
        if signal.kind == "distant":
            self._promised_clear = aspect == "clear"
            self._top_mps = top_mps if aspect == "clear" else min(top_mps, CAUTION_MPS)
        elif is_waved_past:
            self._top_mps = min(top_mps, CAUTION_MPS)
        else:
            self._top_mps = SHUNT_MPS if signal.kind == "shunt" else top_mps
        self.when_tail_passes(
            self._passed_m, partial(self.record, events.TRAIN_PASSED, signal=number)
        )

    def _reach_end_of(self, way: Way) -> None:
        if end := self._plan.end_at.get(way.far_end):
            self.when_tail_passes(self._passed_m, partial(self._leave_line, end.name))
            return
        beyond = self._plan.beyond(way, self._electrics.lies())
        if beyond is None:
            self.wreck()
            self.record(events.COLLISION, other="buffers")
        elif self._passes_points(way):
            self.train.path.append((beyond, self._passed_m))
            self.when_tail_passes(self._passed_m, self._leave_track)
            self._mark_track_ahead()

    def _passes_points(self, way: Way) -> bool:
        turnout = self._plan.turnout_at.get(way.far_end)
        if turnout is None:
            return True
        number, points = turnout.lever, self._electrics.points[turnout.lever]
        if points.moving:
            self.record(events.DERAILED, lever=number, moved_under=False)
        elif way.track.name not in (turnout.toe, turnout.leg(points.lie)):
            self.record(events.RAN_THROUGH, lever=number)
        else:
            return True
        self.wreck()
        return False

    def _leave_track(self) -> None:
        way, _ = self.train.path.popleft()
        if turnout := self._plan.turnout_at.get(way.far_end):
            number = turnout.lever
            if not self.is_on_points(number):
                self.record(events.TRAIN_CLEARED_POINTS, lever=number)

    def is_on_points(self, lever: int) -> bool:
        """On a turnout of that lever, or between the two ends of its crossover."""
        turnouts = [each for each in self._plan.turnouts if each.lever == lever]
        ends = {turnout.at for turnout in turnouts}
        return any(joint in ends for joint in self.train.joints()) or any(
            {way.track.start, way.track.end} <= ends for way, _ in self.train.path
        )

    def _leave_line(self, end: str) -> None:
        self.status, self.place = "gone", end
        if self._trips[0].to != end:
            self.record(events.WRONG_ROUTE, end=end)
        self.record(events.TRAIN_LEFT, end=end)
