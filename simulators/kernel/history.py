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
            packer = zlib.compressobj(zdict=self._usual_words())
            self._blocks += (packer.compress(pickle.dumps(self[start:end])) + packer.flush(),)
            self[start:end] = [_PACKED] * (end - start)
            self._packed = end

    def __getitem__(self, index: Any) -> Any:
        found = list.__getitem__(self, index)
        if not self._packed:
            return found
        if type(index) is slice:
            has_packed = found and (found[0] is _PACKED or found[-1] is _PACKED)
        else:
            has_packed = found is _PACKED
        return list(self)[index] if has_packed else found

    def __iter__(self) -> Iterator[Item]:
        if not self._packed:
            return list.__iter__(self)
        words = self._usual_words()
        blocks = (zlib.decompressobj(zdict=words).decompress(block) for block in self._blocks)
        return chain(*map(pickle.loads, blocks), self[self._packed :])

    def __reversed__(self) -> Iterator[Item]:
        return reversed(list(self))

    def __contains__(self, item: object) -> bool:
        return any(each == item for each in self)

    def _usual_words(self) -> bytes:
        """Later blocks repeat much of the first, so they refer to it."""
        return zlib.decompress(self._blocks[0]) if self._blocks else b""
