"""Automatic mode: the arrival, departure and timer routines, which trust the timetable."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from simulators.kernel.event_kinds import Data
from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline
from simulators.station import events
from simulators.station.equipment.controller import Controller
from simulators.station.scenario import ARRIVAL, DEPARTURE, SensorName, direction_of
from simulators.station.trains.bookings import Bookings
from simulators.station.trains.timetable import DIRECTIONS, Direction, Train

TICKS_A_MINUTE = 1092
ARRIVAL_GREEN_S = 60


def expiry_ms(now_ms: int, seconds: int) -> int:
    """When a count loaded now reaches zero. The tick runs freely, so the first comes early."""
    tick = now_ms * TICKS_A_MINUTE // 60_000 + round(seconds * TICKS_A_MINUTE / 60)
    return -(-tick * 60_000 // TICKS_A_MINUTE)


class Routines(Controller):
    def __init__(self, timeline: Timeline, bookings: Bookings) -> None:
        super().__init__(timeline)
        self.expected = {
            direction: [train for train in bookings.trains if train.direction == direction]
            for direction in DIRECTIONS
        }
        self.ready: dict[Direction, list[Train]] = {direction: [] for direction in DIRECTIONS}
        # What each running timer is for, and when it runs out.
        self.timers: dict[str, int] = {}
        self.departed = 0

    def no_train_for(self, sensor: SensorName) -> Data | None:
        direction = direction_of(sensor)
        if sensor == ARRIVAL[direction] and not self.expected[direction]:
            cause = "all_arrived"
        elif sensor == DEPARTURE[direction] and not self.ready[direction]:
            cause = "none_ready"
        else:
            return None
        return {"sensor": sensor, "direction": direction, "cause": cause}

    def serve(self, sensor: SensorName) -> None:
        direction = direction_of(sensor)
        if sensor == ARRIVAL[direction]:
            self._arrive(self.expected[direction].pop(0))
        else:
            self._depart(self.ready[direction].pop(0))

    def may_leave(self, train: Train, platform: str) -> bool:
        ready, listed = self.ready[train.direction], self.busy.get(platform)
        # A train that the PC has lost track of takes any green.
        if listed is None or listed.direction != train.direction:
            return True
        return bool(ready) and ready[0] is listed

    def reopened(self) -> None:
        self._admit_waiting()
        self.on_change()

    def train_entered(self, direction: Direction) -> None:
        super().train_entered(direction)
        if ARRIVAL[direction] in self.greens and f"{direction} green" not in self.timers:
            self._end_green(direction)
            self.on_change()

    def start_afresh(
        self,
        standing: Iterable[tuple[Train, bool]],
        at_signals: Iterable[Train],
        to_come: Sequence[Train],
    ) -> None:
        """Take new lists. `standing` has the trains that are in, and whether each is ready."""
        for name in self.timers:
            self.timeline.cancel(f"timer {name}")
        for each in (self.timers, self.greens, self.busy, self.waiting, self.kept_waiting):
            each.clear()
        for direction in DIRECTIONS:
            self.ready[direction] = []
            self.expected[direction] = [each for each in to_come if each.direction == direction]
        for train, is_ready in standing:
            self.busy[train.platform] = train
            self._start_stay(train, is_over=is_ready)
        for train in at_signals:
            self._arrive(train)
        self.on_platform_cleared()
        self.on_change()

    def put_next(self, train: Train) -> Refusal | None:
        expected, facts = self.expected[train.direction], {"train": train.number}
        if train not in expected:
            text = f"The PC has already counted {train.number} in."
            return Refusal("already_arrived", text, facts={**facts})
        if train is expected[0]:
            return Refusal("already_next", f"{train.number} is next already.", facts={**facts})
        expected.remove(train)
        expected.insert(0, train)
        self.timeline.record(events.PUT_NEXT, train=train.number, direction=train.direction)
        return None

    def _arrive(self, train: Train) -> None:
        obstacle = self._obstacle(train, self.waiting)
        if not obstacle:
            self._admit(train)
            return
        self.waiting.append(train)
        # Otherwise it would take the green that was given to the train ahead.
        self._end_green(train.direction)
        self.timeline.record(
            events.TRAIN_WAITING,
            train=train.number,
            platform=train.platform,
            title=train.title,
            **obstacle,
        )

    def _obstacle(self, train: Train, older: list[Train]) -> Data | None:
        if train.platform in self.busy:
            return {"obstacle": "busy", "other": self.busy[train.platform].number}
        if train.platform in self.blocked:
            return {"obstacle": "blocked"}
        ahead = next((each for each in older if each.direction == train.direction), None)
        return {"obstacle": "train_ahead", "other": ahead.number} if ahead else None

    def _admit(self, train: Train) -> None:
        direction = train.direction
        self.busy[train.platform] = train
        self.points[direction] = train.platform
        self.greens.add(ARRIVAL[direction])
        self.timeline.record(
            events.TRAIN_ADMITTED, train=train.number, platform=train.platform, title=train.title
        )
        self._start(f"{direction} green", ARRIVAL_GREEN_S, partial(self._time_out, direction))
        self._start_stay(train, is_over=False)

    def _start_stay(self, train: Train, *, is_over: bool) -> None:
        if train.stops and not is_over:
            self._start(f"{train.number} stay", train.stay_s, partial(self._end_stay, train))
        else:
            self._end_stay(train)

    def _depart(self, train: Train) -> None:
        if self.busy.get(train.platform) is train:
            del self.busy[train.platform]
        self.departed += 1
        if not self.ready[train.direction]:
            self.greens.discard(DEPARTURE[train.direction])
        self.timeline.record(events.PLATFORM_FREED, train=train.number, platform=train.platform)
        self.on_platform_cleared()
        self._admit_waiting()

    def _admit_waiting(self) -> None:
        queue, self.waiting = self.waiting, []
        for train in queue:
            if self._obstacle(train, self.waiting):
                self.waiting.append(train)
            else:
                self._admit(train)

    def _start(self, name: str, seconds: int, then: Callable[[], None]) -> None:
        def run_out() -> None:
            del self.timers[name]
            then()
            self.on_change()

        self.timers[name] = expiry_ms(self.timeline.now_ms, seconds)
        self.timeline.at(self.timers[name], f"timer {name}", run_out)

    def _time_out(self, direction: Direction) -> None:
        """A train that has had to wait for its route keeps its green until it has passed."""
        if direction not in self.kept_waiting:
            self._end_green(direction)

    def _end_green(self, direction: Direction) -> None:
        self.greens.discard(ARRIVAL[direction])
        self.kept_waiting.discard(direction)
        self.timers.pop(f"{direction} green", None)
        self.timeline.cancel(f"timer {direction} green")

    def _end_stay(self, train: Train) -> None:
        self.ready[train.direction].append(train)
        self.greens.add(DEPARTURE[train.direction])
        self.timeline.record(events.STAY_ENDED, train=train.number, stops=train.stops)
