"""The trains at both stations, and the authority to start them."""

from collections import Counter, deque
from functools import partial

from simulators.axle_counter import events
from simulators.axle_counter.actions import SendTrain
from simulators.axle_counter.equipment.evaluator import Evaluator
from simulators.axle_counter.scenario import ENDS, End, TrainOrder, Vehicles
from simulators.axle_counter.trains.journey import CAUTION_KMH, Journey
from simulators.axle_counter.trains.line import SingleLine
from simulators.axle_counter.trains.orders import check_order
from simulators.kernel.errors import InputError
from simulators.kernel.events import Panel, Refusal, Value, to_ms

ENGINE = "Engine"
LONGEST_QUEUE = 20


class Traffic:
    def __init__(
        self, line: SingleLine, evaluator: Evaluator, orders: tuple[TrainOrder, ...]
    ) -> None:
        self._line = line
        self._timeline = line.timeline
        self._evaluator = evaluator
        self._booked = [order.name for order in orders]
        self._queues: dict[End, deque[TrainOrder]] = {end: deque() for end in ENDS}
        self._journeys: list[Journey] = []
        self._finished: dict[str, str] = {}
        self._extras = 0
        # How many movements have been started, so that others can tell when their news is stale.
        self.departures = 0
        # The last of those that could have left something behind: it ran at full speed, or it
        # arrived without its tail lamp.
        self.last_doubted = 0
        # The name of the last arrival, if it had no tail lamp.
        self.came_without_lamp = ""
        for name, times in Counter([ENGINE, *self._booked]).items():
            if times > 1:
                raise InputError(f"Two trains are named {name}; “{ENGINE}” is the light engine.")
        for order in orders:
            check_order(order, line.length_m)
            self._timeline.at(to_ms(order.at_s), f"due {order.name}", partial(self._queue, order))

    def waiting(self, end: End) -> Journey | None:
        return next((j for j in self._at("waiting") if j.order.start == end), None)

    def starting(self) -> Journey | None:
        """A train that has been started and has not yet reached the head."""
        return next(iter(self._at("starting")), None)

    def moving(self) -> Journey | None:
        """A movement that has been started and has not yet arrived."""
        return next(iter(self._at("starting", "running")), None)

    def places(self) -> Panel:
        now = {each.order.name: each.arrived_at or each.place for each in self._journeys}
        places = dict.fromkeys(self._booked, "coming") | self._finished | now
        return {f"train_{name}": places[name] for name in self._booked}

    def dispatch(self, end: End, *, caution: bool) -> Refusal | None:
        journey = self.waiting(end)
        if journey is None:
            text = f"No train is waiting at signal {end.upper()}."
            return Refusal("no_train", text, facts={"end": end})
        if refusal := self._objection(end, caution=caution):
            return refusal
        name = journey.order.name
        self._timeline.record(
            events.TRAIN_DISPATCHED,
            train=name,
            end=end,
            caution=caution,
            waited_s=(self._timeline.now_ms - journey.waiting_since_ms) // 1000,
            occupied=bool(self._line.in_section()),
        )
        self._start(journey, caution=caution)
        return None

    def send_engine(self, end: End) -> Refusal | None:
        if refusal := self._objection(end, caution=True, on_main=True):
            return refusal
        self._timeline.record(events.ENGINE_SENT, end=end, occupied=bool(self._line.in_section()))
        order = TrainOrder(ENGINE, end, (Vehicles("loco_4"),), CAUTION_KMH)
        self._start(self._bring(order, fetches=True), caution=True)
        return None

    def send(self, sent: SendTrain) -> Refusal | None:
        if len(self._queues[sent.start]) >= LONGEST_QUEUE:
            text = f"{LONGEST_QUEUE} trains are already queued at {sent.start.upper()}."
            return Refusal("queue_full", text, facts={"end": sent.start})
        number = self._extras + 1
        while f"X{number}" in self._booked:
            number += 1
        name = f"X{number}"
        order = TrainOrder(name, sent.start, sent.vehicles, sent.speed_kmh, sent.stops, sent.parts)
        check_order(order, self._line.length_m)
        self._extras = number
        self._timeline.record(events.TRAIN_SENT, train=name, end=sent.start)
        self._queue(order)
        return None

    def clear(self) -> None:
        self._timeline.record(events.LINE_CLEARED)
        self.came_without_lamp = ""
        for consist in list(self._line.consists):
            self._line.remove(consist)
        for head in self._line.heads:
            head.lift_wheel()
        for queue in self._queues.values():
            self._finished |= {order.name: "removed" for order in queue}
            queue.clear()
        self._draw_up()

    def _objection(self, end: End, *, caution: bool, on_main: bool = False) -> Refusal | None:
        evaluator, signal = self._evaluator, f"signal {end.upper()}"
        facts: dict[str, Value] = {"end": end}
        aspect, is_clear = evaluator.aspects[end], evaluator.status == "clear"
        if self._line.is_blocked:
            return Refusal("line_blocked", "The line is blocked by an accident.", facts=facts)
        if aspect != "green" and (is_clear or not caution):
            if not is_clear:
                why = evaluator.why_not_clear()
            elif aspect == "yellow":
                why = "It shows yellow for 3 s after the section clears, and then green."
            else:
                why = f"The line is given to {evaluator.selected.upper()}: select this end first."
            text = f"The driver will not start: {signal} shows {aspect}."
            return Refusal("signal_not_green", text, why, facts)
        others = self._at("starting", "running") if caution else self._at("starting")
        # A light engine sets out from the track on which trains arrive.
        others += [each for each in self._at("leaving") if on_main and each.arrived_at == end]
        if others:
            text = f"The driver will not start: {others[0].order.name} has the line."
            why = "Only one movement at a time may be authorised on a single line."
            return Refusal("train_running", text, why, facts)
        return None

    def _at(self, *places: str) -> list[Journey]:
        return [j for j in self._journeys if j.place in places and not j.consist.is_wrecked]

    def _start(self, journey: Journey, *, caution: bool) -> None:
        self.departures += 1
        if not caution:
            self.last_doubted = self.departures
        journey.start(caution=caution)

    def _arrived(self, journey: Journey) -> None:
        self.came_without_lamp = "" if journey.consist.has_tail_lamp else journey.order.name
        if self.came_without_lamp:
            self.last_doubted = self.departures

    def _bring(self, order: TrainOrder, *, fetches: bool = False) -> Journey:
        self._journeys.append(
            Journey(self._line, order, self._draw_up, fetches=fetches, on_arrival=self._arrived)
        )
        return self._journeys[-1]

    def _queue(self, order: TrainOrder) -> None:
        self._queues[order.start].append(order)
        self._draw_up()

    def _draw_up(self) -> None:
        """Forget the trains that have gone, and bring the next up to each free signal."""
        for journey in list(self._journeys):
            if journey.consist not in self._line.consists:
                self._journeys.remove(journey)
                if journey.order.name in self._booked:
                    self._finished[journey.order.name] = journey.arrived_at or "removed"
        for end, queue in self._queues.items():
            if queue and all(consist.loop != end for consist in self._line.consists):
                self._bring(queue.popleft())
