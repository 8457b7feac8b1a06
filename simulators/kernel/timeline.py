"""The integer-millisecond clock, its queue of timers and the record of events."""

import heapq
from collections.abc import Callable
from typing import Any

from simulators.kernel.dangers import Danger
from simulators.kernel.event_kinds import EventKind
from simulators.kernel.events import Event, Tone, Value
from simulators.kernel.history import History


class Timeline:
    """Timers fire in order of time, then in the order they were set.

    So the outcome does not depend on how a caller cuts time into steps.
    """

    def __init__(self) -> None:
        self.now_ms = 0
        self.events: History[Event] = History()
        # True while a script or an instructor is acting, and not the trainee.
        self.is_scripted = False
        self._queue: list[tuple[int, int, str]] = []
        self._timers: dict[str, tuple[int, Callable[[], None]]] = {}
        self._tickets = 0

    def at(self, due_ms: int, name: str, then: Callable[[], None]) -> None:
        """Set the named timer, replacing any that has the same name."""
        self._tickets += 1
        self._timers[name] = (self._tickets, then)
        heapq.heappush(self._queue, (max(due_ms, self.now_ms), self._tickets, name))

    def after(self, delay_ms: int, name: str, then: Callable[[], None]) -> None:
        self.at(self.now_ms + delay_ms, name, then)

    def cancel(self, name: str) -> None:
        self._timers.pop(name, None)

    def is_set(self, name: str) -> bool:
        return name in self._timers

    def next_due_ms(self) -> int | None:
        while self._queue:
            due_ms, ticket, name = self._queue[0]
            timer = self._timers.get(name)
            if timer and timer[0] == ticket:
                return due_ms
            heapq.heappop(self._queue)
        return None

    def advance(self, to_ms: int) -> None:
        """Fire every timer due up to and including `to_ms`."""
        if to_ms < self.now_ms:
            raise ValueError(f"time cannot go back from {self.now_ms} ms to {to_ms} ms")
        while (due_ms := self.next_due_ms()) is not None and due_ms <= to_ms:
            name = heapq.heappop(self._queue)[2]
            self.now_ms = due_ms
            self._timers.pop(name)[1]()
        self.now_ms = to_ms

    def record(self, kind: EventKind, /, **data: Any) -> None:
        self.events.append(kind.event(self.now_ms, data))

    def emit(
        self,
        kind: str,
        text: str,
        /,
        *,
        why: str = "",
        tone: Tone = "plain",
        secret: bool = False,
        **facts: Value,
    ) -> None:
        """Record an event that is in no table, with its sentence ready made."""
        self.events.append(Event(self.now_ms, kind, text, facts, why, tone, secret))

    def endanger(self, danger: Danger, account: str) -> None:
        """Raise a danger against the trainee, unless a script or an instructor is acting."""
        if not self.is_scripted:
            self.events.append(danger.event(self.now_ms, account))


class Branch(Timeline):
    """One seat's part of a timeline: the same clock and timers, with events of its own.

    `on_event` is told of each event that is recorded here from a table.
    """

    def __init__(self, trunk: Timeline, name: str, on_event: Callable[[Event], None]) -> None:
        self.events = History()
        # True while someone other than the trainee works this seat.
        self.is_covered = False
        self._trunk, self._prefix, self._on_event = trunk, f"{name}/", on_event

    @property
    def now_ms(self) -> int:  # type: ignore[override]
        return self._trunk.now_ms

    @property
    def is_scripted(self) -> bool:
        return self.is_covered or self._trunk.is_scripted

    @is_scripted.setter
    def is_scripted(self, is_scripted: bool) -> None:
        self._trunk.is_scripted = is_scripted

    def at(self, due_ms: int, name: str, then: Callable[[], None]) -> None:
        self._trunk.at(due_ms, self._prefix + name, then)

    def cancel(self, name: str) -> None:
        self._trunk.cancel(self._prefix + name)

    def is_set(self, name: str) -> bool:
        return self._trunk.is_set(self._prefix + name)

    def next_due_ms(self) -> int | None:
        return self._trunk.next_due_ms()

    def advance(self, to_ms: int) -> None:
        self._trunk.advance(to_ms)

    def record(self, kind: EventKind, /, **data: Any) -> None:
        event = kind.event(self._trunk.now_ms, data)
        self.events.append(event)
        self._on_event(event)
