"""Opening and marking runs only as fast as the runs in progress can bear.

Each costs as much as ten actions or more, and a whole hall may come back, or end, at one instant.
"""

import asyncio
from collections.abc import Callable

AT_ONCE = 2
# The event loop has time to spare if a sleep of this length ends about on time.
LOOK_S, LATE_S = 0.003, 0.004
# However busy the process is, work waits no longer than this once its turn has come.
LONGEST_WAIT_S = 0.1
# Work that is slow gives up its place after this long.
LONGEST_TURN_S = 0.5
# Where a socket finds the function that gives up its place.
SCOPE_KEY = "railtrainer.opened"


class Gate:
    def __init__(self) -> None:
        self._places = asyncio.Semaphore(AT_ONCE)

    async def enter(self) -> Callable[[], None]:
        """Wait for a turn. Call what it returns when the work is done."""
        await self._places.acquire()
        loop, has_left = asyncio.get_running_loop(), False

        def leave() -> None:
            nonlocal has_left
            if not has_left:
                has_left = True
                self._places.release()

        loop.call_later(LONGEST_TURN_S, leave)
        give_up_s = loop.time() + LONGEST_WAIT_S
        while (from_s := loop.time()) < give_up_s:
            await asyncio.sleep(LOOK_S)
            if loop.time() - from_s <= LOOK_S + LATE_S:
                break
        return leave
