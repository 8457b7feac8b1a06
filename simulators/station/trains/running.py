"""How the trains are running before they reach the station: which is late, and which is next."""

from collections.abc import Callable, Iterable
from functools import partial

from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline
from simulators.station import events
from simulators.station.scenario import Late
from simulators.station.trains.bookings import Bookings
from simulators.station.trains.journey import RUN_IN_MS, TO_SENSOR_MS, Journey
from simulators.station.trains.timetable import DIRECTIONS, Direction, Train

# Before it comes into sight, a train is offered by the station in rear.
OFFER_MS = 120_000
# Lateness is reported this long before the booked time.
REPORT_MS = 300_000


class Running:
    """With `by_sensor`, a booked time is the time at the arrival sensor, as the paper has it."""

    def __init__(
        self,
        timeline: Timeline,
        bookings: Bookings,
        late: Iterable[Late],
        on_offer: Callable[[Journey], None],
        *,
        by_sensor: bool,
    ) -> None:
        self._timeline, self._bookings = timeline, bookings
        self._on_offer, self._by_sensor = on_offer, by_sensor
        self._late_s = {bookings.train(each.train).number: each.by_s for each in late}
        # The lateness that the station has been told of.
        self.reported_s: dict[str, int] = {}
        # The trains not yet offered, in booked order, so that it tells nothing of the future.
        self.to_come = list(bookings.trains)
        self._order: dict[Direction, list[Train]] = {}
        for number in self._late_s:
            report_ms = bookings.due_ms[number] - REPORT_MS
            timeline.at(report_ms, f"report {number}", partial(self._report, number))
        for direction in DIRECTIONS:
            self._order[direction] = [t for t in bookings.trains if t.direction == direction]
            self._sort(direction)

    def delay_next(self, direction: Direction, by_s: int) -> Refusal | None:
        if not self._order[direction]:
            return Refusal("no_train", f"No {direction} train is still to be offered.")
        number = self._order[direction][0].number
        self._late_s[number] = self._late_s.get(number, 0) + by_s
        self._timeline.cancel(f"report {number}")
        self._report(number)
        self._sort(direction)
        return None

    def _entry_ms(self, train: Train) -> int:
        due_ms = self._bookings.due_ms[train.number] + self._late_s.get(train.number, 0) * 1000
        return max(due_ms - (TO_SENSOR_MS if self._by_sensor else RUN_IN_MS[train.stops]), 0)

    def _sort(self, direction: Direction) -> None:
        if self._late_s:
            due_ms, late_s = self._bookings.due_ms, self._late_s
            self._order[direction].sort(
                key=lambda train: due_ms[train.number] + late_s.get(train.number, 0) * 1000
            )
        self._await_next(direction)

    def _await_next(self, direction: Direction) -> None:
        if order := self._order[direction]:
            offer_ms = self._entry_ms(order[0]) - OFFER_MS
            self._timeline.at(offer_ms, f"offer {direction}", partial(self._offer, direction))

    def _offer(self, direction: Direction) -> None:
        train = self._order[direction].pop(0)
        self.to_come.remove(train)
        self._await_next(direction)
        self._on_offer(Journey(train, self._entry_ms(train), train.platform))

    def _report(self, number: str) -> None:
        late_s = self.reported_s[number] = self._late_s[number]
        self._timeline.record(
            events.TRAIN_LATE, train=number, late_s=late_s, title=self._bookings.train(number).title
        )
