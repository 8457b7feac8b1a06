"""Saying a value of a core's state in words, as for a goal that was missed."""

import re
from collections.abc import Callable, Mapping

from simulators.kernel.events import Value

Wording = str | Callable[..., str]


class StateWords:
    """A table of names in `Core.state`, each with a clause that follows “At the end, ”.

    A name is a regular expression. A clause is text with `{value}`, and `{0}` and so on for the
    name's groups; or a function that takes the value and then those groups.
    """

    def __init__(self, table: Mapping[str, Wording] | None = None) -> None:
        self._table = [(re.compile(name), wording) for name, wording in (table or {}).items()]

    def __contains__(self, name: str) -> bool:
        return any(pattern.fullmatch(name) for pattern, _ in self._table)

    def clause(self, name: str, value: Value) -> str:
        for pattern, wording in self._table:
            if found := pattern.fullmatch(name):
                if isinstance(wording, str):
                    return wording.format(*found.groups(), value=_said(value))
                return wording(value, *found.groups())
        return f"{name.replace('_', ' ')} was {_said(value)}"


def either(if_true: str, if_false: str) -> Wording:
    """For a value that is true or false. Each text can have `{0}` for a group of the name."""
    return lambda value, *groups: (if_true if value else if_false).format(*groups)


def _said(value: Value) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    return "empty" if value in (None, "") else str(value)
