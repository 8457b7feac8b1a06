"""Reading an upload. A form whose user can say how to read it is a `forms.MappedForm`."""

from collections.abc import Sequence
from typing import Any

from django.core.files.uploadedfile import UploadedFile

from railtrainer.jobs.uploads import read_capped
from railtrainer.materials.kind import Content, FileKind

MOST_WARNINGS = 200


def read_upload(
    kind: FileKind[Any, Content], upload: "UploadedFile[bytes]", *choices: object
) -> Content:
    """Raises InputError. A file that is too large is refused before it is loaded."""
    kind.check_size(upload.size or 0)
    return read_capped(kind.read, upload.read(), *choices)


def first_warnings(warnings: Sequence[str]) -> list[str]:
    """As many of a reader's warnings as are stored and shown, and a count of the rest."""
    first, more = list(warnings[:MOST_WARNINGS]), len(warnings) - MOST_WARNINGS
    return [*first, f"There are {more:,} more warnings."] if more > 0 else first
