"""A TS2 simulation's trains and services, as the services of a layout.

A TS2 service lists places and track codes, and a train names its first service and where it
appears. Our service has an end to start from, an end to reach, and the tracks to pass between.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from msgspec.structs import replace

from railtrainer.imports.layout.ts2_values import as_id, as_kmh, as_number, entries_of
from simulators.kernel.words import listed
from simulators.nx.track.calling import Calling, way_through
from simulators.nx.track.layout import (
    FASTEST_KMH,
    MOST_CALLS,
    MOST_OF_A_KIND,
    BookedCall,
    BookedService,
    seconds_of,
    time_of_day,
)
from simulators.nx.track.legs import Leg
from simulators.nx.track.plan import Plan
from simulators.nx.trains.timetable import can_turn

DAY_S = 86_400
LATEST_S = 2 * DAY_S - 1
MOST_NAMED = 8
# Each kind of warning is given once, with the services that it concerns.
WARNINGS = {
    "unknown": "A train is to work a service that is not in the file. It was left out",
    "twice": "More than one train is to work the same service. Only the first does",
    "unused": "No train works these services, so they were left out",
    "no_way": "These services were left out, as no routes lead from their start to an end",
    "no_time": "These services were left out, as they have no time that can be read",
    "bad_time": "These services have a time that cannot be read. That time is not kept to",
    "no_place": "These services name a place that has no track here. They do not call there",
    "no_track": "These services name a track that their place lacks. They use another track there",
    "missed": "No routes take these services over every track that they name. They miss some",
    "runs_on": "These services end where there is no buffer to turn back at. Each runs off the "
    "panel, and another train works the next service",
    "shortened": "The trains of these services were made shorter, to fit behind the signal of the "
    "platform where they turn back",
    "too_many": f"The limit is {MOST_OF_A_KIND:,} services, so these were left out",
}


class Line(NamedTuple):
    tracks: frozenset[str]
    stops: bool
    leaves_s: int | None


@dataclass
class Working:
    """How a service begins: where, when, and with what kind of train."""

    code: str
    start: str | None = None
    at_s: int | None = None
    kind: str | None = None
    # The place in the list of the service that comes before it.
    after: int | None = None


def services_of(
    document: Mapping[str, Any], plan: Plan
) -> tuple[tuple[BookedService, ...], list[str]]:
    reader = _Reader(document, plan)
    reader.read()
    warnings = [
        f"{WARNINGS[kind]}: {_some(list(dict.fromkeys(codes)))}."
        for kind, codes in reader.troubles.items()
    ]
    return tuple(reader.booked), warnings


def _some(codes: list[str]) -> str:
    more = len(codes) - MOST_NAMED
    return listed([f"{code:.24}" for code in codes[:MOST_NAMED]] + [f"{more:,} more"] * (more > 0))


class _Reader:
    def __init__(self, document: Mapping[str, Any], plan: Plan) -> None:
        self._plan = plan
        self._services = dict(entries_of(document.get("services"), "serviceCode"))
        self._kinds = dict(entries_of(document.get("trainTypes"), "code"))
        self._trains = [raw for _, raw in entries_of(document.get("trains"), "serviceCode")]
        self._items = dict(entries_of(document["trackItems"], "tiId"))
        options = document.get("options")
        now = options.get("currentTime") if isinstance(options, dict) else None
        self._now_s = _seconds(now) or 0
        self._legs = {piece.id: piece.leg for piece in plan.pieces}
        self._places: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for name, raw in self._items.items():
            if name in self._legs and (place := as_id(raw.get("placeCode"))):
                self._places[place][as_id(raw.get("trackCode")) or ""].add(name)
        self._starts = {route.exit: end for end, route in plan.run_ins.items()}
        self._starts_on: dict[str, list[str]] = defaultdict(list)
        for start in (*plan.run_ins, *(x for x in plan.signals if x not in self._starts)):
            for leg in plan.run_in(start).legs:
                self._starts_on[plan.pieces[leg.piece].id].append(start)
        self._names: set[str] = set()
        self.booked: list[BookedService] = []
        self.troubles: dict[str, list[str]] = defaultdict(list)

    def read(self) -> None:
        done: set[str] = set()
        for first in self._first_workings():
            working: Working | None = first
            while working:
                if working.code in done or working.code not in self._services:
                    self.troubles["twice" if working.code in done else "unknown"] += [working.code]
                    break
                done.add(working.code)
                working = self._book(working)
        if unused := [code for code in self._services if code not in done]:
            self.troubles["unused"] += unused

    def _first_workings(self) -> Iterator[Working]:
        """With no trains in the file, each service that follows no other is given one."""
        if not self._trains:
            following = {_next_code(raw) for raw in self._services.values()}
            yield from (Working(code) for code in self._services if code not in following)
        for train in self._trains:
            if code := as_id(train.get("serviceCode")):
                start, at_s = self._start_of(train.get("trainHead")), train.get("appearTime")
                yield Working(code, start, _seconds(at_s), as_id(train.get("trainTypeCode")))

    def _start_of(self, head: object) -> str | None:
        """The first signal that faces a train, or the end from which a train runs in to it."""
        if not isinstance(head, dict):
            return None
        item, behind = as_id(head.get("trackItem")) or "", as_id(head.get("previousTI"))
        if item not in self._legs or item not in self._items:
            return item if item in self._plan.run_ins else None
        is_forward = as_id(self._items[item].get("previousTiId")) == behind
        leg: Leg = self._legs[item] if is_forward else self._legs[item].back
        for _ in self._plan.pieces:
            if leg.signal or leg.end:
                break
            leg = leg.onward[0]
        return self._starts.get(leg.signal, leg.signal) or None

    def _book(self, working: Working) -> Working | None:
        """Add a service, and say how the next one of the same train begins."""
        code, plan = working.code, self._plan
        raw = self._services[code]
        lines, first_s, last_s = self._lines(code, working.at_s)
        kind = working.kind or as_id(raw.get("plannedTrainType"))
        follows = _next_code(raw)
        then = Working(follows, None, None, kind) if follows else None
        start, found = self._find_way(working, lines)
        at_s = first_s if working.at_s is None else working.at_s
        trouble = "no_way" if found is None else "no_time" if at_s is None else None
        if found is None or at_s is None or len(self.booked) >= MOST_OF_A_KIND:
            self.troubles[trouble or "too_many"].append(code)
            return then
        if None in found.passed:
            self.troubles["missed"].append(code)
        before = None if working.after is None else self.booked[working.after]
        at_s = max(at_s, seconds_of(before.at) + 1 if before else self._now_s)
        to, type_ = found.way[-1].exit, self._kinds.get(kind or "", {})
        length_m = min(max(as_number(type_.get("length"), 0) or 0, 0), 1000)
        length_m = length_m if length_m >= 10 else plan.layout.train_length_m
        turns = then is not None and plan.ends[to].buffer and can_turn(plan, to, 11)
        is_formed = before is not None and before.to == start and at_s <= LATEST_S
        for end in [to] * turns + [start] * is_formed:
            if not can_turn(plan, end, length_m):
                length_m = plan.run_ins[end].length_m - 1
                self.troubles["shortened"].append(code)
        name = self._name(code)
        if before and working.after is not None and is_formed:
            self.booked[working.after] = replace(before, forms=name)
        self.booked.append(
            BookedService(
                name,
                start,
                to,
                _time(at_s),
                self._calls(start, lines, found),
                length_m=length_m,
                speed_kmh=as_kmh(type_.get("maxSpeed")) or FASTEST_KMH,
            )
        )
        if then and turns:
            return Working(then.code, to, max(last_s or 0, at_s), kind, len(self.booked) - 1)
        if then:
            self.troubles["runs_on"].append(code)
        return then

    def _lines(self, code: str, from_s: int | None) -> tuple[list[Line], int | None, int | None]:
        """The lines at places that have track, and the first and last times of all the lines."""
        lines: list[Line] = []
        times: list[int] = []
        raw_lines = self._services[code].get("lines")
        for raw in raw_lines if isinstance(raw_lines, list) else ():
            if not isinstance(raw, dict):
                continue
            count = len(times)
            for key in ("scheduledArrivalTime", "scheduledDepartureTime"):
                # TS2 writes a time that is not given as nothing, or as midnight.
                if raw.get(key) in (None, "", "00:00:00"):
                    continue
                if (at_s := _seconds(raw[key])) is None:
                    self.troubles["bad_time"].append(code)
                else:
                    latest_s = times[-1] if times else from_s or 0
                    times.append(at_s + DAY_S * (at_s < latest_s - DAY_S // 2))
            place = self._places.get(as_id(raw.get("placeCode")) or "")
            track = as_id(raw.get("trackCode"))
            if place is None or len(lines) >= MOST_CALLS:
                self.troubles["no_place" if place is None else "missed"].append(code)
                continue
            if track and track not in place:
                self.troubles["no_track"].append(code)
            tracks = place[track] if track and track in place else set().union(*place.values())
            stops = raw.get("mustStop") not in (None, False, 0, "0", "", "false", "False")
            lines.append(Line(frozenset(tracks), stops, times[-1] if len(times) > count else None))
        return lines, min(times, default=None), max(times, default=None)

    def _find_way(self, working: Working, lines: list[Line]) -> tuple[str, Calling | None]:
        """A service with no known start begins on its first track, or else at any end."""
        wanted = tuple(line.tracks for line in lines)
        on_first = [x for track in sorted(*wanted[:1] or [()]) for x in self._starts_on[track]]
        anywhere = [*self._plan.run_ins, *on_first] if wanted else []
        starts = [working.start] if working.start else dict.fromkeys(anywhere)
        ways = [(x, way) for x in starts if (way := way_through(self._plan, x, wanted))]

        def rank(choice: tuple[str, Calling]) -> tuple[int, bool, float]:
            start, way = choice
            return way.passed.count(None), start in self._plan.signals, way.cost

        return min(ways, key=rank) if ways else ("", None)

    def _calls(self, start: str, lines: list[Line], found: Calling) -> tuple[BookedCall, ...]:
        """The stops, and also the tracks that are only passed if the way depends on them."""
        plan, last = self._plan, found.way[-1]
        # A train stops at a buffer without being told to.
        at_buffer = {plan.pieces[leg.piece].id for leg in last.legs if plan.ends[last.exit].buffer}
        calls = []
        for index, (line, track) in enumerate(zip(lines, found.passed, strict=True), 1):
            if track:
                stops = line.stops and not (index == len(lines) and track in at_buffer)
                until = _time(line.leaves_s) if stops and line.leaves_s is not None else None
                calls.append(BookedCall(track, stops, until))
        for some in ([call for call in calls if call.stops], calls):
            wanted = tuple(frozenset({call.track}) for call in some)
            way = way_through(plan, start, wanted, last.exit)
            if way and None not in way.passed and (some is calls or way.way == found.way):
                return tuple(some)
        return ()

    def _name(self, code: str) -> str:
        """A description on the panel has at most 12 characters, and no spaces."""
        name = short = "-".join(code.split())[:12]
        for number in range(2, MOST_OF_A_KIND + 2):
            if name not in self._names:
                break
            name = f"{short[:7]}~{number}"
        self._names.add(name)
        return name


def _next_code(service: Mapping[str, Any]) -> str | None:
    """Files before version 0.7 have `nextServiceCode`, and later ones a list of actions."""
    actions = service.get("postActions")
    for action in actions if isinstance(actions, list) else ():
        if isinstance(action, dict) and action.get("actionCode") == "SET_SERVICE":
            return as_id(action.get("actionParam"))
    return as_id(service.get("nextServiceCode"))


def _seconds(value: object) -> int | None:
    pattern = r"([0-3]?[0-9]|4[0-7]):[0-5][0-9](:[0-5][0-9])?"
    is_time = isinstance(value, str) and re.fullmatch(pattern, value.strip())
    return seconds_of(str(value)) if is_time else None


def _time(seconds: int) -> str:
    return time_of_day(min(seconds, LATEST_S))
