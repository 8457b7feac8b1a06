"""Telling whether today's core still gives the run that a student had."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import msgspec

from simulators.grading.play import Play
from simulators.grading.remarking import Journal
from simulators.kernel.dangers import DANGER_EVENT
from simulators.kernel.events import Event

# These come from the marking, which a regrade is there to change.
OF_THE_MARKING = {DANGER_EVENT, "question_asked", "question_answered"}


@dataclass(frozen=True)
class StoredRun:
    """A finished run: its journal, and its transcript as JSON with the time that this ends."""

    journal: Journal
    transcript_json: str
    ended_ms: int

    @cached_property
    def transcript(self) -> list[Event]:
        return msgspec.json.decode(self.transcript_json, type=list[Event])

    def differs_from(self, play: Play) -> bool:
        """Whether other things happen in `play`, or the same things at other times.

        A later core may use other words, give more facts, and note more that nobody sees.
        """
        stored = [event for event in self.transcript if event.kind not in OF_THE_MARKING]
        kinds = {event.kind for event in stored}
        fresh = [
            event
            for event in play.events
            if event.kind in kinds or not (event.secret or event.kind in OF_THE_MARKING)
        ]
        if not all(map(_is_the_same, stored, fresh)):
            return True
        # Another rubric may end the run sooner or later, and one list then goes on from the other.
        return _has_more(stored, len(fresh), play.now_ms, self.ended_ms) or _has_more(
            fresh, len(stored), self.ended_ms, play.now_ms
        )


def _is_the_same(stored: Event, fresh: Event) -> bool:
    is_alike = (stored.at_ms, stored.kind) == (fresh.at_ms, fresh.kind)
    return is_alike and stored.facts.items() <= fresh.facts.items()


def _has_more(events: Sequence[Event], shared: int, other_end_ms: int, own_end_ms: int) -> bool:
    """Whether one run has an event that the other lacks, although it was still going on."""
    if len(events) <= shared:
        return False
    return other_end_ms >= own_end_ms or events[shared].at_ms < other_end_ms
