"""Values and event patterns as an instructor types them in a form."""

import re
from collections.abc import Mapping
from typing import Any

from simulators.kernel.errors import InputError

NUMBER = r"-?\d{1,12}(?:\.\d{1,9})?"
# An end of a range is a number, or the name of a value that varies.
BOUND = rf"{NUMBER}|\$\{{[^}}]+\}}"


def read_value(text: str) -> Any:
    """A number, true or false, or else text. Quotation marks make anything text."""
    text = text.strip()
    if re.fullmatch(NUMBER, text):
        return float(text) if "." in text else int(text)
    if re.fullmatch(r'".*"', text):
        return text[1:-1]
    return {"true": True, "false": False}.get(text.lower(), text)


def write_value(value: Any) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    is_plain = not isinstance(value, str) or (read_value(value) == value and value != "")
    return str(value) if is_plain else f'"{value}"'


def read_pattern(text: str) -> dict[str, Any]:
    """`event = lever_moved; lever = 2 or 3; waited_s = 10 to 60`."""
    pattern: dict[str, Any] = {}
    for part in filter(str.strip, re.split(r";|,(?=\s*[\w${}.]+\s*=)", text)):
        name, equals, wanted = (each.strip() for each in part.partition("="))
        if not (name and equals and wanted):
            raise InputError(f"“{part.strip()}” should be a name, = and a value.")
        if bounds := re.fullmatch(rf"(?:({BOUND})\s+)?(?:to\s+({BOUND})|and up)", wanted):
            pairs = zip(("min", "max"), bounds.groups(), strict=True)
            pattern[name] = {key: read_value(bound) for key, bound in pairs if bound}
        elif " or " in wanted:
            pattern[name] = [read_value(each) for each in wanted.split(" or ")]
        else:
            pattern[name] = read_value(wanted)
    return pattern


def write_pattern(pattern: Mapping[str, Any] | str) -> str:
    if isinstance(pattern, str):
        return pattern
    # PostgreSQL does not keep the order of a stored object's keys.
    names = sorted(pattern, key=lambda name: name != "event")
    return "; ".join(f"{name} = {_write_wanted(pattern[name])}" for name in names)


def _write_wanted(wanted: Any) -> str:
    if isinstance(wanted, list):
        return " or ".join(map(write_value, wanted))
    if isinstance(wanted, dict):
        high = f"to {wanted['max']}" if "max" in wanted else "and up"
        return f"{wanted.get('min', '')} {high}".strip()
    return write_value(wanted)
