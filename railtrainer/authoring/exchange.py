"""An exercise as one file, to move it to another installation."""

from collections.abc import Mapping
from typing import Any

import tomli_w

from railtrainer.exercises.catalogue import catalogue
from railtrainer.imports.reading.documents import read_document
from railtrainer.jobs.uploads import read_capped


def exported(document: Mapping[str, Any]) -> bytes:
    return tomli_w.dumps(_without_nulls(_portable(document)), multiline_strings=True).encode()


def imported(data: bytes) -> dict[str, Any]:
    return _portable(read_capped(read_document, data))


def _portable(document: Mapping[str, Any]) -> dict[str, Any]:
    """An instructor's own lesson does not travel with the exercise, so nor does the link to it."""
    is_known = str(document.get("lesson")) in catalogue().lessons
    return {name: value for name, value in document.items() if name != "lesson" or is_known}


def _without_nulls(node: Any) -> Any:
    """TOML has no null, and to every schema here it means the same as leaving the key out."""
    if isinstance(node, dict):
        return {key: _without_nulls(value) for key, value in node.items() if value is not None}
    return [_without_nulls(item) for item in node] if isinstance(node, list) else node
