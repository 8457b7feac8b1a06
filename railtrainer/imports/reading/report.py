"""What `validate` says of a file."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Report:
    """The same report twice: for programs, and for people."""

    data: dict[str, Any]
    lines: list[str]
