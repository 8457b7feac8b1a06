"""Any file that holds a timetable, for the web pages and the command line alike."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from railtrainer.imports.reading.mapping import FileMapping
from railtrainer.imports.reading.report import Report, mapping_of
from railtrainer.imports.timetable.gtfs.archive import open_feed
from railtrainer.imports.timetable.gtfs.calendar import read_date
from railtrainer.imports.timetable.gtfs.feed import LARGEST_FEED_BYTES
from railtrainer.imports.timetable.gtfs.reader import read_gtfs
from railtrainer.imports.timetable.reader import Imported, read_timetable
from railtrainer.imports.timetable.stations import StationNeededError
from simulators.kernel.errors import InputError
from simulators.kernel.words import counted
from simulators.station.trains.timetable import TIMETABLES, Train, clashes, full_time, platforms_of


def import_timetable(
    data: bytes,
    station: str | None = None,
    day: str | None = None,
    *,
    mapping: FileMapping | None = None,
) -> Imported:
    """The content tells a table from a GTFS feed. Only a feed uses the day."""
    feed = open_feed(data, mapping=mapping)
    if feed is not None:
        return read_gtfs(feed, station, read_date(day) if day else None)
    imported = read_timetable(data, station, mapping=mapping)
    if day:
        imported.warnings.append("The date was not used, because only a GTFS feed has a calendar.")
    return imported


def scenario_timetable(data: bytes) -> tuple[tuple[Train, ...], list[str]]:
    """A file that a scenario names."""
    advice = "Import it on the Timetables page, and export that as CSV."
    if open_feed(data):
        raise InputError(
            f"A scenario cannot name a GTFS feed, which needs a station and a date. {advice}"
        )
    try:
        imported = read_timetable(data)
    except StationNeededError as error:
        raise InputError(
            f"{error} A scenario cannot choose among the stations of a list. {advice}"
        ) from None
    return imported.trains, imported.warnings


def timetable_report(name: str, options: Mapping[str, Any]) -> Report:
    """`validate timetable`, on a file or a built-in timetable."""
    if name in TIMETABLES:
        imported = Imported(name, TIMETABLES[name], [])
    else:
        try:
            with Path(name).open("rb") as file:
                data = file.read(LARGEST_FEED_BYTES + 1)
        except (OSError, ValueError) as error:
            raise InputError(
                f"Cannot read the file: {getattr(error, 'strerror', error)}."
            ) from None
        station, day = options.get("station"), options.get("date")
        imported = import_timetable(data, station, day, mapping=mapping_of(options))
    trains = [
        {
            "number": train.number,
            "name": train.name,
            "direction": train.direction,
            "platform": train.platform,
            "arrival": full_time(train.arrival_s),
            "stops": train.stops,
            "stay_s": train.stay_s,
        }
        for train in imported.trains
    ]
    platforms = platforms_of(imported.trains)
    clashing = [clash.text for clash in clashes(imported.trains)]
    lines = [
        f"{counted(len(trains), 'train')} at {counted(len(platforms), 'platform')}.",
        *(
            f"{full_time(t.arrival_s)}  {t.direction:4}  platform {t.platform:3} "
            f"{f'{t.stay_s} s' if t.stops else 'non-stop':>8}  {t.title}"
            for t in imported.trains
        ),
        *(f"Clash: {text}" for text in clashing),
        *(f"Warning: {warning}" for warning in imported.warnings),
    ]
    found = {"trains": trains, "platforms": platforms, "clashes": clashing}
    return Report(found | {"warnings": imported.warnings}, lines)
