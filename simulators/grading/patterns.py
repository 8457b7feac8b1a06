"""How a rubric picks out events and states."""

from collections.abc import Callable, Mapping

from simulators.kernel.events import Event, Panel, Schema, Value


class Range(Schema, frozen=True):
    min: float | None = None
    max: float | None = None


Scalar = str | int | float | bool
# One value, any of a list of values, or a range of numbers.
Wanted = Scalar | list[Scalar] | Range
# Fact names to wanted values. In an event pattern, `event` is the event's kind.
Pattern = dict[str, Wanted]


def fits(wanted: Wanted, value: Value) -> bool:
    if isinstance(wanted, list):
        return value in wanted
    if isinstance(wanted, Range):
        return (
            isinstance(value, int | float)
            and (wanted.min is None or value >= wanted.min)
            and (wanted.max is None or value <= wanted.max)
        )
    return wanted == value


def matches(pattern: Pattern, event: Event) -> bool:
    return fits(pattern["event"], event.kind) and all(
        fits(wanted, event.facts.get(name)) for name, wanted in pattern.items() if name != "event"
    )


def unmet(pattern: Pattern, state: Mapping[str, Value]) -> list[str]:
    """The names in a goal whose values are not as wanted."""
    return sorted(name for name, wanted in pattern.items() if not fits(wanted, state.get(name)))


def kinds_in(pattern: Pattern) -> list[object]:
    wanted = pattern.get("event", [])
    return list(wanted) if isinstance(wanted, list) else [wanted]


class LazyState:
    """A core's state, worked out only if some item asks for it, and then only once."""

    def __init__(self, state: Callable[[], Panel]) -> None:
        self._work_out = state
        self._state: Panel | None = None

    def has(self, pattern: Pattern) -> bool:
        if not pattern:
            return True
        if self._state is None:
            self._state = self._work_out()
        return not unmet(pattern, self._state)


NO_STATE = LazyState(dict)
