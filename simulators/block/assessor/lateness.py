"""Noting the duties that a trainee leaves waiting.

A duty is timed only while it is the trainee's turn. Waiting for a neighbour is no duty.
"""

from collections.abc import Sequence
from functools import partial

from simulators.block import events
from simulators.block.book import Duty
from simulators.block.box import Box

OVERDUE_S = 45


class Lateness:
    def __init__(self, box: Box) -> None:
        self._box = box
        self._open: dict[str, Duty] = {}
        self._overdue: set[str] = set()
        self._counted_ms = self._counted_until_ms = 0

    @property
    def overdue_ms(self) -> int:
        """For how long, in all, at least one duty has been overdue."""
        since_ms = self._box.timeline.now_ms - self._counted_until_ms
        return self._counted_ms + (since_ms if self._overdue else 0)

    def review(self, duties: Sequence[Duty]) -> None:
        timeline, before = self._box.timeline, self._open
        self._open = {f"duty {d.name} {d.box} {d.train}": d for d in duties if not d.is_optional}
        self._count()
        self._overdue.intersection_update(self._open)
        for timer in before:
            if timer not in self._open:
                timeline.cancel(timer)
        for timer, duty in self._open.items():
            if timer not in before:
                timeline.after(OVERDUE_S * 1000, timer, partial(self._note, timer, duty))

    def _count(self) -> None:
        self._counted_ms, self._counted_until_ms = self.overdue_ms, self._box.timeline.now_ms

    def _note(self, timer: str, duty: Duty) -> None:
        self._count()
        self._overdue.add(timer)
        self._box.timeline.record(
            events.DUTY_OVERDUE, duty=duty.name, train=duty.train, box=duty.box, waited_s=OVERDUE_S
        )
