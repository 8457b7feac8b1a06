"""The workers of one role. There is one at first, and more as they are needed."""

from collections.abc import Callable

from railtrainer.serving.roles import Role
from railtrainer.serving.supervisor.process import WorkerProcess

# Another worker is started when each has this many connections.
BUSY_WITH_RUNS, BUSY_WITH_PAGES = 100, 20
# Where each can hold only a few hundred, there may be this many, however few the cores are.
MOST_WORKERS = 8


class Pool:
    def __init__(
        self, role: Role, start: Callable[[Role], WorkerProcess], *, size: int, capacity: int
    ) -> None:
        """It grows to `size` to share the work. Each worker holds `capacity` connections."""
        self._role, self._start, self._size, self._capacity = role, start, size, capacity
        self.workers = [start(role)]

    def choose(self, key: str = "") -> WorkerProcess | None:
        """The worker for a new connection, or None if they are all full."""
        with_room = [each for each in self.workers if each.load < self._capacity]
        # An older tab on the same run can save its time only if the newer one comes to its process.
        if same := next((each for each in with_room if key and each.has(key)), None):
            return same
        busy = BUSY_WITH_RUNS if self._role.has_runs else BUSY_WITH_PAGES
        most = self._size if with_room else max(self._size, MOST_WORKERS)
        if len(self.workers) < most and all(each.load >= busy for each in with_room):
            self.workers.append(self._start(self._role))
            with_room.append(self.workers[-1])
        return min(with_room, key=self._preference, default=None)

    def _preference(self, worker: WorkerProcess) -> tuple[bool, bool, int]:
        """A run stays for an hour, so it waits for a new worker. A page does not."""
        must_wait = not worker.is_ready and not self._role.has_runs
        return worker.failed_starts > 0, must_wait, worker.load
