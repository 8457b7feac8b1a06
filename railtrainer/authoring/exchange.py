"""An exercise as one file, to move it to another installation."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import tomli_w

from railtrainer.exercises.catalogue import catalogue
from railtrainer.imports.reading.documents import read_document, read_document_with_warnings
from railtrainer.imports.reading.mapping import Outcome
from railtrainer.imports.uploads import read_as_chosen
from railtrainer.jobs.uploads import read_capped


def exported(document: Mapping[str, Any]) -> bytes:
    return tomli_w.dumps(_without_nulls(_portable(document)), multiline_strings=True).encode()


def imported(data: bytes) -> dict[str, Any]:
    return _portable(read_capped(read_document, data))


def read_exercise_file(
    data: bytes, posted: Mapping[str, Any]
) -> Outcome[tuple[dict[str, Any], list[str]]]:
    """The document and its warnings, in the encoding that the user has chosen."""
    outcome = read_as_chosen(read_document_with_warnings, data, posted)
    if outcome.content is None:
        return outcome
    document, warnings = outcome.content
    return replace(outcome, content=(_portable(document), warnings))


def _portable(document: Mapping[str, Any]) -> dict[str, Any]:
    """An instructor's own lesson does not travel with the exercise, so nor does the link to it."""
    is_known = str(document.get("lesson")) in catalogue().lessons
    return {name: value for name, value in document.items() if name != "lesson" or is_known}


def _without_nulls(node: Any) -> Any:
    """TOML has no null, and to every schema here it means the same as leaving the key out."""
    if isinstance(node, dict):
        return {key: _without_nulls(value) for key, value in node.items() if value is not None}
    return [_without_nulls(item) for item in node] if isinstance(node, list) else node
