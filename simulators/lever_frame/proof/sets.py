"""Sets of a frame's states, and the way of keeping them that suits a small frame."""

from collections.abc import Iterable, Sequence
from typing import Protocol, Self, TypeVar

from simulators.lever_frame.interlocking.locking import bits


class States(Protocol):
    def __and__(self, other: Self, /) -> Self: ...
    def __or__(self, other: Self, /) -> Self: ...
    def __invert__(self) -> Self: ...


S = TypeVar("S", bound=States)


class Sets(Protocol[S]):
    everything: S

    def reversed(self, lever: int) -> S:
        """The states in which that lever is reversed."""

    def standing(self, pulled: Iterable[int], normal: Iterable[int]) -> S:
        """The states in which these levers are reversed, and those normal."""

    def either_way(self, states: S, lever: int) -> S:
        """The same states, with that lever standing either way."""

    def any(self, states: S) -> bool: ...

    def pick(self, states: S) -> int:
        """One of the states, and always the same one."""


class TruthTables:
    """A set is an integer with a bit for each state.

    The time that an operation takes depends on the number of levers alone, never on the locking,
    so a core can afford it while a student waits.
    """

    MOST_LEVERS = 12

    def __init__(self, levers: Sequence[int]) -> None:
        self._stride = {lever: 1 << place for place, lever in enumerate(levers)}
        self.everything = (1 << (1 << len(levers))) - 1
        self._reversed = {
            lever: self.everything // ((1 << stride) + 1) << stride
            for lever, stride in self._stride.items()
        }

    def reversed(self, lever: int) -> int:
        return self._reversed[lever]

    def standing(self, pulled: Iterable[int], normal: Iterable[int]) -> int:
        states = self.everything
        for lever in pulled:
            states &= self._reversed[lever]
        for lever in normal:
            states &= ~self._reversed[lever]
        return states

    def either_way(self, states: int, lever: int) -> int:
        mask, stride = self._reversed[lever], self._stride[lever]
        pulled = (states | states << stride) & mask
        return pulled | pulled >> stride

    def any(self, states: int) -> bool:
        return bool(states & self.everything)

    def pick(self, states: int) -> int:
        index = (states & -states).bit_length() - 1
        return bits(lever for lever, stride in self._stride.items() if index & stride)
