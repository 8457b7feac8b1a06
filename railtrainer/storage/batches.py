"""Writing many rows without holding up the commits of live runs."""

import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")

LONGEST_REST_S = 0.1


def in_batches(items: Sequence[Item], size: int) -> Iterator[Sequence[Item]]:
    """Write each batch in its own transaction. After each, other writers have as long as it had."""
    for start in range(0, len(items), size):
        began_s = time.monotonic()
        yield items[start : start + size]
        if start + size < len(items):
            time.sleep(min(time.monotonic() - began_s, LONGEST_REST_S))
