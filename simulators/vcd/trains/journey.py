"""The train's progress along the line, and how well each board, signal and stop is obeyed."""

from functools import partial

from simulators.kernel.events import Panel
from simulators.kernel.timeline import Timeline
from simulators.vcd import events
from simulators.vcd.trains.line import SIGHTING_M, LineAhead, Mark, Station, marks_along
from simulators.vcd.trains.train import Train

# Allowed for the speedometer's error.
OVERSPEED_MARGIN_KMH = 3


class Journey:
    def __init__(self, timeline: Timeline, line: LineAhead, train: Train) -> None:
        self._timeline = timeline
        self._line = line
        self._train = train
        self._marks = marks_along(line)
        self._passed = 0
        self._moving = train.is_moving
        self._speeding = False
        self._limit_kmh = line.limit_kmh
        self._whistles_due: list[int] = []
        self._signal_in_sight: int | None = None
        self._cleared: set[int] = set()
        self.calling_at: Station | None = None
        self._stopped_at: set[str] = set()
        self.stations_served: set[str] = set()
        self.ended = False

    @property
    def is_whistle_due(self) -> bool:
        return bool(self._whistles_due)

    def follow(self) -> None:
        """Catch up with the train, and look ahead again."""
        if self._moving != self._train.is_moving:
            self._moving = not self._moving
            (self._started if self._moving else self._stopped)()
        self._check_speed()
        due_ms = None
        if self._passed < len(self._marks):
            due_ms = self._train.motion.reaches_ms(self._marks[self._passed].at_m)
        if due_ms is None:
            self._timeline.cancel("mark")
        else:
            self._timeline.at(due_ms, "mark", self._pass_mark)

    def sound_horn(self) -> bool:
        """Whether a whistle board was waiting for it."""
        due, self._whistles_due = self._whistles_due, []
        for index in due:
            self._timeline.record(events.WHISTLED, board=index + 1)
        return bool(due)

    def panel(self) -> Panel:
        index = self._signal_in_sight
        return {
            "limit_kmh": self._limit_kmh,
            "signal": "" if index is None else self._line.signals[index].name,
            "aspect": "" if index is None else self._aspect(index),
            "whistle_due": self.is_whistle_due,
            "calling_at": self.calling_at.name if self.calling_at else "",
        }

    def _is_at_danger(self, index: int) -> bool:
        signals = self._line.signals
        held = index < len(signals) and signals[index].wait_s is not None
        return held and index not in self._cleared

    def _aspect(self, index: int) -> str:
        if self._is_at_danger(index):
            return "red"
        return "yellow" if self._is_at_danger(index + 1) else "green"

    def _check_speed(self) -> None:
        limit_kmh = self._limit_kmh
        if limit_kmh is None:
            return
        speed_kmh = self._train.speed_kmh
        if self._speeding:
            self._speeding = speed_kmh > limit_kmh
        elif speed_kmh > limit_kmh + OVERSPEED_MARGIN_KMH:
            self._speeding = True
            over_kmh = round(speed_kmh - limit_kmh)
            self._timeline.record(events.OVERSPEED, limit_kmh=limit_kmh, over_kmh=over_kmh)
        due_ms = self._train.crosses_ms(limit_kmh + (0 if self._speeding else OVERSPEED_MARGIN_KMH))
        if due_ms is None:
            self._timeline.cancel("speed")
        else:
            self._timeline.at(due_ms, "speed", self._check_speed)

    def _pass_mark(self) -> None:
        mark = self._marks[self._passed]
        self._passed += 1
        match mark.kind:
            case "limit_sighted" | "limit_reached":
                self._pass_limit(mark)
            case "whistle_due" | "whistle_over":
                self._pass_whistle_board(mark)
            case "signal_sighted" | "signal_reached":
                self._pass_signal(mark)
            case "station_sighted" | "station_over":
                self._pass_station(mark)
            case "end":
                self.ended = True
                self._timeline.record(events.SECTION_ENDED)
        self.follow()

    def _pass_limit(self, mark: Mark) -> None:
        limit = self._line.limits[mark.index]
        if mark.kind == "limit_sighted":
            self._timeline.record(
                events.LIMIT_SIGHTED, limit_kmh=limit.kmh, ahead_m=min(limit.at_m, SIGHTING_M)
            )
            return
        self._limit_kmh, self._speeding = limit.kmh, False
        speed_kmh = self._train.speed_kmh
        self._timeline.record(
            events.LIMIT_REACHED,
            limit_kmh=limit.kmh,
            obeyed=speed_kmh <= limit.kmh + OVERSPEED_MARGIN_KMH,
            speed_kmh=speed_kmh,
        )

    def _pass_whistle_board(self, mark: Mark) -> None:
        board = mark.index + 1
        if mark.kind == "whistle_due":
            self._whistles_due.append(mark.index)
            self._timeline.record(events.WHISTLE_DUE, board=board)
        elif mark.index in self._whistles_due:
            self._whistles_due.remove(mark.index)
            self._timeline.record(events.WHISTLE_MISSED, board=board)

    def _pass_signal(self, mark: Mark) -> None:
        name, aspect = self._line.signals[mark.index].name, self._aspect(mark.index)
        if mark.kind == "signal_sighted":
            self._signal_in_sight = mark.index
            self._timeline.record(events.SIGNAL_SIGHTED, signal=name, aspect=aspect)
            if not self._moving:
                self._wait_at_signal()
            return
        self._signal_in_sight = None
        self._timeline.cancel("signal")
        if aspect == "red":
            self._timeline.record(events.SIGNAL_PASSED_AT_DANGER, signal=name)
        else:
            self._timeline.record(events.SIGNAL_PASSED, signal=name, aspect=aspect)

    def _pass_station(self, mark: Mark) -> None:
        station = self._line.stations[mark.index]
        if mark.kind == "station_sighted":
            self._timeline.record(
                events.STATION_SIGHTED, station=station.name, ahead_m=min(station.at_m, SIGHTING_M)
            )
        elif station.name not in self._stopped_at:
            self._timeline.record(events.STATION_MISSED, station=station.name)

    def _stopped(self) -> None:
        at_m = self._train.now.start_m
        self._timeline.record(events.TRAIN_STOPPED, position_m=round(at_m))
        self._wait_at_signal()
        for station in self._line.stations:
            past_m = at_m - station.at_m
            if abs(past_m) <= station.within_m and station.name not in self.stations_served:
                self._call_at(station, round(past_m))
                return

    def _wait_at_signal(self) -> None:
        index = self._signal_in_sight
        if index is None or not self._is_at_danger(index):
            return
        signal = self._line.signals[index]
        self._timeline.record(events.HELD_AT_SIGNAL, signal=signal.name)
        wait_ms = round((signal.wait_s or 0) * 1000)
        self._timeline.after(wait_ms, "signal", partial(self._clear_signal, index))

    def _clear_signal(self, index: int) -> None:
        self._cleared.add(index)
        name, aspect = self._line.signals[index].name, self._aspect(index)
        self._timeline.record(events.SIGNAL_CLEARED, signal=name, aspect=aspect)

    def _call_at(self, station: Station, past_m: int) -> None:
        self.calling_at = station
        self._stopped_at.add(station.name)
        self._timeline.record(
            events.STATION_STOP, station=station.name, error_m=abs(past_m), is_past=past_m > 0
        )
        dwell_ms = round(station.dwell_s * 1000)
        self._timeline.after(dwell_ms, "dwell", partial(self._give_right_away, station))

    def _give_right_away(self, station: Station) -> None:
        self.calling_at = None
        self.stations_served.add(station.name)
        self._timeline.record(events.RIGHT_AWAY, station=station.name)

    def _started(self) -> None:
        self._timeline.record(events.TRAIN_STARTED)
        if station := self.calling_at:
            self.calling_at = None
            self._timeline.cancel("dwell")
            self._timeline.record(events.LEFT_EARLY, station=station.name)
