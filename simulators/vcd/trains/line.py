"""The line ahead: what stands beside it, and where."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Schema, Seconds

SIGHTING_M = 800
# The horn counts for a whistle board from this far before it to this far past it.
WHISTLE_BEFORE_M = 200
WHISTLE_AFTER_M = 100

Metres = Annotated[float, msgspec.Meta(gt=0, le=1_000_000)]
LimitKmh = Annotated[int, msgspec.Meta(ge=5, le=200)]
Label = Annotated[str, msgspec.Meta(min_length=1, max_length=24)]
MOST_OF_A_KIND = msgspec.Meta(max_length=200)


class SpeedLimit(Schema, frozen=True):
    at_m: Metres
    kmh: LimitKmh


class Signal(Schema, frozen=True):
    """With `wait_s` it stays at danger until the train has stood before it for that long."""

    name: Label
    at_m: Metres
    wait_s: Seconds | None = None


class Station(Schema, frozen=True):
    """`at_m` is the stop board, and the cab must stop `within_m` of it."""

    name: Label
    at_m: Metres
    dwell_s: Seconds = 30
    within_m: Annotated[float, msgspec.Meta(ge=1, le=500)] = 50


class LineAhead(Schema, frozen=True):
    """Distances are from where the train starts. Plain line runs on beyond the last of them."""

    limit_kmh: LimitKmh | None = None
    limits: Annotated[tuple[SpeedLimit, ...], MOST_OF_A_KIND] = ()
    whistle_boards_m: Annotated[tuple[Metres, ...], MOST_OF_A_KIND] = ()
    signals: Annotated[tuple[Signal, ...], MOST_OF_A_KIND] = ()
    stations: Annotated[tuple[Station, ...], MOST_OF_A_KIND] = ()
    end_m: Metres | None = None

    def __post_init__(self) -> None:
        _check_order("limits", [each.at_m for each in self.limits])
        _check_order("whistle_boards_m", list(self.whistle_boards_m))
        _check_order("signals", [each.at_m for each in self.signals])
        _check_order("stations", [each.at_m for each in self.stations])
        for named in (self.signals, self.stations):
            for name, times in Counter(each.name for each in named).items():
                if times > 1:
                    raise ValueError(f"the name {name!r} is used {times} times")


def _check_order(key: str, places_m: list[float]) -> None:
    if places_m != sorted(set(places_m)):
        raise ValueError(f"`{key}` must be in order along the line, with no two at one place")


MarkKind = Literal[
    "limit_sighted",
    "limit_reached",
    "whistle_due",
    "whistle_over",
    "signal_sighted",
    "signal_reached",
    "station_sighted",
    "station_over",
    "end",
]


@dataclass(frozen=True, slots=True)
class Mark:
    """A place at which something happens, to the `index`th thing of its kind."""

    at_m: float
    kind: MarkKind
    index: int


@lru_cache(maxsize=256)
def marks_along(line: LineAhead) -> tuple[Mark, ...]:
    marks = [Mark(line.end_m, "end", 0)] if line.end_m else []
    for index, limit in enumerate(line.limits):
        marks.append(Mark(limit.at_m - SIGHTING_M, "limit_sighted", index))
        marks.append(Mark(limit.at_m, "limit_reached", index))
    for index, board_m in enumerate(line.whistle_boards_m):
        marks.append(Mark(board_m - WHISTLE_BEFORE_M, "whistle_due", index))
        marks.append(Mark(board_m + WHISTLE_AFTER_M, "whistle_over", index))
    previous_m = 0.0
    for index, signal in enumerate(line.signals):
        # A driver reads one signal at a time.
        marks.append(Mark(max(signal.at_m - SIGHTING_M, previous_m), "signal_sighted", index))
        marks.append(Mark(signal.at_m, "signal_reached", index))
        previous_m = signal.at_m
    for index, station in enumerate(line.stations):
        marks.append(Mark(station.at_m - SIGHTING_M, "station_sighted", index))
        marks.append(Mark(station.at_m + station.within_m, "station_over", index))
    return tuple(sorted(marks, key=lambda mark: mark.at_m))
