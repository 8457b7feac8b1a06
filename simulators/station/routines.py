"""Automatic mode: the arrival, departure and timer routines, which trust the timetable."""

from collections.abc import Callable
from functools import partial

from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline
from simulators.station.bookings import Bookings
from simulators.station.controller import Controller
from simulators.station.scenario import ARRIVAL, DEPARTURE, SensorName, direction_of, spoken
from simulators.station.timetable import DIRECTIONS, Direction, Train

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

    def unaccounted(self, sensor: SensorName) -> Refusal | None:
        direction = direction_of(sensor)
        if sensor == ARRIVAL[direction] and not self.expected[direction]:
            why = f"Every {direction} train in the timetable has already arrived."
        elif sensor == DEPARTURE[direction] and not self.ready[direction]:
            why = f"No {direction} train is ready: one is ready only when its stay has run out."
        else:
            return None
        text = f"No train accounts for the {spoken(sensor)} sensor."
        return Refusal("no_train", text, why, {"sensor": sensor})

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

    def put_next(self, train: Train) -> Refusal | None:
        expected, facts = self.expected[train.direction], {"train": train.number}
        if train not in expected:
            text = f"The PC has already counted {train.number} in."
            return Refusal("already_arrived", text, facts={**facts})
        if train is expected[0]:
            return Refusal("already_next", f"{train.number} is next already.", facts={**facts})
        expected.remove(train)
        expected.insert(0, train)
        text = f"{train.number} is put next in the PC's list of {train.direction} arrivals."
        self.timeline.emit("put_next", text, train=train.number)
        return None

    def _arrive(self, train: Train) -> None:
        why = self._obstacle(train, self.waiting)
        if not why:
            self._admit(train)
            return
        self.waiting.append(train)
        # Otherwise it would take the green that was given to the train ahead.
        self._end_green(train.direction)
        self.timeline.emit(
            "train_waiting",
            f"The PC holds {train.title}, and lists platform {train.platform} as requested.",
            why=why,
            train=train.number,
            platform=train.platform,
        )

    def _obstacle(self, train: Train, older: list[Train]) -> str:
        if train.platform in self.busy:
            return f"Platform {train.platform} is busy with {self.busy[train.platform].number}."
        if train.platform in self.blocked:
            return f"Platform {train.platform} is blocked."
        ahead = next((each for each in older if each.direction == train.direction), None)
        return f"{ahead.number} is waiting ahead of it on the same line." if ahead else ""

    def _admit(self, train: Train) -> None:
        direction = train.direction
        self.busy[train.platform] = train
        self.points[direction] = train.platform
        self.greens.add(ARRIVAL[direction])
        self.timeline.emit(
            "train_admitted",
            f"The PC admits {train.title} to platform {train.platform}.",
            train=train.number,
            platform=train.platform,
        )
        self._start(f"{direction} green", ARRIVAL_GREEN_S, partial(self._end_green, direction))
        if train.stops:
            self._start(f"{train.number} stay", train.stay_s, partial(self._end_stay, train))
        else:
            self._end_stay(train)

    def _depart(self, train: Train) -> None:
        del self.busy[train.platform]
        self.departed += 1
        if not self.ready[train.direction]:
            self.greens.discard(DEPARTURE[train.direction])
        self.timeline.emit(
            "platform_freed",
            f"The PC counts {train.number} out, and frees platform {train.platform}.",
            train=train.number,
            platform=train.platform,
        )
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

    def _end_green(self, direction: Direction) -> None:
        self.greens.discard(ARRIVAL[direction])
        self.timers.pop(f"{direction} green", None)
        self.timeline.cancel(f"timer {direction} green")

    def _end_stay(self, train: Train) -> None:
        self.ready[train.direction].append(train)
        self.greens.add(DEPARTURE[train.direction])
        cause = "its stay has run out" if train.stops else "it does not stop"
        text = f"The PC lists {train.number} as ready: {cause}."
        self.timeline.emit("stay_ended", text, train=train.number)
