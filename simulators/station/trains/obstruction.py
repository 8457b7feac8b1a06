"""What is really in a train's way, whatever the PC's lists say."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from simulators.kernel.dangers import Danger
from simulators.kernel.event_kinds import Data
from simulators.station import dangers
from simulators.station.events import obstacle_text
from simulators.station.trains.journey import Journey


class Obstruction(NamedTuple):
    # The danger of signalling a train into it.
    danger: Danger
    data: Data

    @property
    def text(self) -> str:
        return obstacle_text(self.data)


def obstruction_at(
    platform: str, there: Iterable[Journey], promised: Iterable[Journey], blocked: Collection[str]
) -> Obstruction | None:
    """`there` are the trains that have the platform, and `promised` those with a green for it."""
    for danger, obstacle, trains in (
        (dangers.INTO_OCCUPIED, "occupied", there),
        (dangers.INTO_PROMISED, "promised", promised),
    ):
        if other := next(iter(trains), None):
            data = {"obstacle": obstacle, "platform": platform, "other": other.train.number}
            return Obstruction(danger, data)
    if platform in blocked:
        return Obstruction(dangers.INTO_BLOCKED, {"obstacle": "blocked", "platform": platform})
    return None
