"""All the trains on a plan: bringing them on, and what happens when they meet."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations

from simulators.kernel.errors import InputError, OutOfRangeError, one_of
from simulators.kernel.events import Refusal, to_ms
from simulators.kernel.motion import Motion
from simulators.kernel.timeline import Timeline
from simulators.lever_frame import events
from simulators.lever_frame.actions import SendTrain
from simulators.lever_frame.equipment.electrics import Electrics
from simulators.lever_frame.scenario import MOST_TRAINS, TrainOrder
from simulators.lever_frame.track.plan import Plan, Span, Way
from simulators.lever_frame.track.route import route_from
from simulators.lever_frame.trains.journey import Journey
from simulators.lever_frame.trains.train import STOCK, Train

# How often trains that share a track are checked for having met.
WATCH_MS = 200
FREE_PLAY_NOTICE_S = 8


class Traffic:
    """Trains are numbered from 1 in the order they are announced."""

    def __init__(
        self,
        plan: Plan,
        electrics: Electrics,
        timeline: Timeline,
        orders: Sequence[TrainOrder],
        on_settled: Callable[[], None] = lambda: None,
    ) -> None:
        self._on_settled = on_settled
        self._plan = plan
        self._electrics = electrics
        self._timeline = timeline
        self._clear = set(electrics.clear)
        self._orders: list[TrainOrder] = []
        self._first_ways: dict[TrainOrder, Way] = {}
        self._announced = 0
        self._due: list[int] = []
        self.expected: dict[int, TrainOrder] = {}
        self.journeys: dict[int, Journey] = {}
        self._gone: dict[str, str] = {}
        for order in orders:
            if any(order.name == other.name for other in self._orders):
                raise InputError(f"Two trains are named {order.name}.")
            self._book(order)

    def send(self, action: SendTrain) -> Refusal | None:
        if len(self._orders) >= MOST_TRAINS:
            return Refusal("too_many_trains", f"One run can have {MOST_TRAINS} trains at most.")
        if self.expected:
            return Refusal("train_expected", "Another train is already on its way.")
        # The first figure of a reporting number is the class of train.
        figure = {"passenger": "2P", "goods": "8G", "engine": "0L"}[action.kind]
        name = f"{figure}{len(self._orders) + 1:02}"
        notice_s = 0 if action.start in self._plan.place else FREE_PLAY_NOTICE_S
        at_s = self._timeline.now_ms / 1000 + notice_s
        self._book(TrainOrder(name, action.start, action.trips, action.kind, at_s, notice_s))
        return None

    def take_over(self, order: TrainOrder) -> None:
        """Bring a train on with no announcement, because the block bells have told of it."""
        self._first_ways[order] = self._first_way(order)
        self._orders.append(order)
        self._announced += 1
        self.expected[self._announced] = order
        self._fall_due(self._announced)

    def clear_line(self) -> None:
        for journey in self.journeys.values():
            journey.call_off()
        for number in self.expected:
            self._timeline.cancel(f"train {number} due")
        self.journeys, self.expected, self._due = {}, {}, []
        self._timeline.record(events.LINE_CLEARED)

    def whereabouts(self) -> dict[str, str]:
        """Each train's place or line end; failing that, how it stands."""
        known = {order.name: "not yet here" for order in self._orders} | self._gone
        for journey in self.journeys.values():
            wrecked = journey.status == "wrecked"
            known[journey.name] = "wrecked" if wrecked else journey.place or "still on its way"
        return known

    def under_way(self) -> str:
        if any(each.next_movement() for each in self.journeys.values()):
            return "A train has not yet finished its journey."
        return "A train is approaching." if self.expected else ""

    def settle(self) -> None:
        """Bring every train up to date, after a signal, some points or a train has changed."""
        if self.journeys or self._due:
            self._move_trains()
        self._clear = set(self._electrics.clear)
        self._on_settled()

    def _move_trains(self) -> None:
        now_ms = self._timeline.now_ms
        for number, journey in list(self.journeys.items()):
            journey.catch_up()
            if journey.status == "gone":
                self._gone[journey.name] = journey.place
                self.journeys.pop(number).call_off()
        self._admit()
        spans = {number: each.train.spans(now_ms) for number, each in self.journeys.items()}
        self._derail_on_moving_points()
        self._hit_gates(spans)
        self._notice_signals_cleared(spans)
        sharing = [
            (one, other)
            for one, other in combinations(spans, 2)
            if self._could_meet(spans[one], spans[other])
        ]
        for one, other in sharing:
            taken = self._plan.fouled_by(spans[one])
            if any(span.overlaps(each) for span in taken for each in spans[other]):
                self._collide(self.journeys[one], self.journeys[other])
        for number, journey in self.journeys.items():
            journey.drive_on([s for other, some in spans.items() if other != number for s in some])
        if any(self.journeys[number].is_moving for pair in sharing for number in pair):
            self._timeline.after(WATCH_MS, "trains close together", self.settle)

    def _could_meet(self, one: Sequence[Span], other: Sequence[Span]) -> bool:
        tracks = {span.track for span in one}
        tracks |= {there.track for here, there in self._plan.fouls if here.track in tracks}
        return any(span.track in tracks for span in other)

    def _book(self, order: TrainOrder) -> None:
        self._first_ways[order] = self._first_way(order)
        self._orders.append(order)
        announce = partial(self._announce, order)
        self._timeline.at(
            to_ms(order.at_s - order.notice_s), f"order {len(self._orders)}", announce
        )

    def _first_way(self, order: TrainOrder) -> Way:
        """The way that a train starts on. Raises OutOfRangeError if it could not make its trips."""
        plan = self._plan
        entries = {end.name: plan.leaving(end.at)[0] for end in plan.ends if end.entry}
        if order.start not in entries and order.start not in plan.place:
            known = one_of([*entries, *plan.place])
            raise OutOfRangeError(f"A train cannot start at {order.start!r}, only at: {known}.")
        ways: list[Way] = []
        here = order.start
        for trip in order.trips:
            options = [(entries[here], 0.0)] if here in entries and not ways else []
            if place := plan.place.get(here):
                both = [Way(plan.track[place.track], forward) for forward in (True, False)]
                options = [(way, way.along(place.at_m)) for way in both]
            possible = [way for way, at_m in options if plan.way_to(way, at_m, trip.to)]
            if not possible:
                known = one_of([*plan.place, *(end.name for end in plan.ends)])
                raise OutOfRangeError(
                    f"Train {order.name} has no way from {here} to {trip.to!r} in one movement. "
                    f"The places are: {known}."
                )
            ways.append(possible[0])
            here = trip.to
        return ways[0]

    def _announce(self, order: TrainOrder) -> None:
        self._announced += 1
        number = self._announced
        self.expected[number] = order
        if order.start not in self._plan.place:
            due_s = max(round(order.at_s - self._timeline.now_ms / 1000), 0)
            self._timeline.record(
                events.TRAIN_ANNOUNCED,
                train=order.name,
                kind=order.kind,
                start=order.start,
                due_s=due_s,
            )
        self._timeline.at(to_ms(order.at_s), f"train {number} due", partial(self._fall_due, number))

    def _fall_due(self, number: int) -> None:
        self._due.append(number)
        self.settle()

    def _admit(self) -> None:
        """A train comes on only when its first track is empty, as the block system would see to."""
        for number in list(self._due):
            order = self.expected[number]
            way, stock = self._first_ways[order], STOCK[order.kind]
            taken = (w.track for each in self.journeys.values() for w, _ in each.train.path)
            if way.track in taken or self._is_opposed(order):
                continue
            now_ms, place = self._timeline.now_ms, self._plan.place.get(order.start)
            motion = Motion.steady(now_ms, 0, stock.top_mps)
            if place:
                motion = Motion.steady(now_ms, way.along(place.at_m) + stock.length_m / 2)
            self._due.remove(number)
            del self.expected[number]
            journey = self.journeys[number] = Journey(
                order,
                Train(order.kind, way, motion),
                self._plan,
                self._electrics,
                self._timeline,
                f"train {number}",
                self.settle,
            )
            journey.train.engine_leads |= place is None
            journey.record(
                events.TRAIN_ENTERED, start=order.start, label=place.label if place else None
            )

    def _is_opposed(self, order: TrainOrder) -> bool:
        """Whether a train is making for the single line that this one would come from."""
        single = any(end.name == order.start and end.single_line for end in self._plan.ends)
        return single and any(each.bound_for == order.start for each in self.journeys.values())

    def _hit_gates(self, spans: dict[int, list[Span]]) -> None:
        for road, crossing in self._plan.roads:
            if self._electrics.is_pulled(crossing.gates):
                continue
            for number, journey in self.journeys.items():
                if journey.status != "wrecked" and any(map(road.overlaps, spans[number])):
                    journey.wreck()
                    journey.record(events.COLLISION, other="gates")

    def _derail_on_moving_points(self) -> None:
        for number, points in self._electrics.points.items():
            for journey in self.journeys.values():
                if points.moving and journey.status != "wrecked" and journey.is_on_points(number):
                    journey.wreck()
                    journey.record(events.DERAILED, lever=number, moved_under=True)

    def _notice_signals_cleared(self, spans: dict[int, list[Span]]) -> None:
        cleared = sorted(self._electrics.clear - self._clear)
        self._clear = set(self._electrics.clear)
        for signal in (self._plan.signal[number] for number in cleared):
            if signal.kind != "stop":
                continue
            route = route_from(self._plan, signal, self._electrics.lies())
            needed = self._plan.fouled_by(route.spans)
            for number, occupied in spans.items():
                if any(span.overlaps(each) for span in needed for each in occupied):
                    self.journeys[number].record(events.CLEARED_ONTO_TRAIN, signal=signal.lever)

    def _collide(self, one: Journey, other: Journey) -> None:
        if one.status != "wrecked" or other.status != "wrecked":
            one.wreck()
            other.wreck()
            other.record(events.COLLISION, other=one.name, is_train=True)
