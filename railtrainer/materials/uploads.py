"""Reading an upload. Every kind's reader is called from here."""

from collections.abc import Sequence
from typing import Any

from django.core.files.uploadedfile import UploadedFile

from railtrainer.jobs.isolation import OverCapError, run_isolated
from railtrainer.materials.kind import Content, FileKind
from simulators.kernel.errors import InputError

READING_S, READING_MB = 180, 800
MOST_WARNINGS = 200


def read_upload(
    kind: FileKind[Any, Content], upload: "UploadedFile[bytes]", *choices: object
) -> Content:
    """Raises InputError. A file that is too large is refused before it is loaded."""
    kind.check_size(upload.size or 0)
    data = upload.read()
    if not kind.read_in_child_process:
        return kind.read(data, *choices)
    try:
        return run_isolated(kind.read, data, *choices, seconds=READING_S, megabytes=READING_MB)
    except OverCapError as error:
        raise InputError(str(error)) from None


def first_warnings(warnings: Sequence[str]) -> list[str]:
    """As many of a reader's warnings as are stored and shown, and a count of the rest."""
    first, more = list(warnings[:MOST_WARNINGS]), len(warnings) - MOST_WARNINGS
    return [*first, f"There are {more:,} more warnings."] if more > 0 else first
