"""Working by the book: what a signaller has to do at this moment, the most urgent first.

It is worked out afresh from the state of the box, and remembers nothing. So the computer can take
a box over at any moment, however a trainee has left it.
"""

from collections.abc import Iterator

from simulators.block.book import block_signals, signals
from simulators.block.book.duty import Duty
from simulators.block.box import Box
from simulators.block.layout import ROADS

__all__ = ["Duty", "duties"]


def duties(box: Box) -> Iterator[Duty]:
    ends, roads = box.ends.values(), ROADS.values()
    for road in roads:
        yield from signals.to_protect(box, road)
    for end in ends:
        yield from block_signals.to_warn(end)
    for end in ends:
        yield from block_signals.to_answer(end)
    for end in ends:
        yield from block_signals.as_box_in_advance(end)
    for end in ends:
        yield from block_signals.as_box_in_rear(end)
    for road in roads:
        yield from signals.to_put_back(box, road)
    for road in roads:
        yield from signals.to_clear(box, road)
    yield from signals.to_shunt(box)
