"""One GTFS feed, whose files are streamed row by row and never unpacked."""

import codecs
import csv
import io
import zipfile
import zlib
from collections.abc import Container, Iterator
from contextlib import contextmanager
from itertools import chain, repeat
from operator import add, itemgetter
from typing import IO

from railtrainer.imports.reading.mapping import FileMapping
from railtrainer.imports.reading.text import decode_mapped
from simulators.kernel.errors import InputError

LARGEST_FEED_BYTES = 100_000_000
LARGEST_UNPACKED_BYTES = 1_000_000_000
MOST_ROWS = 10_000_000
# For the files that are kept in memory.
MOST_KEPT_ROWS = 500_000
LONGEST_LINE = 20_000
BLOCK = 1 << 18
STREAMED = ("stop_times.txt", "calendar_dates.txt")
WORDED = ("stops.txt", "routes.txt", "trips.txt")
USED = (*STREAMED, *WORDED, "calendar.txt", "frequencies.txt")
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, UnicodeError)
WIDE = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
NumberedCells = Iterator[tuple[int, list[str]]]


def check_feed_size(size_bytes: int) -> None:
    if size_bytes > LARGEST_FEED_BYTES:
        raise InputError(f"The file is over the limit of {LARGEST_FEED_BYTES // 10**6} MB.")


class Feed:
    def __init__(self, archive: zipfile.ZipFile, members: dict[str, zipfile.ZipInfo]) -> None:
        self._archive, self._members = archive, members
        self._encoding = "utf-8"
        # The row last given by `rows`, for errors.
        self.row = 0
        # About the feed as a whole.
        self.warnings: list[str] = []
        if sum(member.file_size for member in members.values()) > LARGEST_UNPACKED_BYTES:
            limit = LARGEST_UNPACKED_BYTES // 10**6
            raise InputError(f"Unpacked, the feed is over the limit of {limit:,} MB.")

    def has(self, name: str) -> bool:
        return name in self._members

    def find_encoding(self, mapping: FileMapping | None) -> None:
        """GTFS asks for UTF-8, but a feed that was made in a spreadsheet may be in any encoding."""
        sample = []
        for name in filter(self.has, WORDED):
            with self._opened(name) as file:
                start = file.read(4 * BLOCK)
                if not start.startswith((*WIDE, codecs.BOM_UTF8)):
                    lines = (start + file.readline(LONGEST_LINE)).splitlines()
                    sample += [line for line in lines if not line.isascii()][:500]
        if sample or (mapping and mapping.choices.encoding):
            text = decode_mapped(b"\n".join(sample), mapping)
            self._encoding = text.encoding
            self.warnings += [text.warning] if text.warning else []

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
        self.row = 0
        with self.reading(name, required, optional) as (places, rows):
            at, skipped = (places[required.index(unless[0])], unless[1]) if unless else (-1, ())
            pick, padding = itemgetter(*places), [""] * (max(places) + 2)
            for row, cells in rows:
                if (0 <= at < len(cells) and cells[at] in skipped) or not any(cells):
                    continue
                self.row = row
                yield tuple(map(str.strip, pick(cells + padding)))

    @contextmanager
    def reading(
        self, name: str, required: tuple[str, ...], optional: tuple[str, ...] = ()
    ) -> Iterator[tuple[list[int], NumberedCells]]:
        """The place of each column, or -1 if the file lacks it, and the rows just as they are."""
        with self._opened(name) as file:
            records = chain.from_iterable(_records(name, self._blocks(name, file)))
            headings = [heading.strip().lower() for heading in next(records, required)]
            for column in required:
                if column not in headings:
                    raise InputError(f"{name} has no “{column}” column.")
            places = [headings.index(c) if c in headings else -1 for c in required + optional]
            yield places, enumerate(records, 2)

    def error(self, name: str, column: str, cause: str, row: int | None = None) -> InputError:
        return InputError(f"{name}, row {row or self.row}, column “{column}”: {cause}")

    @contextmanager
    def _opened(self, name: str) -> Iterator[IO[bytes]]:
        if name not in self._members:
            raise InputError(f"The feed has no {name}.")
        try:
            with self._archive.open(self._members[name]) as file:
                yield file
        except DAMAGE as error:
            raise InputError(f"{name} cannot be unpacked: {error}.") from None

    def _blocks(self, name: str, file: IO[bytes]) -> Iterator[list[str]]:
        """The lines, many at a time, as checking each one on its own would be slow."""
        start = file.read(3)
        file.seek(0)
        marked = "utf-16" if start[:2] in WIDE else "utf-8-sig" if start == codecs.BOM_UTF8 else ""
        text = io.TextIOWrapper(file, marked or self._encoding, "replace")
        most, rows = MOST_ROWS if name in STREAMED else MOST_KEPT_ROWS, -1
        while block := text.read(BLOCK):
            lines = (block + text.readline(LONGEST_LINE)).removesuffix("\n").split("\n")
            rows += len(lines)
            if max(map(len, lines)) >= LONGEST_LINE:
                raise InputError(f"{name} has a line over {LONGEST_LINE:,} characters long.")
            if rows > most:
                raise InputError(f"{name} is over the limit of {most:,} rows.")
            yield lines


def _records(name: str, blocks: Iterator[list[str]]) -> Iterator[Iterator[list[str]]]:
    """Until a line has a quotation mark or a spare space, plain splitting does, and is quicker."""
    done = 0
    for lines in blocks:
        text = "".join(lines)
        if '"' in text or ", " in text:
            yield _quoted_records(name, chain(lines, chain.from_iterable(blocks)), done)
            return
        done += len(lines)
        yield map(str.split, lines, repeat(","))


def _quoted_records(name: str, lines: Iterator[str], done: int) -> Iterator[list[str]]:
    reader = csv.reader(map(add, lines, repeat("\n")), skipinitialspace=True)
    try:
        yield from reader
    except csv.Error as error:
        row = done + reader.line_num
        raise InputError(f"{name}, row {row}, cannot be read: {error}.") from None
