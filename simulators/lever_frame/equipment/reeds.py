"""The reed switches under the levers, and the two channels that read them."""

from collections.abc import Callable

from simulators.kernel.chance import Chance
from simulators.kernel.timeline import Timeline
from simulators.lever_frame.faults import Faults
from simulators.lever_frame.interlocking.locking import is_reversed

LONGEST_BOUNCE_MS = 20
READ_AGAIN_MS = 10
WIDEST_GAP_MM = 15


class Reeds:
    """Each channel has its own reed under a lever, and one magnet closes both.

    An open contact is believed at once. A closed one is believed when two reads 10 ms apart
    both find it closed. `first` and `second` hold what the channels believe, one bit a lever.
    """

    def __init__(
        self,
        timeline: Timeline,
        faults: Faults,
        chance: Chance,
        state: int,
        on_reading: Callable[[], None],
    ) -> None:
        self._timeline = timeline
        self._faults = faults
        self._chance = chance
        self._on_reading = on_reading
        self._pulled_in = state
        # For each closing contact: when it stops bouncing, and whether the last read found it shut.
        self._closing: dict[int, tuple[int, bool]] = {}
        self.first = self.second = state

    @property
    def settling(self) -> bool:
        return bool(self._closing)

    def open_all(self) -> None:
        self._closing.clear()
        self._pulled_in = self.first = self.second = 0

    def sense(self, lever: int, lever_is_reversed: bool) -> None:
        """The lever has moved, or its fault has come or gone."""
        gap = self._faults.get("magnet_gap", lever)
        in_reach = lever_is_reversed and not (gap and gap.gap_mm > WIDEST_GAP_MM)
        if not lever_is_reversed:
            self._closing.pop(lever, None)
            self._pulled_in &= ~(1 << lever)
        # A reed that is already shut holds at a wider gap than it needs to close.
        elif in_reach and not is_reversed(self._pulled_in, lever) and lever not in self._closing:
            bounce_ms = self._chance.between(0, LONGEST_BOUNCE_MS)
            self._closing[lever] = (self._timeline.now_ms + bounce_ms, False)
            self._read(lever)
            return
        self._believe(lever)

    def _read(self, lever: int) -> None:
        if lever not in self._closing:
            return
        steady_ms, was_shut = self._closing[lever]
        shut = self._timeline.now_ms >= steady_ms or self._chance.pick((True, False))
        if shut and was_shut:
            del self._closing[lever]
            self._pulled_in |= 1 << lever
            self._believe(lever)
        else:
            self._closing[lever] = (steady_ms, shut)
            self._timeline.after(READ_AGAIN_MS, f"reed {lever}", lambda: self._read(lever))

    def _believe(self, lever: int) -> None:
        first = second = is_reversed(self._pulled_in, lever)
        if stuck := self._faults.get("reed_stuck", lever):
            first = stuck.position == "reversed"
        if self._faults.get("channel_disagreement", lever):
            second = not first
        self.first = self.first & ~(1 << lever) | first << lever
        self.second = self.second & ~(1 << lever) | second << lever
        self._on_reading()
