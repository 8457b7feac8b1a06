"""Finding the moves that free a locked lever."""

from collections import deque
from dataclasses import dataclass

from simulators.lever_frame.interlocking.locking import Locking
from simulators.lever_frame.interlocking.reasons import holders

# Up to this many levers, every move is tried, so the way found is the shortest there is.
SMALL_FRAME = 10
# The search runs while a student waits, so on a large frame it gives up after so many tests.
MOST_TESTS = 20_000


@dataclass(frozen=True)
class WayOut:
    """`moves` is None if none was found. If `certain`, none is shorter, or none exists."""

    moves: tuple[int, ...] | None
    certain: bool


def way_out(locking: Locking, state: int, lever: int) -> WayOut:
    small = len(locking.levers) <= SMALL_FRAME
    ways: dict[int, tuple[int, ...]] = {state: ()}
    queue = deque([state])
    tests = 0
    while queue and (small or tests < MOST_TESTS):
        here = queue.popleft()
        if locking.is_free(here, lever):
            return WayOut(ways[here], small)
        for each in locking.levers if small else _in_the_way(locking, here, lever):
            tests += len(locking.touching[each])
            there = here ^ 1 << each
            if each != lever and there not in ways and locking.is_free(here, each):
                ways[there] = (*ways[here], each)
                queue.append(there)
    return WayOut(None, small)


def _in_the_way(locking: Locking, state: int, lever: int) -> list[int]:
    """The levers that hold this one, those that hold them, and so on."""
    found = [lever]
    for each in found:
        for obstacle in locking.obstacles(state, each):
            found += [n for n in dict.fromkeys(holders(obstacle)) if n not in found]
    return found
