"""JSON and TOML files: scripts and exercises."""

import json
import tomllib
from typing import Any

from railtrainer.imports.reading.mapping import FileMapping
from railtrainer.imports.reading.text import decode_mapped
from simulators.grading.variants import DEEPEST_NESTING
from simulators.kernel.errors import InputError


def read_document(data: bytes) -> dict[str, Any]:
    """The content tells which of the two it is."""
    return read_document_with_warnings(data)[0]


def read_document_with_warnings(
    data: bytes, *, mapping: FileMapping | None = None
) -> tuple[dict[str, Any], list[str]]:
    text = decode_mapped(data, mapping)
    return _parsed(text.content), [text.warning] if text.warning else []


def _parsed(text: str) -> dict[str, Any]:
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
