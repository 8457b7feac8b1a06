"""JSON and TOML files: scripts and exercises."""

import json
import tomllib
from typing import Any

from railtrainer.imports.reading.text import decode
from simulators.grading.variants import DEEPEST_NESTING
from simulators.kernel.errors import InputError


def read_document(data: bytes) -> dict[str, Any]:
    """The content tells which of the two it is."""
    text = decode(data).content
    if not text.strip():
        raise InputError("The file is empty.")
    if "\\u0000" in text or "\\U00000000" in text:
        raise InputError("The file has a null character in it, which cannot be stored.")
    is_json = text.lstrip().startswith("{")
    try:
        document: dict[str, Any] = json.loads(text) if is_json else tomllib.loads(text)
    except ValueError as error:
        if is_json:
            raise InputError(f"This is not valid JSON: {error}") from None
        raise InputError(
            f'A JSON file must start with "{{". This one does not, so it was read as TOML. '
            f"It is not valid TOML: {error}"
        ) from None
    except RecursionError:
        raise InputError(f"The file is nested more than {DEEPEST_NESTING} levels deep.") from None
    return document
