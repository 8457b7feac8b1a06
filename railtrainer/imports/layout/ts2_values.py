"""The values in a TS2 file, where a number may be written as text and anything may be missing."""

from typing import Any

from simulators.nx.track.layout import FASTEST_KMH


def entries_of(table: object, key: str) -> list[tuple[str, dict[str, Any]]]:
    """A table of entries by their ids, or a list of entries that hold their ids under `key`."""
    if isinstance(table, list):
        pairs = [(raw.get(key), raw) for raw in table if isinstance(raw, dict)]
    else:
        pairs = list(table.items()) if isinstance(table, dict) else []
    return [(name, raw) for x, raw in pairs if (name := as_id(x)) and isinstance(raw, dict)]


def as_number(value: object, default: float | None) -> float | None:
    if not isinstance(value, int | float | str):
        return default
    try:
        number = float(value)
    except (ValueError, OverflowError):
        return default
    return number if abs(number) < 900_000 else default


def as_kmh(metres_a_second: object) -> float | None:
    speed = as_number(metres_a_second, None)
    return min(max(round(speed * 3.6), 5), FASTEST_KMH) if speed and speed > 0 else None


def as_id(value: object) -> str | None:
    return (str(value).strip() or None) if isinstance(value, int | str) else None


def as_text(value: object) -> str | None:
    return (str(value).strip()[:80] or None) if isinstance(value, int | str) else None
