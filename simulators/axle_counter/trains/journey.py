"""One train's run through the section, from its signal until it is out of sight."""

from collections.abc import Callable
from functools import partial

from simulators.axle_counter import events
from simulators.axle_counter.scenario import End, Stop, TrainOrder
from simulators.axle_counter.trains.consist import Consist
from simulators.axle_counter.trains.line import SingleLine
from simulators.axle_counter.trains.orders import CLEAR_M, kinds_of, parting_m
from simulators.axle_counter.trains.vehicles import formation
from simulators.kernel.event_kinds import EventKind
from simulators.kernel.events import Value, to_ms
from simulators.kernel.motion import KMH, Performance

CAUTION_KMH = 25
# Distances outside the heads.
SIGNAL_M, WAITS_M, SIGHT_M = 40, 44, 100
COUPLING_M, STOP_SHORT_M = 0.5, 20
OBSTRUCTION_MS = 15_000

LIGHT = Performance(0.6, 0.7, 1.2)
HEAVY = Performance(0.25, 0.4, 0.7)
HEAVY_AXLES = 100
# A portion that breaks away has its brakes applied, and is always at rest before the far head.
BREAKAWAY = Performance(0.1, 1.0, 100)


class Journey:
    def __init__(
        self,
        line: SingleLine,
        order: TrainOrder,
        on_change: Callable[[], None],
        *,
        fetches: bool = False,
        on_arrival: Callable[["Journey"], None] | None = None,
    ) -> None:
        self._line = line
        self._timeline = line.timeline
        self._on_change = on_change
        self._on_arrival = on_arrival
        self._fetches = fetches
        self._stops = list(order.stops)
        self._top_mps = order.speed_kmh * KMH
        self._at_caution = self._turned = self.has_parted = False
        self.order = order
        # "coming", "waiting", "starting", "running", and last "leaving", out of the section.
        self.place = "coming"
        self.arrived_at: End | None = None
        self.waiting_since_ms = 0
        way, entry_m = (1, 0) if order.start == "a" else (-1, -line.length_m)
        is_there = fetches or self._timeline.now_ms == 0
        front_m = entry_m - (WAITS_M if is_there else SIGHT_M)
        self.consist = line.place(order.name, formation(kinds_of(order.vehicles)), way, front_m)
        if not fetches:
            self.consist.loop = order.start
            self.consist.run(LIGHT, CAUTION_KMH * KMH, entry_m - WAITS_M, self._wait)

    def start(self, *, caution: bool) -> None:
        consist = self.consist
        self.place = "starting"
        self._at_caution = caution
        if caution:
            self._top_mps = min(self._top_mps, CAUTION_KMH * KMH)
        consist.when_at(self._front_m(0), "enter", self._enter)
        consist.when_at(consist.entry_m + consist.vehicles.length_m, "inside", self._leave_loop)
        if self.order.parts and (self.order.parts.at_any_speed or not caution):
            at_m = self._front_m(parting_m(self.order.parts, self._line.length_m))
            consist.when_at(at_m, "part", partial(self._part, self.order.parts.vehicles))
        self._go()

    def _wait(self) -> None:
        self.place, self.waiting_since_ms = "waiting", self._timeline.now_ms
        self._tell(events.TRAIN_WAITING, end=self.order.start)

    def _front_m(self, leading_axle_in_m: float) -> float:
        return self.consist.entry_m + leading_axle_in_m + self.consist.vehicles.behind_m[0]

    def _enter(self) -> None:
        if self.place == "starting":
            self.place = "running"
            self._tell(events.TRAIN_ENTERED, end=self.order.start)

    def _leave_loop(self) -> None:
        self.consist.loop = None
        if self.order.loses_lamp:
            self.consist.has_tail_lamp = False
        self._on_change()

    def _go(self) -> None:
        """Run to the next stop, to an obstruction seen at caution, or out of the section."""
        consist = self.consist
        targets: list[tuple[float, Callable[[], None]]] = [
            (self._front_m(stop.at_m), partial(self._halt, stop)) for stop in self._stops[:1]
        ]
        if self._at_caution and not self._turned:
            short_m = COUPLING_M if self._fetches else STOP_SHORT_M
            for other in self._line.left_behind():
                targets.append((self._near_m(other) - short_m, partial(self._find, other)))
        elif self._turned:
            targets += [
                (self._near_m(other) - COUPLING_M, partial(self._rejoin, other))
                for other in self._line.left_behind()
                if other.parted_from is consist
            ]
        stop_m, then = min(targets, key=lambda target: target[0], default=(None, None))
        performance = HEAVY if consist.vehicles.axles > HEAVY_AXLES else LIGHT
        consist.run(performance, self._top_mps, stop_m, then)
        self._expect_arrival()
        self._line.watch()

    def _near_m(self, other: Consist) -> float:
        return min(self.consist.way * end_m for end_m in other.resting_extent_m)

    def _expect_arrival(self) -> None:
        consist = self.consist
        consist.when_at(consist.exit_m + consist.vehicles.length_m, "arrive", self._arrive)

    def _halt(self, stop: Stop) -> None:
        self._enter()
        self._stops.pop(0)
        self._tell(events.TRAIN_STOPPED)
        self.consist.stay(to_ms(stop.stay_s), partial(self._leave, stop))

    def _leave(self, stop: Stop) -> None:
        if stop.detach:
            kinds = self.consist.vehicles.kinds
            self.consist.reform(formation(kinds[: -stop.detach]))
            self._tell(events.VEHICLES_DETACHED, axles=formation(kinds[-stop.detach :]).axles)
        if added := kinds_of(stop.attach):
            self.consist.reform(formation(self.consist.vehicles.kinds + added))
            self._tell(events.VEHICLES_ATTACHED, axles=formation(added).axles, vehicles=len(added))
        if stop.then == "back":
            self._turn_back()
        else:
            self._go()

    def _turn_back(self) -> None:
        self._stops.clear()
        self._turned = True
        self.consist.reverse()
        self._tell(events.TRAIN_REVERSED, end=self.order.start)
        self._go()

    def _part(self, vehicles: int) -> None:
        consist, here = self.consist, self.consist.now
        kinds = consist.vehicles.kinds
        consist.reform(formation(kinds[:-vehicles]))
        consist.has_tail_lamp, self.has_parted = False, True
        front_m, speed_mps = here.start_m - consist.vehicles.length_m, here.speed_mps
        left = formation(kinds[-vehicles:])
        rear = self._line.leave(consist.name, left, consist.way, front_m, speed_mps)
        rear.parted_from = consist
        rolls_m = speed_mps * speed_mps / (2 * BREAKAWAY.brake_mps2)
        rear.run(BREAKAWAY, self._top_mps, min(front_m + rolls_m, consist.exit_m - CLEAR_M))
        self._tell(events.TRAIN_PARTED, axles=left.axles)
        self._expect_arrival()
        self._line.watch()

    def _find(self, other: Consist) -> None:
        other.is_seen = True
        self._tell(events.OBSTRUCTION_FOUND, vehicles=len(other.vehicles.kinds))
        self.consist.stay(OBSTRUCTION_MS, partial(self._deal_with, other))

    def _deal_with(self, other: Consist) -> None:
        consist = self.consist
        self._turn_back()
        if self._fetches and not other.is_wrecked:
            self._line.remove(other)
            kinds = other.vehicles.kinds[:: other.way * consist.way]
            consist.reform(formation(consist.vehicles.kinds + kinds))
            self._tell(events.VEHICLES_COUPLED, axles=other.vehicles.axles, vehicles=len(kinds))
            self._go()

    def _rejoin(self, portion: Consist) -> None:
        """On its way back it has met the vehicles that it lost, and it pushes them out."""
        if portion.is_wrecked:
            return
        consist, kinds = self.consist, portion.vehicles.kinds
        self._line.remove(portion)
        # Vehicles can be added only at the rear, so it is turned round for a moment.
        consist.reverse()
        consist.reform(formation(consist.vehicles.kinds + kinds))
        consist.reverse()
        consist.has_tail_lamp, self.has_parted = True, False
        self._tell(events.VEHICLES_COUPLED, axles=portion.vehicles.axles, vehicles=len(kinds))
        self._go()

    def _arrive(self) -> None:
        consist = self.consist
        end: End = "b" if consist.way > 0 else "a"
        self.place, self.arrived_at = "leaving", end
        self._tell(
            events.TRAIN_ARRIVED,
            end=end,
            complete=not self.has_parted,
            has_lamp=consist.has_tail_lamp,
        )
        if self._on_arrival:
            self._on_arrival(self)
        gone_m = consist.exit_m + consist.vehicles.length_m + SIGHT_M
        consist.when_at(gone_m, "gone", self._vanish)

    def _vanish(self) -> None:
        self._line.remove(self.consist)
        self._on_change()

    def _tell(self, kind: EventKind, **data: Value) -> None:
        self._timeline.record(kind, train=self.consist.name, **data)
