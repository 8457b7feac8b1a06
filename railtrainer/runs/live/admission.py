"""Letting sockets in only as fast as the runs in progress can bear.

Opening one costs as much as ten actions or more, and a whole hall may come back at once.
"""

import asyncio
from collections.abc import Callable

AT_ONCE = 2
# The event loop has time to spare if a sleep of this length ends about on time.
LOOK_S, LATE_S = 0.003, 0.004
# However busy the process is, a socket waits no longer than this once its turn has come.
LONGEST_WAIT_S = 0.1
# A socket that is slow to open gives up its place after this long.
LONGEST_TURN_S = 0.5
# daphne gives up on a handshake after 60 s, and must not be answered after that.
LONGEST_QUEUE_S = 45
SCOPE_KEY = "railtrainer.opened"


class Gate:
    def __init__(self) -> None:
        self._places = asyncio.Semaphore(AT_ONCE)

    async def enter(self) -> Callable[[], None]:
        """Wait for a turn, or raise TimeoutError. Call what it returns when the socket is open."""
        async with asyncio.timeout(LONGEST_QUEUE_S):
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
