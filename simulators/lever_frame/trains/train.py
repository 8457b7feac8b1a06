"""A train's body: which tracks it stands on and how it is moving."""

from collections import deque
from dataclasses import dataclass

from simulators.kernel.motion import KMH, Motion, Performance
from simulators.lever_frame.actions import TrainKind
from simulators.lever_frame.track.plan import Point, Span, Way


@dataclass(frozen=True)
class Stock:
    length_m: float
    top_mps: float
    performance: Performance


STOCK: dict[TrainKind, Stock] = {
    "passenger": Stock(72, 60 * KMH, Performance(0.6, 0.6, 1.0)),
    "goods": Stock(54, 45 * KMH, Performance(0.5, 0.5, 0.8)),
    "engine": Stock(18, 50 * KMH, Performance(0.8, 0.7, 1.1)),
}


class Train:
    """Distances are measured along the train's path, which is counted afresh when it reverses."""

    def __init__(self, kind: TrainKind, way: Way, motion: Motion) -> None:
        self.kind = kind
        self.stock = STOCK[kind]
        self.motion = motion
        # From the tail to the head: each way, and the distance at which it begins.
        self.path: deque[tuple[Way, float]] = deque([(way, 0)])
        # Engines face along the running line, so a train that sets back is propelled.
        self.engine_leads = way.forward

    def head_m(self, now_ms: int) -> float:
        return self.motion.at(now_ms).start_m

    def spans(self, now_ms: int) -> list[Span]:
        head_m = self.head_m(now_ms)
        tail_m = head_m - self.stock.length_m
        return [
            Span.along(way, max(tail_m - begins_m, 0), min(head_m - begins_m, way.track.length_m))
            for way, begins_m in self.path
        ]

    def joints(self) -> list[Point]:
        """Where the train stands across a join between tracks, such as a set of points."""
        return [way.far_end for way, _ in list(self.path)[:-1]]

    def reverse(self, now_ms: int) -> None:
        tail_m = self.head_m(now_ms) - self.stock.length_m
        self.path = deque(
            (way.turned(), -(begins_m + way.track.length_m))
            for way, begins_m in reversed(self.path)
        )
        self.motion = Motion.steady(now_ms, -tail_m)
        self.engine_leads = not self.engine_leads
