"""Finding the feed in a zip. A download may hold several, each in a folder or a zip of its own."""

import io
import zipfile
from collections import defaultdict
from pathlib import PurePosixPath

from railtrainer.imports.reading.extent import ZIP
from railtrainer.imports.reading.mapping import FileMapping
from railtrainer.imports.timetable.gtfs.feed import DAMAGE, USED, Feed, check_feed_size
from railtrainer.imports.timetable.gtfs.trips import has_rail
from railtrainer.imports.timetable.stations import some_of
from simulators.kernel.errors import InputError

# These are for the zips inside a zip, which have to be held in memory.
DEEPEST_ZIP = 3
MOST_INNER_ZIPS = 50
LARGEST_INNER_BYTES = 200_000_000
# A workbook is a zip too, and has one of these.
WORKBOOK_PARTS = {"[Content_Types].xml", "mimetype"}


def open_feed(data: bytes, *, mapping: FileMapping | None = None) -> Feed | None:
    """The feed, or None if the file is something else, such as a workbook.

    One of several feeds is chosen as a workbook's sheet is.
    """
    check_feed_size(len(data))
    feeds = _Search().feeds_in(data, PurePosixPath(), 0) if data.startswith(ZIP) else {}
    if not feeds:
        return None
    name = _choose(feeds, mapping or FileMapping()) if len(feeds) > 1 else next(iter(feeds))
    if others := feeds.keys() - {name}:
        feeds[name].warnings.append(
            f"Only the feed “{name:.120}” was read. The zip also has {some_of(others)}."
        )
    feeds[name].find_encoding(mapping)
    return feeds[name]


def _choose(feeds: dict[str, Feed], mapping: FileMapping) -> str:
    names = mapping.found.sheets = sorted(feeds)
    if wanted := mapping.choices.sheet:
        found = [n for place, n in enumerate(names, 1) if wanted in (n, str(place))]
    else:
        found = [name for name in names if has_rail(feeds[name])]
    if len(found) != 1:
        raise InputError(
            f"The zip has more than one feed. Choose {some_of(names, 'or')}. "
            "On the command line, give its name with --sheet."
        )
    mapping.found.sheet = found[0]
    return found[0]


class _Search:
    def __init__(self) -> None:
        self._inner_zips = self._inner_bytes = 0

    def feeds_in(self, data: bytes, path: PurePosixPath, depth: int) -> dict[str, Feed]:
        """Each feed, by its path in the outermost zip."""
        try:
            archive = zipfile.ZipFile(io.BytesIO(data))
        except (*DAMAGE, ValueError):
            what = f"“{path!s:.120}” in the zip" if depth else "The zip or workbook"
            raise InputError(f"{what} is damaged, or was cut short.") from None
        if WORKBOOK_PARTS.intersection(archive.namelist()):
            return {}
        files = [(path / each.filename.replace("\\", "/"), each) for each in archive.infolist()]
        folders: defaultdict[PurePosixPath, dict[str, zipfile.ZipInfo]] = defaultdict(dict)
        for at, member in files:
            name = at.name.lower()
            if name in USED and folders[at.parent].setdefault(name, member) is not member:
                raise InputError(f"The zip has more than one {name} in one folder. Remove one.")
        together = {name: each for folder in folders.values() for name, each in folder.items()}
        if len(together) == sum(map(len, folders.values())) and together:
            return {str(path): Feed(archive, together)}
        feeds = {
            str(at) if at.name else "(top folder)": Feed(archive, members)
            for at, members in folders.items()
        }
        for at, member in files:
            # A Mac adds a hidden file for each real one.
            if at.suffix.lower() == ".zip" and not (at.name.startswith("._") or member.is_dir()):
                feeds |= self.feeds_in(self._inner(archive, member, depth), at, depth + 1)
        return feeds

    def _inner(self, archive: zipfile.ZipFile, member: zipfile.ZipInfo, depth: int) -> bytes:
        self._inner_zips += 1
        self._inner_bytes += member.file_size
        is_too_much = self._inner_zips > MOST_INNER_ZIPS or self._inner_bytes > LARGEST_INNER_BYTES
        if is_too_much or depth >= DEEPEST_ZIP:
            raise InputError(
                f"The zips inside this zip are over the limit of {MOST_INNER_ZIPS} zips, "
                f"{LARGEST_INNER_BYTES // 10**6} MB and {DEEPEST_ZIP} levels. "
                "Unpack it, and choose the zip that holds the feed."
            )
        try:
            with archive.open(member) as file:
                return file.read(member.file_size)
        except DAMAGE as error:
            raise InputError(f"{member.filename:.120} cannot be unpacked: {error}.") from None
