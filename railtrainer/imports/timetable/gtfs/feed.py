"""A GTFS zip, whose files are streamed row by row and never unpacked."""

import codecs
import csv
import io
import zipfile
import zlib
from collections.abc import Container, Iterator
from operator import itemgetter
from pathlib import PurePosixPath
from typing import IO

from railtrainer.imports.reading.extent import ZIP
from simulators.kernel.errors import InputError

LARGEST_FEED_BYTES = 100_000_000
LARGEST_UNPACKED_BYTES = 1_000_000_000
MOST_ROWS = 10_000_000
# For the files that are kept in memory.
MOST_KEPT_ROWS = 500_000
LONGEST_LINE = 20_000
STREAMED = ("stop_times.txt", "calendar_dates.txt")
USED = (*STREAMED, "stops.txt", "routes.txt", "trips.txt", "calendar.txt", "frequencies.txt")
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, UnicodeError)


def check_feed_size(size_bytes: int) -> None:
    if size_bytes > LARGEST_FEED_BYTES:
        raise InputError(f"The file is over the limit of {LARGEST_FEED_BYTES // 10**6} MB.")


def open_feed(data: bytes) -> "Feed | None":
    """The feed, or None if the file is something else, such as a workbook."""
    check_feed_size(len(data))
    if not data.startswith(ZIP):
        return None
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (*DAMAGE, ValueError):
        raise InputError("The zip or workbook is damaged, or was cut short.") from None
    members: dict[str, zipfile.ZipInfo] = {}
    for member in archive.infolist():
        name = PurePosixPath(member.filename.replace("\\", "/")).name.lower()
        if name in USED and members.setdefault(name, member) is not member:
            raise InputError(f"The zip has more than one {name}. Give one feed at a time.")
    return Feed(archive, members) if members else None


class Feed:
    def __init__(self, archive: zipfile.ZipFile, members: dict[str, zipfile.ZipInfo]) -> None:
        self._archive, self._members = archive, members
        # The row last given, for errors.
        self.row = 0
        if sum(member.file_size for member in members.values()) > LARGEST_UNPACKED_BYTES:
            limit = LARGEST_UNPACKED_BYTES // 10**6
            raise InputError(f"Unpacked, the feed is over the limit of {limit:,} MB.")

    def has(self, name: str) -> bool:
        return name in self._members

    def rows(
        self,
        name: str,
        required: tuple[str, ...],
        optional: tuple[str, ...] = (),
        unless: tuple[str, Container[str]] | None = None,
    ) -> Iterator[tuple[str, ...]]:
        """The cells of these columns, of which there are two or more, for each row of a file.

        `unless` names a required column, and values of it whose rows may be skipped quickly.
        """
        if name not in self._members:
            raise InputError(f"The feed has no {name}.")
        self.row = 0
        try:
            with self._archive.open(self._members[name]) as file:
                reader = csv.reader(self._lines(name, file))
                headings = [heading.strip().lower() for heading in next(reader, [])]
                for column in required:
                    if headings and column not in headings:
                        raise InputError(f"{name} has no “{column}” column.")
                places = {
                    c: headings.index(c) if c in headings else -1 for c in required + optional
                }
                pick, width = itemgetter(*places.values()), len(headings)
                at, skipped = (places[unless[0]], unless[1]) if unless else (width, ())
                most = MOST_ROWS if name in STREAMED else MOST_KEPT_ROWS
                for row, cells in enumerate(reader, 2):
                    self.row = row
                    if row > most + 1:
                        raise InputError(f"{name} is over the limit of {most:,} rows.")
                    if (0 <= at < len(cells) and cells[at] in skipped) or not any(cells):
                        continue
                    # The last cell stands for every column that the file lacks.
                    cells += [""] * max(width - len(cells) + 1, 1)
                    yield tuple(map(str.strip, pick(cells)))
        except csv.Error as error:
            raise InputError(f"{name}, row {self.row + 1}, cannot be read: {error}.") from None
        except DAMAGE as error:
            raise InputError(f"{name} cannot be unpacked: {error}.") from None

    def error(self, name: str, column: str, cause: str, row: int | None = None) -> InputError:
        return InputError(f"{name}, row {row or self.row}, column “{column}”: {cause}")

    def _lines(self, name: str, file: IO[bytes]) -> Iterator[str]:
        is_wide = file.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        file.seek(0)
        text = io.TextIOWrapper(file, "utf-16" if is_wide else "utf-8-sig", "replace", newline="")
        while line := text.readline(LONGEST_LINE):
            if len(line) == LONGEST_LINE:
                raise InputError(f"{name} has a line over {LONGEST_LINE:,} characters long.")
            yield line
