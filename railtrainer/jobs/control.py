"""What work can know of the job that it is part of. It needs no Django."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


class JobStoppedError(Exception):
    """The job was cancelled, or could not have its turn. The message says which."""


@dataclass
class Control:
    """Work that is not part of a job has one too, which nobody else sees."""

    # Called before a long wait, to give back the database connection.
    let_go: Callable[[], None] = lambda: None
    why_stopped: str = ""
    can_be_cancelled: bool = True
    done: int = 0
    total: int = 0

    def stop(self, why: str) -> None:
        if self.can_be_cancelled and not self.why_stopped:
            self.why_stopped = why

    def check(self) -> None:
        if self.why_stopped:
            raise JobStoppedError(self.why_stopped)

    def report(self, done: int, total: int) -> None:
        self.done, self.total = done, total

    def must_finish(self) -> None:
        """From here on, stopping would leave the work half done."""
        self.can_be_cancelled = False
        self.check()

    @contextmanager
    def in_force(self) -> Iterator[None]:
        token = _CURRENT.set(self)
        try:
            yield
        finally:
            _CURRENT.reset(token)


_CURRENT: ContextVar[Control | None] = ContextVar("job", default=None)


def current_job() -> Control:
    return _CURRENT.get() or Control()
