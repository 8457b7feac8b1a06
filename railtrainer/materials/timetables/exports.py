"""A timetable as a file to download."""

from collections.abc import Iterator, Sequence

from django.http import HttpResponse

from railtrainer.materials.timetables.models import Timetable
from railtrainer.web.downloads import csv_download
from simulators.station.trains.timetable import Train, short_time


def export_timetable(timetable: Timetable) -> HttpResponse:
    return csv_download(timetable.name, export_rows(timetable.trains()))


def export_rows(trains: Sequence[Train]) -> Iterator[list[str | int]]:
    """Rows that import again as the same trains."""
    yield ["Name", "Number", "Direction", "Platform", "Arrival", "Stay (min)"]
    for train in trains:
        stay = f"{train.stay_s} s" if train.stay_s % 60 else train.stay_s // 60
        arrival = short_time(train.arrival_s)
        yield [train.name, train.number, train.direction, train.platform, arrival, stay]
