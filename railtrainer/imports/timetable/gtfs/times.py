"""When a trip's call is, on the chosen day.

A feed counts a trip's times from the day that it sets out, so they can pass 24:00 and 48:00.
"""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence, Set
from dataclasses import dataclass

from railtrainer.imports.timetable.gtfs.feed import Feed
from railtrainer.imports.timetable.gtfs.journeys import COLUMNS, TIMES, Call
from simulators.station.trains.timetable import DAY_S, seconds_of

# The railway's day turns in the quiet hours, so a call at 24:55 stays with the day before.
DAY_TURNS_S = 3 * 3600


@dataclass(frozen=True)
class Timing:
    # Each arrival, counted from the day that the trip sets out. One that repeats has many.
    arrivals_s: list[range]
    stay_s: int
    is_estimate: bool

    def on_the_day(self, days_before: Set[int]) -> list[tuple[int, range]]:
        """The arrivals on the chosen day, each with how many days earlier its train set out."""
        return [
            (days, range(part.start - days * DAY_S, part.stop - days * DAY_S, part.step))
            for days in sorted(days_before)
            for arrivals_s in self.arrivals_s
            if (part := arrivals_s[_from_day(arrivals_s, days) : _from_day(arrivals_s, days + 1)])
        ]

    def after_day(self, days: int) -> int:
        """How many arrivals are more than this many days after the day of setting out."""
        return sum(len(each) - _from_day(each, days + 1) for each in self.arrivals_s)

    def before_midnight(self) -> int:
        """A trip that first leaves at 0:00 arrives at its first stop before its day begins."""
        return sum(_from_day(each, 0) for each in self.arrivals_s)


def _from_day(arrivals_s: range, days: int) -> int:
    return bisect_left(arrivals_s, days * DAY_S + DAY_TURNS_S if days else 0)


class CallTimes:
    """The feed is read a second time only if a call has no time of its own, or its trip repeats."""

    def __init__(self, feed: Feed, calls: Sequence[Call], all_trips: Collection[str]) -> None:
        self._feed = feed
        self._repeats = self._read_frequencies({call.trip_id for call in calls})
        untimed = {call.trip_id for call in calls if not (call.arrival or call.departure)}
        self._whole = self._read_whole_trips(untimed | self._repeats.keys(), all_trips)

    def of(self, call: Call) -> Timing:
        arrival_s, stay_s = self._times(call)
        starts, after_s = [range(1)], arrival_s
        if call.trip_id in self._repeats:
            starts = [self._starts(*each) for each in self._repeats[call.trip_id]]
            first = self._whole[call.trip_id][0]
            after_s = arrival_s - sum(self._times(first))
        arrivals_s = [range(s.start + after_s, s.stop + after_s, s.step) for s in starts]
        return Timing(arrivals_s, stay_s, not (call.arrival or call.departure))

    def _times(self, call: Call) -> tuple[int, int]:
        """The arrival and the stay. An untimed call is spaced evenly between the timed ones."""
        if call.arrival or call.departure:
            arrival, departure = call.arrival or call.departure, call.departure or call.arrival
            arrival_s = self._seconds(TIMES, "arrival_time", arrival, call.row)
            leaves_s = self._seconds(TIMES, "departure_time", departure, call.row)
            if not 0 <= leaves_s - arrival_s <= DAY_S:
                cause = "this is not within the 24 hours after the arrival."
                raise self._feed.error(TIMES, "departure_time", cause, call.row)
            return arrival_s, leaves_s - arrival_s
        whole = self._whole[call.trip_id]
        place = [each.row for each in whole].index(call.row)
        timed = [at for at, each in enumerate(whole) if each.arrival or each.departure]
        if not timed or not timed[0] < place < timed[-1]:
            cause = "a trip's first and last calls need times."
            raise self._feed.error(TIMES, "arrival_time", cause, call.row)
        before, after = max(at for at in timed if at < place), min(at for at in timed if at > place)
        from_s, to_s = sum(self._times(whole[before])), self._times(whole[after])[0]
        return from_s + (to_s - from_s) * (place - before) // (after - before), 0

    def _starts(self, start: str, end: str, headway: str, row: int) -> range:
        """When a trip that repeats leaves its first stop."""
        name = "frequencies.txt"
        if not re.fullmatch(r"0*[1-9][0-9]{0,6}", headway):
            raise self._feed.error(name, "headway_secs", "this is not a number of seconds.", row)
        from_s = self._seconds(name, "start_time", start, row)
        return range(from_s, self._seconds(name, "end_time", end, row), int(headway.lstrip("0")))

    def _read_frequencies(self, trips: Set[str]) -> Mapping[str, list[tuple[str, str, str, int]]]:
        repeats = defaultdict(list)
        if self._feed.has(name := "frequencies.txt"):
            columns = ("trip_id", "start_time", "end_time", "headway_secs")
            for trip_id, start, end, headway in self._feed.rows(name, columns):
                if trip_id in trips:
                    repeats[trip_id].append((start, end, headway, self._feed.row))
        return repeats

    def _read_whole_trips(
        self, needed: Set[str], all_trips: Collection[str]
    ) -> dict[str, list[Call]]:
        if not needed:
            return {}
        whole: dict[str, list[Call]] = {trip_id: [] for trip_id in needed}
        for row in self._feed.rows(TIMES, COLUMNS, unless=("trip_id", set(all_trips) - needed)):
            if row[0] in whole:
                whole[row[0]].append(Call._make((*row, "", "", self._feed.row)))
        return {at: sorted(calls, key=lambda call: call.order) for at, calls in whole.items()}

    def _seconds(self, name: str, column: str, text: str, row: int) -> int:
        if not re.fullmatch(r"[0-9]{1,3}(:[0-5][0-9]){1,2}", text):
            raise self._feed.error(name, column, f"“{text:.40}” is not a time.", row)
        return seconds_of(text)
