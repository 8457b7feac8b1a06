"""The trains that a station's calls make on the chosen day."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from railtrainer.imports.timetable.allotment import allot_platforms
from railtrainer.imports.timetable.directions import Passage, find_directions, way_through
from railtrainer.imports.timetable.gtfs.calendar import MOST_DAYS_BEFORE
from railtrainer.imports.timetable.gtfs.feed import Feed
from railtrainer.imports.timetable.gtfs.journeys import Call, Journeys
from railtrainer.imports.timetable.gtfs.stops import station_positions
from railtrainer.imports.timetable.gtfs.times import CallTimes, Timing
from railtrainer.imports.timetable.gtfs.trips import Trip
from railtrainer.imports.timetable.notes import Notes
from railtrainer.imports.timetable.numbering import with_own_numbers
from railtrainer.imports.timetable.rows import NOMINAL_STAY_S
from railtrainer.imports.timetable.stations import Stop
from simulators.kernel.errors import InputError
from simulators.station.trains.timetable import (
    LONGEST_NAME,
    LONGEST_NUMBER,
    LONGEST_PLATFORM,
    MOST_TRAINS,
    Direction,
    Train,
    full_time,
    in_order,
)

NO_PASSENGERS = "1"
DIRECTION_IDS: dict[str, Direction] = {"0": "up", "1": "down"}


class _Visit(NamedTuple):
    call: Call
    trip: Trip
    timing: Timing
    arrival_s: int


class Day:
    def __init__(
        self,
        feed: Feed,
        stops: Mapping[str, Stop],
        trips: Mapping[str, Trip | None],
        journeys: Journeys,
    ) -> None:
        self._feed, self._stops, self._trips, self._journeys = feed, stops, trips, journeys
        self._notes = Notes()

    def trains_at(self, station: str) -> tuple[tuple[Train, ...], list[str]]:
        """The trains, of which there may be none, and the warnings."""
        visits = list(self._visits(self._journeys.calls[station]))
        ways = {
            call: way_through(*self._journeys.around(call)) for call in {v.call for v in visits}
        }
        passages = [
            Passage(ways[call], DIRECTION_IDS.get(trip.direction_id), trip.route_id)
            for call, trip, _, _ in visits
        ]
        directions = find_directions(passages, station, station_positions(self._stops))
        trains = []
        for visit, (direction, doubt) in zip(visits, directions.found, strict=True):
            self._notes.add(doubt)
            trains.append(self._train(visit, direction))
        numbered = in_order(with_own_numbers(allot_platforms(trains), self._notes))
        return numbered, [*directions.warnings, *self._notes.warnings()]

    def _visits(self, calls: list[Call]) -> Iterator[_Visit]:
        times, count = CallTimes(self._feed, calls, self._trips), 0
        for call in calls:
            trip = self._trips[call.trip_id]
            assert trip
            try:
                timing = times.of(call)
            except InputError:
                if 0 in trip.days_before:
                    raise
                self._notes.add("the times of an earlier day cannot be read, so they were left out")
                continue
            self._note_other_days(timing, trip)
            for days_before, arrivals_s in timing.on_the_day(trip.days_before):
                count += len(arrivals_s)
                if count > MOST_TRAINS:
                    raise InputError(
                        f"That day is over the limit of {MOST_TRAINS:,} trains at the station."
                    )
                if days_before:
                    self._notes.add("the journey began on an earlier day", len(arrivals_s))
                yield from (_Visit(call, trip, timing, each) for each in arrivals_s)

    def _note_other_days(self, timing: Timing, trip: Trip) -> None:
        too_late = timing.after_day(MOST_DAYS_BEFORE)
        self._notes.add(
            f"the call is over {MOST_DAYS_BEFORE} days into the journey, so it was left out",
            too_late,
        )
        if 0 in trip.days_before:
            self._notes.add(
                "the journey begins on this day but the call is after 03:00 the next morning, "
                "so it is in a later day's timetable",
                timing.after_day(0) - too_late,
            )
            self._notes.add(
                "the call is before 00:00, so it was left out", timing.before_midnight()
            )

    def _train(self, visit: _Visit, direction: Direction) -> Train:
        call, trip, timing, arrival_s = visit
        passes = call.pickup == call.drop_off == NO_PASSENGERS
        platform = self._label(self._stops[call.stop_id].platform, "platform", LONGEST_PLATFORM)
        self._notes.add("the feed gives no time here, so it was estimated", timing.is_estimate)
        self._notes.add("the feed gives no platform, so one was allotted", not platform)
        self._notes.add(
            f"the feed gives no stay, so it is {NOMINAL_STAY_S} s", not (timing.stay_s or passes)
        )
        return Train(
            self._label(trip.number, "number", LONGEST_NUMBER) or "train",
            direction,
            platform,
            full_time(arrival_s),
            timing.stay_s or (0 if passes else NOMINAL_STAY_S),
            self._label(trip.name, "name", LONGEST_NAME),
        )

    def _label(self, text: str, what: str, longest: int) -> str:
        """Long ids often differ only at the end, so it is the middle that is given up."""
        text = " ".join(re.sub(r"[,\x00-\x1f]", " ", text).split())
        if len(text) <= longest:
            return text
        self._notes.add(f"the {what} is over {longest} characters, so its middle was left out")
        return f"{text[: (longest - 1) // 2]}…{text[-(longest // 2) :]}"
