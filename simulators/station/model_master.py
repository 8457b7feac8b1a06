"""A careful station master, whose moves are a shift's model solution."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from simulators.kernel.core import plain
from simulators.kernel.errors import InputError, convert
from simulators.kernel.events import Action, Event
from simulators.station import actions as do
from simulators.station.core import Station
from simulators.station.equipment.station_master import StationMaster
from simulators.station.scenario import DEPARTURE, Scenario
from simulators.station.trains.bookings import Bookings
from simulators.station.trains.journey import DEPARTURE_SENSOR_M, STOP_M, Journey
from simulators.station.trains.timetable import DIRECTIONS

# The wait that a line of a solution has unless it says otherwise.
THINKING_MS = 2000
# The events after which there may be something to do. Each happens once with the same facts.
CUES = (
    "train_offered",
    "train_at_sensor",
    "train_in",
    "train_ready",
    "train_departed",
    "platform_reopened",
)


@dataclass(frozen=True)
class WorkedShift:
    solution: list[dict[str, Any]]
    took_s: int
    delay_min: int
    replatformed: int
    longest_delay_min: int = 0
    # How many non-stop trains had to stop.
    halted: int = 0


def work_shift(scenario: Mapping[str, Any], thinking_ms: int = THINKING_MS) -> WorkedShift:
    """Work every train of a manual scenario through the station.

    The solution can be followed only with the usual `thinking_ms`. A longer one shows what a
    slower station master would lose.
    """
    station = Station(convert(scenario, Scenario, "The scenario"), 0)
    master, timeline = station.equipment.master, station.timeline
    if master is None:
        raise InputError("A shift is worked in manual mode.")
    platforms, trains = station.equipment.bookings.platforms, station.equipment.bookings.trains
    solution: list[dict[str, Any]] = []
    while master.traffic.departed < len(trains):
        seen, due_ms = len(timeline.events), station.next_due_ms()
        if due_ms is None:
            raise InputError("The shift cannot be finished: a train has no platform left to use.")
        station.advance(due_ms)
        cues = [event for event in timeline.events[seen:] if event.kind in CUES]
        wait = {"on": _pattern(cues[-1])} if cues else {}
        while cues and _next_move(master, platforms):
            station.advance(timeline.now_ms + thinking_ms)
            line: dict[str, Any] = dict(wait)
            if move := _next_move(master, platforms):
                station.apply(move[0])
                line |= {"action": plain(move[0]), "say": move[1]}
            solution.append(line)
            wait = {}
    _spare_last_switches(solution, station.equipment.bookings)
    departures = [event for event in timeline.events if event.kind == "train_departed"]
    solution.append({"on": _pattern(departures[-1])})
    delays_min = [int(event.facts["delay_min"] or 0) for event in departures]
    return WorkedShift(
        solution,
        timeline.now_ms // 1000,
        sum(delays_min),
        sum(not event.facts["as_booked"] for event in departures),
        max(delays_min),
        sum(bool(event.facts["halted"]) for event in departures),
    )


def _spare_last_switches(solution: list[dict[str, Any]], bookings: Bookings) -> None:
    """Counting a train out by hand is tidy, but needed only if another is to use that line."""
    needed: set[str] = set()
    for line in reversed(solution):
        match line.get("action"):
            case {"do": "depart", "train": number}:
                needed.add(DEPARTURE[bookings.train(number).direction])
            case {"do": "sensor", "name": sensor} if sensor not in needed:
                line["optional"] = True


def _pattern(event: Event) -> dict[str, Any]:
    names = ("train", "sensor") if "train" in event.facts else ("platform",)
    return {"event": event.kind} | {n: event.facts[n] for n in names if n in event.facts}


def _next_move(master: StationMaster, platforms: tuple[str, ...]) -> tuple[Action, str] | None:
    for journey in master.leaving.values():
        if journey.passed_m >= DEPARTURE_SENSOR_M:
            say = f"{journey.train.number} is past the sensor uncounted, so work the switch."
            return do.Sensor(DEPARTURE[journey.train.direction]), say
    for journey in master.traffic.journeys.values():
        if not master.why_not_depart(journey) and not _would_hold_up(master, journey):
            state = "is ready" if journey.train.stops else "does not stop"
            return do.Depart(journey.train.number), f"{journey.train.number} {state}: let it go."
    for direction in DIRECTIONS:
        first = master.traffic.first_in_line(direction)
        if first and not master.is_accepted(first) and (move := _berth(master, first, platforms)):
            return move
    return None


def _would_hold_up(master: StationMaster, journey: Journey) -> bool:
    """A non-stop train that is still far off must not keep the line from one that is in."""
    return journey.motion is None and any(
        other.has_platform
        if other.train.direction == journey.train.direction
        else not other.is_in and _crosses(master, journey, other)
        for other in master.traffic.journeys.values()
    )


def _crosses(master: StationMaster, journey: Journey, other: Journey) -> bool:
    direction = journey.train.direction
    return other.train.direction != direction and master.traffic.routes.cross(
        direction, journey.platform, other.platform
    )


def _berth(
    master: StationMaster, journey: Journey, platforms: tuple[str, ...]
) -> tuple[Action, str] | None:
    number, obstruction = journey.train.number, master.obstruction(journey.platform)
    # A train that is due sooner has first call on a platform.
    wanted = {
        other.platform
        for other in master.traffic.journeys.values()
        if other is not journey and not master.is_accepted(other)
        if other.entry_ms < journey.entry_ms
        if master.traffic.first_in_line(other.train.direction) is other
    }
    if not obstruction and journey.platform not in wanted:
        # A route that is set early would shut in any train whose way out it crosses.
        shuts_in = journey.motion is None and any(
            _crosses(master, journey, other) for other in master.traffic.journeys.values()
        )
        if shuts_in or master.why_not_accept(journey):
            return None
        return do.Accept(number), f"Platform {journey.platform} is clear for {number}."
    there = next(master.traffic.at_platform(journey.platform), None)
    leaving = there is not None and (there.stop_m is None or there.stop_m > STOP_M)
    if journey.platform not in master.blocked and (journey.motion is None or leaving):
        return None
    here = platforms.index(journey.platform)
    for name in sorted(platforms, key=lambda name: abs(platforms.index(name) - here)):
        if not master.obstruction(name) and name not in wanted:
            return do.Replatform(number, name), f"{obstruction} Platform {name} is free.".strip()
    return None
