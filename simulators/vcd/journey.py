"""The train's progress along the line, and how well each board, signal and stop is obeyed."""

from functools import partial

from simulators.kernel.events import Panel
from simulators.kernel.timeline import Timeline
from simulators.vcd.line import SIGHTING_M, Line, Mark, Station, marks_along
from simulators.vcd.train import Train

# Allowed for the speedometer's error.
OVERSPEED_MARGIN_KMH = 3
ASPECT_WORDS = {"red": "danger", "yellow": "caution", "green": "clear"}


class Journey:
    def __init__(self, timeline: Timeline, line: Line, train: Train) -> None:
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
            text = "The horn was sounded for the whistle board."
            self._timeline.emit("whistled", text, tone="good", board=index + 1)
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
            # The speed may still be rising, so it is `overspeed_peak` that gives the figure.
            text = f"Too fast: the train is over the limit of {limit_kmh} km/h."
            over_kmh = round(speed_kmh - limit_kmh)
            self._timeline.emit(
                "overspeed", text, tone="warning", limit_kmh=limit_kmh, over_kmh=over_kmh
            )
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
                self._timeline.emit("section_ended", "The end of the section.", tone="good")
        self.follow()

    def _pass_limit(self, mark: Mark) -> None:
        limit = self._line.limits[mark.index]
        if mark.kind == "limit_sighted":
            text = f"A limit of {limit.kmh} km/h begins in {min(limit.at_m, SIGHTING_M):.0f} m."
            self._timeline.emit("limit_sighted", text, limit_kmh=limit.kmh)
            return
        self._limit_kmh, self._speeding = limit.kmh, False
        speed_kmh = self._train.speed_kmh
        self._timeline.emit(
            "limit_reached",
            f"Passed the {limit.kmh} km/h board at {speed_kmh:.0f} km/h.",
            limit_kmh=limit.kmh,
            obeyed=speed_kmh <= limit.kmh + OVERSPEED_MARGIN_KMH,
        )

    def _pass_whistle_board(self, mark: Mark) -> None:
        board = mark.index + 1
        if mark.kind == "whistle_due":
            self._whistles_due.append(mark.index)
            self._timeline.emit("whistle_due", "A whistle board is close ahead.", board=board)
        elif mark.index in self._whistles_due:
            self._whistles_due.remove(mark.index)
            text = "The whistle board was passed without the horn."
            self._timeline.emit("whistle_missed", text, tone="warning", board=board)

    def _pass_signal(self, mark: Mark) -> None:
        name, aspect = self._line.signals[mark.index].name, self._aspect(mark.index)
        emit, shows = self._timeline.emit, ASPECT_WORDS[aspect]
        if mark.kind == "signal_sighted":
            self._signal_in_sight = mark.index
            text = f"Signal {name} is in sight, at {shows}."
            why = "Be ready to stop at the next signal." if aspect == "yellow" else ""
            emit("signal_sighted", text, why=why, signal=name, aspect=aspect)
            if not self._moving:
                self._wait_at_signal()
            return
        self._signal_in_sight = None
        self._timeline.cancel("signal")
        if aspect == "red":
            text = f"Signal {name} was passed at danger."
            why = "The unit knows nothing of signals. Only the driver stops the train for one."
            emit("signal_passed_at_danger", text, why=why, tone="danger", signal=name)
        else:
            emit("signal_passed", f"Passed signal {name} at {shows}.", signal=name, aspect=aspect)

    def _pass_station(self, mark: Mark) -> None:
        station = self._line.stations[mark.index]
        if mark.kind == "station_sighted":
            text = f"The stop board at {station.name} is {min(station.at_m, SIGHTING_M):.0f} m off."
            self._timeline.emit("station_sighted", text, station=station.name)
        elif station.name not in self._stopped_at:
            text = f"The train ran past its stop at {station.name}."
            self._timeline.emit("station_missed", text, tone="warning", station=station.name)

    def _stopped(self) -> None:
        at_m = self._train.now.start_m
        self._timeline.emit("train_stopped", "The train is at a stand.", position_m=round(at_m))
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
        text = f"Standing at signal {signal.name}."
        self._timeline.emit("held_at_signal", text, signal=signal.name)
        wait_ms = round((signal.wait_s or 0) * 1000)
        self._timeline.after(wait_ms, "signal", partial(self._clear_signal, index))

    def _clear_signal(self, index: int) -> None:
        self._cleared.add(index)
        name, aspect = self._line.signals[index].name, self._aspect(index)
        text = f"Signal {name} has changed to {ASPECT_WORDS[aspect]}."
        self._timeline.emit("signal_cleared", text, tone="good", signal=name, aspect=aspect)

    def _call_at(self, station: Station, past_m: int) -> None:
        self.calling_at = station
        self._stopped_at.add(station.name)
        side = "past" if past_m > 0 else "short of"
        text = f"Stopped at {station.name}, {abs(past_m)} m {side} the board."
        self._timeline.emit(
            "station_stop", text, tone="good", station=station.name, error_m=abs(past_m)
        )
        dwell_ms = round(station.dwell_s * 1000)
        self._timeline.after(dwell_ms, "dwell", partial(self._give_right_away, station))

    def _give_right_away(self, station: Station) -> None:
        self.calling_at = None
        self.stations_served.add(station.name)
        text = f"The guard gives the right away from {station.name}."
        self._timeline.emit("right_away", text, tone="good", station=station.name)

    def _started(self) -> None:
        self._timeline.emit("train_started", "The train is moving.")
        if station := self.calling_at:
            self.calling_at = None
            self._timeline.cancel("dwell")
            text = f"The train moved at {station.name} before the guard's right away."
            why = "Passengers were still getting on and off."
            self._timeline.emit("left_early", text, why=why, tone="danger", station=station.name)
