"""Files named on the command line. Nothing that comes over the web may name a file."""

from pathlib import Path

from railtrainer.imports.reading.sheets import LARGEST_FILE_BYTES, check_size
from simulators.kernel.errors import InputError


def read_file(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read the file: {getattr(error, 'strerror', error)}.") from None
    check_size(len(data))
    return data
