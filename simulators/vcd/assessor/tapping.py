"""Noticing a driver who works the vigilance inputs from habit. The unit itself cannot."""

from simulators.kernel.timeline import Timeline
from simulators.vcd import events

# A press follows "without pause" if it comes within this share of the delay.
PAUSE_SHARE = 1 / 6
PRESSES_ALLOWED = 3


class TappingWatch:
    def __init__(self, timeline: Timeline, delay_ms: int) -> None:
        self._timeline = timeline
        self._pause_ms = delay_ms * PAUSE_SHARE
        self._last_ms = 0
        self._presses = 0

    def note_press(self) -> None:
        now_ms = self._timeline.now_ms
        self._presses = self._presses + 1 if now_ms - self._last_ms < self._pause_ms else 1
        self._last_ms = now_ms
        if self._presses > PRESSES_ALLOWED:
            self._timeline.record(events.TAPPING, presses=self._presses)
