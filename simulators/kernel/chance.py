"""Seeded choices that never change: not between Python versions, nor with the order of draws."""

from collections.abc import Sequence
from hashlib import blake2b
from typing import TypeVar

T = TypeVar("T")


class Chance:
    """A stream of draws for one purpose. Other purposes do not disturb it."""

    def __init__(self, seed: int, purpose: str) -> None:
        self._stream = f"{seed}/{purpose}"
        self._draws = 0

    def between(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        self._draws += 1
        digest = blake2b(f"{self._stream}/{self._draws}".encode(), digest_size=8).digest()
        return low + int.from_bytes(digest) % (high - low + 1)

    def pick(self, choices: Sequence[T]) -> T:
        return choices[self.between(0, len(choices) - 1)]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        left = list(items)
        return [left.pop(self.between(0, len(left) - 1)) for _ in items]
