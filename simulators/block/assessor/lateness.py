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

    def review(self, duties: Sequence[Duty]) -> None:
        timeline, before = self._box.timeline, self._open
        self._open = {f"duty {d.name} {d.box} {d.train}": d for d in duties if not d.is_optional}
        for timer in before:
            if timer not in self._open:
                timeline.cancel(timer)
        for timer, duty in self._open.items():
            if timer not in before:
                timeline.after(OVERDUE_S * 1000, timer, partial(self._note, duty))

    def _note(self, duty: Duty) -> None:
        self._box.timeline.record(
            events.DUTY_OVERDUE, duty=duty.name, train=duty.train, box=duty.box, waited_s=OVERDUE_S
        )
