"""What is really in a train's way, whatever the PC's lists say."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from simulators.kernel.dangers import Danger
from simulators.station import dangers
from simulators.station.journey import Journey


class Obstruction(NamedTuple):
    # The danger of signalling a train into it.
    danger: Danger
    text: str


def obstruction_at(
    platform: str, there: Iterable[Journey], promised: Iterable[Journey], blocked: Collection[str]
) -> Obstruction | None:
    """`there` are the trains that have the platform, and `promised` those with a green for it."""
    if other := next(iter(there), None):
        text = f"Platform {platform} is occupied by {other.train.number}."
        return Obstruction(dangers.INTO_OCCUPIED, text)
    if other := next(iter(promised), None):
        text = f"Platform {platform} has already been given to {other.train.number}."
        return Obstruction(dangers.INTO_PROMISED, text)
    if platform in blocked:
        return Obstruction(dangers.INTO_BLOCKED, f"Platform {platform} is blocked.")
    return None
