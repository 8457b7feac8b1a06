"""Reading a user's file in a capped process. Every upload is read through here."""

from collections.abc import Callable
from typing import TypeVar

from railtrainer.jobs.isolation import OverCapError, run_isolated
from simulators.kernel.errors import InputError

Content = TypeVar("Content")

READING_S, READING_MB = 180, 800


def read_capped(read: Callable[..., Content], data: bytes, *choices: object) -> Content:
    """Raises InputError. `read` must need no Django."""
    try:
        return run_isolated(read, data, *choices, seconds=READING_S, megabytes=READING_MB)
    except OverCapError as error:
        raise InputError(f"The file could not be read. {error}") from None
