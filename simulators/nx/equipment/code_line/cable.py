"""The telephone cable: a working pair, a spare, and what can go wrong between office and field."""

from typing import Literal

from simulators.kernel.chance import Chance

Pair = Literal["main", "spare"]
# On a noisy pair, one message in so many has a bit turned over.
NOISE_ODDS = 6


class Cable:
    def __init__(self, seed: int) -> None:
        self.pair: Pair = "main"
        self.open: set[str] = set()
        self.noisy: set[str] = set()
        self.dead: set[int] = set()
        # Stations at which the field's counter drops a step, in every scan.
        self.slips: set[int] = set()
        self._chance = Chance(seed, "noise")

    @property
    def is_noisy(self) -> bool:
        return self.pair in self.noisy

    def reaches(self, station: int) -> bool:
        return self.pair not in self.open and station not in self.dead

    def noise(self, length: int) -> int:
        """The bits of a message that noise turns over."""
        if self.pair not in self.noisy:
            return 0
        bit = self._chance.between(0, length * NOISE_ODDS - 1)
        return 1 << bit if bit < length else 0
