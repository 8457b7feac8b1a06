"""Warnings that hold for several trains, each given once with a count."""

from collections import Counter

from simulators.kernel.words import counted


class Notes:
    def __init__(self) -> None:
        self._trains: Counter[str] = Counter()

    def add(self, note: str, trains: int = 1) -> None:
        """`note` finishes a sentence that begins "For 3 trains,". An empty one says nothing."""
        if note and trains:
            self._trains[note] += trains

    def warnings(self) -> list[str]:
        return [f"For {counted(count, 'train')}, {note}." for note, count in self._trains.items()]
