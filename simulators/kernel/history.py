"""A list that only grows, and whose older items can be compressed."""

import pickle
import zlib
from collections.abc import Iterator
from itertools import chain
from typing import Any, TypeVar

Item = TypeVar("Item")

NEWEST_KEPT = 4
SMALLEST_BLOCK = 64
# It stands where a compressed item was.
_PACKED: Any = object()


class History(list[Item]):
    """It is an ordinary list until `pack` is called, which only a live run does.

    After that it is still read by index, by slice or in a loop. A packed item comes back as an
    equal copy, and slowly. Code that is written in C, such as msgspec, needs `list(history)`.
    """

    _blocks: tuple[bytes, ...] = ()
    _packed = 0

    def pack(self) -> None:
        """Compress the older items, if there are enough of them to be worth it."""
        start, end = self._packed, len(self) - NEWEST_KEPT
        if end - start >= SMALLEST_BLOCK:
            self._blocks += (zlib.compress(pickle.dumps(self[start:end])),)
            self[start:end] = [_PACKED] * (end - start)
            self._packed = end

    def __getitem__(self, index: Any) -> Any:
        found = list.__getitem__(self, index)
        if self._packed:
            ends = (found[:1] + found[-1:]) if isinstance(index, slice) else (found,)
            if any(each is _PACKED for each in ends):
                return list(self)[index]
        return found

    def __iter__(self) -> Iterator[Item]:
        if not self._packed:
            return list.__iter__(self)
        older = (item for block in self._blocks for item in pickle.loads(zlib.decompress(block)))
        return chain(older, self[self._packed :])

    def __reversed__(self) -> Iterator[Item]:
        return reversed(list(self))

    def __contains__(self, item: object) -> bool:
        return item in iter(self)
