"""The trains of a run: those due, those waiting to come on, and those on the layout."""

import heapq
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from simulators.kernel.events import Value, to_ms
from simulators.kernel.motion import KMH, Motion
from simulators.kernel.timeline import Timeline
from simulators.nx import events
from simulators.nx.equipment.field.interlocking import Interlocking
from simulators.nx.scenario import TrainOrder
from simulators.nx.track.plan import Plan
from simulators.nx.track.routes import Route
from simulators.nx.trains.deadlock import Outlook
from simulators.nx.trains.running import clear_run_ms, entry_speed_mps, stand_at
from simulators.nx.trains.services import Service, book, next_service
from simulators.nx.trains.train import DWELL_MS, Railway, Train

__all__ = ["LISTED_AHEAD", "MOST_WAITING", "Service", "Traffic", "book"]

LISTED_AHEAD = 12
# Past this many waiting to come on, later trains are not even offered until there is room.
MOST_WAITING = 40
TRY_AGAIN_MS = 5000
CHANGE_ENDS_MS = 20_000
# About what braking and starting again cost, besides the stand itself.
LOST_AT_A_STOP_MS = 30_000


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
        self.outlook = Outlook(plan, self.running)
        # The train sheet: name, from, booked to, due, ended at, when, seconds late.
        self.sheet: list[tuple[str, str, str, int, str, int, int]] = []
        self.version = 0
        # Told the train, the signal it has passed if any, and where it is now heading, if anywhere.
        self.on_step: Callable[[str, str | None, str | None], None] = lambda *step: None
        self._railway = Railway(
            timeline, plan, field, self.trains, self._passed, self._finished, self._calling
        )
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

    def set_back(self, service: Service, way: Route) -> None:
        """Turn a standing train, and hold its way. The caller has seen that this is safe."""
        assert service.train
        train = service.train.turned(way.legs, self._timeline.now_ms + CHANGE_ENDS_MS)
        service.train.lift_off()
        service.train, service.astray = train, False
        service.is_set_back = not self._can_reach(way.exit, service.to)
        self._field.hold_by_hand(way, train.name, passed=True)
        train.set_off()
        self.on_step(train.name, None, way.exit)
        self.version += 1

    def _can_reach(self, place: str, end: str) -> bool:
        return end in (self._plan.ends_from(place) if place in self._plan.signals else (place,))

    def facing(self, route: Route) -> str | None:
        """A train on the route's track that a call-on could not simply follow."""
        for train in self.trains():
            if any(leg.circuit in route.needs and leg not in route.legs for leg in train.legs):
                return train.name
        return None

    def _offer(self) -> None:
        now_ms = self._timeline.now_ms
        while True:
            wanted = max(LISTED_AHEAD - len(self.coming), 0)
            more = [book(self._plan, order) for order in islice(self._orders, wanted)]
            self.coming = deque(sorted([*self.coming, *more], key=lambda each: each.due_ms))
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
                self._come_on(service)
            queued.add(service.start)
        if was_full and len(self.waiting) < MOST_WAITING:
            self._offer()
        elif self.waiting:
            self._timeline.after(TRY_AGAIN_MS, "admit", self._admit)

    def _may_come_on(self, service: Service) -> bool:
        return (
            service.name not in self.running
            and self._is_empty(service.way[0], service.name)
            and not self._field.protection.overlap_across(service.way[0])
            and self.outlook.allows_entry(service)
        )

    def _is_empty(self, run_in: Route, name: str) -> bool:
        trains, holders = self._field.tracks.trains, self._field.holders
        return self._field.tracks.wagons.isdisjoint(run_in.needs) and all(
            trains.get(circuit, [name]) == [name] and circuit not in holders
            for circuit in run_in.needs
        )

    def _come_on(self, service: Service) -> None:
        plan, now_ms, start = self._plan, self._timeline.now_ms, service.start
        self.running[service.name] = service
        run_in, top_mps = service.way[0], service.order.speed_kmh * KMH
        head_m, speed_mps = stand_at(run_in.legs[-1], run_in.length_m), 0.0
        if start in plan.ends and plan.ends[start].buffer:
            head_m = min(service.length_m, head_m)
        elif start in plan.ends:
            head_m, speed_mps = 0.0, entry_speed_mps(run_in.legs, top_mps)
        service.booked_out_ms = self._booked_out_ms(service, head_m, speed_mps)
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
        service.train.book_stops(service.stops)
        service.train.set_off()
        self._field.admit(run_in)
        self.on_step(service.name, None, run_in.exit)

    def _booked_out_ms(self, service: Service, head_m: float, speed_mps: float) -> int:
        """When a clear run ends, from the booked start or from any stop's booked departure."""
        plan, way, top_mps = self._plan, service.way, service.order.speed_kmh * KMH
        run_ms = partial(clear_run_ms, way, service.length_m, top_mps)
        to_buffer = plan.ends[service.to].buffer
        stopping_ms = len(service.stops) * (DWELL_MS + LOST_AT_A_STOP_MS)
        out_ms = service.due_ms + stopping_ms + run_ms(head_m, speed_mps, to_buffer)
        leaves_ms, at_m = dict(service.stops), 0.0
        for leg in (leg for route in way for leg in route.legs) if leaves_ms else ():
            at_m += leg.length_m
            if (track := plan.pieces[leg.piece].id) in leaves_ms:
                out_ms = max(out_ms, leaves_ms[track] + run_ms(stand_at(leg, at_m), 0, to_buffer))
        return out_ms

    def _calling(self, train: Train) -> None:
        if train.leaves_ms:
            wait_s = (train.leaves_ms - self._timeline.now_ms) // 1000
            self._timeline.record(events.TRAIN_CALLING, train=train.name, wait_s=wait_s)
        self.version += 1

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
        if not (service.astray or service.is_set_back or self._can_reach(heading_for, service.to)):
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
        if service.is_set_back and end == service.start:
            self._take_back(service)
            return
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
            service.has_arrived = True
            then = next_service(self._plan, service)
            stay_ms = to_ms(service.order.stay_s)
            if then and end == service.to:
                stay_ms = max(stay_ms, 0 if service.back_to else then.due_ms - now_ms)
            self._timeline.after(stay_ms, f"train {train.name}", partial(self._turn, service, end))
        else:
            self._remove(service)
            self._find_another_train(service)

    def _take_back(self, service: Service) -> None:
        """The tower that sent a train takes it back, and offers it again before any other."""
        name = self._plan.names[service.start]
        self._timeline.record(
            events.TRAIN_TAKEN_BACK, train=service.name, end=service.start, name=name
        )
        self._remove(service)
        service.train, service.is_set_back = None, False
        self.waiting.insert(0, service)
        self._timeline.after(TRY_AGAIN_MS, "admit", self._admit)

    def _turn(self, service: Service, end: str) -> None:
        """Send the train back if it is booked to go and the way is free. Otherwise stable it."""
        then = next_service(self._plan, service)
        if then and end == service.to and self._is_empty(then.way[0], service.name):
            if then.name == service.name and service.train:
                service.train.lift_off()
            else:
                self._remove(service)
            self._come_on(then)
            self.version += 1
            return
        self._timeline.record(events.TRAIN_STABLED, train=service.name, end=end)
        self._remove(service)
        self._find_another_train(service)

    def _find_another_train(self, service: Service) -> None:
        """A later service of the timetable runs even if the train that should form it is lost."""
        if not service.back_to and (then := next_service(self._plan, service)):
            self.coming.append(then)
            self._offer()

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
