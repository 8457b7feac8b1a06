"""How the watches hear of events, and know whose driving they are looking at."""

from collections.abc import Callable
from typing import Any

from simulators.kernel.event_kinds import EventKind
from simulators.kernel.events import Event
from simulators.kernel.timeline import Timeline
from simulators.vcd.trains.train import Train

HANDLE_MOVES = ("controller_moved", "brake_moved")
# The time that a driver is given to take in what is ahead as a run begins.
REACTION_S = 5


class HeardTimeline(Timeline):
    def __init__(self) -> None:
        super().__init__()
        self._listeners: dict[str, list[Callable[[Event], None]]] = {}

    def listen(self, listener: Callable[[Event], None], *kinds: str) -> None:
        for kind in kinds:
            self._listeners.setdefault(kind, []).append(listener)

    def record(self, kind: EventKind, /, **data: Any) -> None:
        super().record(kind, **data)
        event = self.events[-1]
        for listener in self._listeners.get(kind.name, ()):
            listener(event)


class Handles:
    """Who last moved a handle. The train answers later, when the timeline no longer knows."""

    def __init__(self, timeline: HeardTimeline, train: Train) -> None:
        self._timeline = timeline
        self._train = train
        self._scripted_at_m: float | None = None
        timeline.listen(self._moved, *HANDLE_MOVES)

    def set_by_script(self, since_m: float = 0) -> bool:
        """Whether the last move was a script's, made at this place or beyond it."""
        return self._scripted_at_m is not None and self._scripted_at_m >= since_m

    def _moved(self, event: Event) -> None:
        self._scripted_at_m = self._train.now.start_m if self._timeline.is_scripted else None
