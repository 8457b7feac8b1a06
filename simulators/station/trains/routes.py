"""The four routes over the points, and which of them cannot be used together.

Each signal has one route at a time: between its line and one platform. At each end of the station
one line comes in and the other goes out, and both fan out to every platform. The up line is on
the side of the first platform. So the two cross unless the up train's platform is nearer to that
side than the down train's.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from simulators.station.scenario import ARRIVAL, SensorName
from simulators.station.trains.journey import Journey
from simulators.station.trains.timetable import Direction

Conflict = Literal["same_line", "same_platform", "crossing"]


@dataclass(frozen=True)
class Route:
    signal: SensorName
    journey: Journey
    platform: str

    @property
    def direction(self) -> Direction:
        return self.journey.train.direction

    @property
    def is_arrival(self) -> bool:
        return self.signal == ARRIVAL[self.direction]

    @property
    def name(self) -> str:
        return f"{'into' if self.is_arrival else 'out of'} platform {self.platform}"


class Routes:
    def __init__(self, platforms: Sequence[str]) -> None:
        self._rows = {name: row for row, name in enumerate(platforms)}
        self.held: dict[SensorName, Route] = {}

    def cross(self, direction: Direction, platform: str, other_platform: str) -> bool:
        """Whether a train's path meets that of one going the other way. Unknown platforms do."""
        row, other_row = self._rows.get(platform, 0), self._rows.get(other_platform, 0)
        return row >= other_row if direction == "up" else row <= other_row

    def conflict(self, wanted: Route) -> tuple[Conflict, Route] | None:
        """Another train's route that this one would cross or share track with."""
        for held in self.held.values():
            if held.journey is wanted.journey:
                continue
            if held.signal == wanted.signal:
                return "same_line", held
            if held.direction == wanted.direction:
                continue
            if held.platform == wanted.platform and (held.is_arrival or wanted.is_arrival):
                return "same_platform", held
            at_one_end = held.is_arrival != wanted.is_arrival
            if at_one_end and self.cross(wanted.direction, wanted.platform, held.platform):
                return "crossing", held
        return None

    def of(self, journey: Journey) -> list[Route]:
        return [route for route in self.held.values() if route.journey is journey]

    def holds(self, journey: Journey, signal: SensorName) -> bool:
        return signal in self.held and self.held[signal].journey is journey

    def lock(self, route: Route) -> None:
        self.held[route.signal] = route

    def release(self, journey: Journey, signal: SensorName) -> None:
        if self.holds(journey, signal):
            del self.held[signal]
