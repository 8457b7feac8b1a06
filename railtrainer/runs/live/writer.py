"""Group commit: one thread stores every live run's writes, many to a transaction."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

from django.db import Error, connection

from railtrainer.runs.live.store import LARGEST_BATCH, Stored, Write, store

# A commit costs as much as many writes, so under load the next one waits for its batch to fill.
SHORTEST_GAP_S = 0.02


class Writer:
    """Writes that arrive during one commit all go into the next, so they share its fsync."""

    def __init__(self) -> None:
        # Not Channels' shared thread: a slow query there would hold up every student.
        self._thread = ThreadPoolExecutor(1, "journal")
        self._waiting: list[tuple[Write, asyncio.Future[Stored]]] = []
        self._flushing: asyncio.Task[None] | None = None

    async def write(self, write: Write) -> Stored:
        """Returns once the commit is on disk. Raises if the database failed."""
        done: asyncio.Future[Stored] = asyncio.get_running_loop().create_future()
        self._waiting.append((write, done))
        if self._flushing is None or self._flushing.done():
            self._flushing = asyncio.create_task(self._flush())
        return await done

    async def _flush(self) -> None:
        loop = asyncio.get_running_loop()
        while self._waiting:
            batch, self._waiting = self._waiting[:LARGEST_BATCH], self._waiting[LARGEST_BATCH:]
            started_s = loop.time()
            outcomes = await loop.run_in_executor(self._thread, _store, [w for w, _ in batch])
            for (_, done), outcome in zip(batch, outcomes, strict=True):
                if done.cancelled():
                    continue
                if isinstance(outcome, Exception):
                    done.set_exception(outcome)
                else:
                    done.set_result(outcome)
            await asyncio.sleep(started_s + SHORTEST_GAP_S - loop.time())


def _store(writes: list[Write]) -> list[Stored | Exception]:
    try:
        return list(store(writes))
    except Exception as error:
        if isinstance(error, Error):
            connection.close()
        return [error] * len(writes)


WRITER = Writer()
