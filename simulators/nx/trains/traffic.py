"""The trains of a run: those due, those waiting to come on, and those on the layout."""

import heapq
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice

from simulators.kernel.errors import InputError
from simulators.kernel.events import Value, to_ms
from simulators.kernel.motion import KMH, Motion
from simulators.kernel.timeline import Timeline
from simulators.nx import events
from simulators.nx.equipment.field.interlocking import Interlocking
from simulators.nx.scenario import TrainOrder
from simulators.nx.track.plan import Plan, Way
from simulators.nx.track.routes import Route
from simulators.nx.trains.meets import could_meet
from simulators.nx.trains.running import clear_run_ms, entry_speed_mps, stand_at
from simulators.nx.trains.timetable import can_turn
from simulators.nx.trains.train import Railway, Train

LISTED_AHEAD = 12
# Past this many waiting to come on, later trains are not even offered until there is room.
MOST_WAITING = 40
TRY_AGAIN_MS = 5000


@dataclass(eq=False)
class Service:
    """A train's booking, and how it is getting on."""

    order: TrainOrder
    start: str
    to: str
    back_to: str | None
    length_m: float
    # The whole booked journey, there and back.
    way: Way
    due_ms: int
    booked_out_ms: int = 0
    train: Train | None = None
    astray: bool = False

    @property
    def name(self) -> str:
        return self.order.name


def book(plan: Plan, order: TrainOrder) -> Service:
    """Raises InputError if the layout does not allow the journey."""
    start, to = str(order.start), str(order.to)
    back_to = None if order.back_to is None else str(order.back_to)
    length_m = order.length_m or plan.layout.train_length_m
    way = plan.journey(start, to)
    if back_to:
        if not plan.ends[to].buffer or not can_turn(plan, to, length_m):
            raise InputError(
                f"Train {order.name} cannot turn back at `{to}`: that needs a buffer, "
                "and room for the whole train behind a signal."
            )
        way += plan.journey(to, back_to)
    return Service(order, start, to, back_to, length_m, way, to_ms(order.at_s))


class Traffic:
    def __init__(
        self,
        timeline: Timeline,
        plan: Plan,
        field: Interlocking,
        orders: list[Iterator[TrainOrder]],
    ) -> None:
        self._timeline = timeline
        self._plan = plan
        self._field = field
        self._orders = heapq.merge(*orders, key=lambda order: order.at_s)
        self.coming: deque[Service] = deque()
        self.waiting: list[Service] = []
        self.running: dict[str, Service] = {}
        # The train sheet: name, from, booked to, due, ended at, when, seconds late.
        self.sheet: list[tuple[str, str, str, int, str, int, int]] = []
        self.version = 0
        # Told the train, the signal it has passed if any, and where it is now heading, if anywhere.
        self.on_step: Callable[[str, str | None, str | None], None] = lambda *step: None
        self._railway = Railway(timeline, plan, field, self.trains, self._passed, self._finished)
        field.on_aspect, field.on_throw, field.facing = self._aspect, self._thrown, self.facing
        self._offer()

    def trains(self) -> list[Train]:
        return [service.train for service in self.running.values() if service.train]

    def send(self, order: TrainOrder) -> None:
        self.waiting.append(book(self._plan, order))
        self._admit()

    def clear(self) -> None:
        for service in list(self.running.values()):
            self._remove(service)
        self.waiting.clear()
        self._field.forget_trains()
        self._offer()

    def facing(self, route: Route) -> str | None:
        """A train on the route's track that a call-on could not simply follow."""
        for train in self.trains():
            if any(leg.circuit in route.needs and leg not in route.legs for leg in train.legs):
                return train.name
        return None

    def _offer(self) -> None:
        now_ms = self._timeline.now_ms
        while True:
            wanted = LISTED_AHEAD - len(self.coming)
            self.coming.extend(book(self._plan, order) for order in islice(self._orders, wanted))
            if not self.coming or len(self.waiting) >= MOST_WAITING:
                break
            if self.coming[0].due_ms > now_ms:
                self._timeline.at(self.coming[0].due_ms, "offer", self._offer)
                break
            self.waiting.append(self.coming.popleft())
        self._timeline.after(0, "admit", self._admit)

    def _admit(self) -> None:
        """Neighbouring towers hold a train back until its track is free and it can get through."""
        self.version += 1
        was_full = len(self.waiting) >= MOST_WAITING
        queued: set[str] = set()
        for service in self.waiting[:]:
            if service.start not in queued and self._may_come_on(service):
                self.waiting.remove(service)
                self.running[service.name] = service
                self._come_on(service, service.start, service.due_ms)
            queued.add(service.start)
        if was_full and len(self.waiting) < MOST_WAITING:
            self._offer()
        elif self.waiting:
            self._timeline.after(TRY_AGAIN_MS, "admit", self._admit)

    def _may_come_on(self, service: Service) -> bool:
        journey = service.way, service.length_m
        return (
            service.name not in self.running
            and self._is_empty(self._plan.run_ins[service.start], service.name)
            and not any(could_meet(journey, (s.way, s.length_m)) for s in self.running.values())
        )

    def _is_empty(self, run_in: Route, name: str) -> bool:
        trains, holders = self._field.tracks.trains, self._field.holders
        return self._field.tracks.wagons.isdisjoint(run_in.needs) and all(
            trains.get(circuit, [name]) == [name] and circuit not in holders
            for circuit in run_in.needs
        )

    def _come_on(self, service: Service, start: str, due_ms: int) -> None:
        plan, now_ms = self._plan, self._timeline.now_ms
        run_in, top_mps = plan.run_ins[start], service.order.speed_kmh * KMH
        head_m, speed_mps = 0.0, entry_speed_mps(run_in.legs, top_mps)
        if plan.ends[start].buffer:
            head_m, speed_mps = min(service.length_m, stand_at(run_in.legs[-1], run_in.length_m)), 0
        way, to_buffer = plan.journey(start, service.to), plan.ends[service.to].buffer
        service.booked_out_ms = due_ms + clear_run_ms(
            way, service.length_m, top_mps, head_m, speed_mps, to_buffer
        )
        self._timeline.record(
            events.TRAIN_ENTERED,
            train=service.name,
            start=start,
            to=service.to,
            to_name=plan.names[service.to],
            name=plan.names[run_in.exit],
        )
        motion = Motion.steady(now_ms, head_m, speed_mps)
        service.train = Train(
            self._railway, service.name, service.length_m, top_mps, run_in.legs, motion
        )
        service.train.set_off()
        self._field.admit(run_in)
        self.on_step(service.name, None, run_in.exit)

    def _aspect(self, signal: str, cause: str) -> None:
        for train in self.trains():
            if signal in train.watching:
                train.notice(cause)

    def _thrown(self, key: str) -> None:
        for train in self.trains():
            if any(leg.key == key for leg in train.legs):
                self._timeline.record(events.SWITCH_MOVED_UNDER_TRAIN, train=train.name, switch=key)

    def _passed(self, train: Train, signal: str, heading_for: str) -> None:
        service, plan = self.running[train.name], self._plan
        self._timeline.record(
            events.TRAIN_PASSED,
            train=train.name,
            signal=signal,
            exit=heading_for,
            name=plan.names[signal],
        )
        reachable = plan.ends_from(heading_for) if heading_for in plan.signals else (heading_for,)
        if not service.astray and service.to not in reachable:
            service.astray = True
            self._timeline.record(
                events.WRONG_ROUTE,
                train=train.name,
                signal=signal,
                name=plan.names[signal],
                to_name=plan.names[service.to],
                exit_name=plan.names[heading_for],
            )
        self.on_step(train.name, signal, heading_for)
        self.version += 1

    def _finished(self, train: Train, end: str) -> None:
        service, now_ms = self.running[train.name], self._timeline.now_ms
        at_buffer = self._plan.ends[end].buffer
        delay_s = max(now_ms - service.booked_out_ms, 0) // 1000
        self.sheet.append(
            (train.name, service.start, service.to, service.due_ms, end, now_ms, delay_s)
        )
        self._timeline.record(
            events.TRAIN_ARRIVED if at_buffer else events.TRAIN_LEFT,
            train=train.name,
            end=end,
            delay_s=delay_s,
            as_booked=end == service.to,
            name=self._plan.names[end],
        )
        if at_buffer:
            stay_ms = to_ms(service.order.stay_s)
            self._timeline.after(stay_ms, f"train {train.name}", partial(self._turn, service, end))
        else:
            self._remove(service)

    def _turn(self, service: Service, end: str) -> None:
        """Send the train back if it is booked to go and the way is free. Otherwise stable it."""
        back_to = None if service.astray else service.back_to
        if service.train and back_to and self._is_empty(self._plan.run_ins[end], service.name):
            service.train.lift_off()
            service.start, service.to, service.back_to = end, back_to, None
            service.due_ms = service.booked_out_ms + to_ms(service.order.stay_s)
            self._come_on(service, end, service.due_ms)
            self.version += 1
            return
        self._timeline.record(events.TRAIN_STABLED, train=service.name, end=end)
        self._remove(service)

    def _remove(self, service: Service) -> None:
        del self.running[service.name]
        if service.train:
            service.train.lift_off()
        self.on_step(service.name, None, None)
        self.version += 1

    def state(self) -> dict[str, Value]:
        return {
            "trains_done": len(self.sheet),
            "trains_astray": sum(row[2] != row[4] for row in self.sheet),
            "trains_to_go": len(self.coming) + len(self.waiting) + len(self.running),
        }
