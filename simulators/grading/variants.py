"""Turning an exercise's document and a seed into one variant of it."""

import re
from collections.abc import Mapping
from typing import Annotated, Any

import msgspec

from simulators.kernel.chance import Chance
from simulators.kernel.errors import InputError, convert, one_of
from simulators.kernel.events import Schema

DEEPEST_NESTING = 16
# A long value named many times could otherwise fill the memory.
LARGEST_EXPANSION_BYTES = 5_000_000
# `${$}` is a dollar sign, for text that would otherwise look like a reference.
REFERENCE = re.compile(r"\$\{([\w.]+|\$)\}")


class Span(Schema, frozen=True):
    min: int
    max: int
    step: Annotated[int, msgspec.Meta(ge=1)] = 1


Choices = Annotated[list[Any], msgspec.Meta(min_length=1)] | Span


def draw(vary: object, seed: int) -> dict[str, Any]:
    """A value for each name in `vary`. A drawn table also gives `name.key` for each key."""
    table: dict[str, Choices] = convert(vary, dict[str, Choices], "`vary`")
    values: dict[str, Any] = {}
    for name, choices in table.items():
        chance = Chance(seed, f"vary {name}")
        if isinstance(choices, list):
            values[name] = chance.pick(choices)
        elif choices.min > choices.max:
            raise InputError(f"`vary.{name}` has a `min` above its `max`.")
        else:
            steps = (choices.max - choices.min) // choices.step
            values[name] = choices.min + choices.step * chance.between(0, steps)
        if isinstance(values[name], dict):
            values |= {f"{name}.{key}": value for key, value in values[name].items()}
    return values


class _Values:
    def __init__(self, drawn: dict[str, Any]) -> None:
        self._drawn = drawn | {"$": "$"}
        self._taken_bytes = 0

    def take(self, name: str) -> Any:
        if name not in self._drawn:
            known = one_of(sorted(self._drawn.keys() - {"$"}))
            raise InputError(f"`{name}` is not in `vary`, which gives: {known}.")
        self._taken_bytes += len(msgspec.json.encode(self._drawn[name]))
        if self._taken_bytes > LARGEST_EXPANSION_BYTES:
            limit = LARGEST_EXPANSION_BYTES // 10**6
            raise InputError(f"The values from `vary` come to more than {limit} MB when filled in.")
        return self._drawn[name]


def variant(document: Mapping[str, Any], seed: int) -> dict[str, Any]:
    """The document with every `${name}` filled in, less the items that are not for this seed."""
    rest = {key: value for key, value in document.items() if key != "vary"}
    filled: dict[str, Any] = _fill(rest, _Values(draw(document.get("vary", {}), seed)), 0)
    return filled


def escape_references(document: Mapping[str, Any]) -> dict[str, Any]:
    """The document, changed so that its text comes through `variant` as it now is."""
    encoded = msgspec.json.encode(document).replace(b"${", b"${$}{")
    return msgspec.json.decode(encoded, type=dict[str, Any])


def _fill(node: Any, values: _Values, depth: int) -> Any:
    if depth > DEEPEST_NESTING:
        raise InputError(f"The exercise is nested more than {DEEPEST_NESTING} levels deep.")
    if isinstance(node, dict):
        return {
            _fill_text(key, values): _fill(value, values, depth + 1)
            for key, value in node.items()
            if key != "only"
        }
    if isinstance(node, list):
        return [_fill(item, values, depth + 1) for item in node if _is_wanted(item, values)]
    if isinstance(node, str) and "${" in node:
        whole = REFERENCE.fullmatch(node)
        return values.take(whole[1]) if whole else _fill_text(node, values)
    return node


def _fill_text(text: str, values: _Values) -> str:
    if "${" not in text:
        return text
    return REFERENCE.sub(lambda found: str(values.take(found[1])), text)


def _is_wanted(item: Any, values: _Values) -> bool:
    if not isinstance(item, dict) or "only" not in item:
        return True
    only: dict[str, Any] = convert(item["only"], dict[str, Any], "`only`")
    return all(
        values.take(name) in (wanted if isinstance(wanted, list) else [wanted])
        for name, wanted in only.items()
    )
