"""Errors for input that cannot be used. What the equipment will not do is a Refusal instead."""

import re
from collections.abc import Iterable
from typing import Any, TypeVar, cast

import msgspec

T = TypeVar("T")


class InputError(ValueError):
    """A scenario, exercise, action or file that cannot be read. The message names the cause."""


class OutOfRangeError(InputError):
    """A well-formed action that names something this equipment does not have."""


def convert(raw: object, kind: type[T] | Any, what: str) -> T:
    """Check plain data against a schema, and say where it departs from it."""
    try:
        return cast(T, msgspec.convert(raw, kind))
    except msgspec.ValidationError as error:
        cause = re.sub(r" - at `\$\.?(.*)`$", r", at `\1`", str(error))
        raise InputError(f"{what}: {cause}") from None


def one_of(names: Iterable[object]) -> str:
    """The choices that would have been right, for an error message."""
    return ", ".join(str(name) for name in names) or "none"
