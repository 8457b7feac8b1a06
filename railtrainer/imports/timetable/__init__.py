"""A station's timetable, from a spreadsheet (`reader`) or a GTFS feed (`gtfs`)."""

from railtrainer.imports.timetable.files import import_timetable
from railtrainer.imports.timetable.reader import Imported, read_timetable

__all__ = ["Imported", "import_timetable", "read_timetable"]
