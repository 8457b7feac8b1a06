"""A station's timetable, from a spreadsheet (`reader`) or a GTFS feed (`gtfs`).

A feed, or a sheet that lists many stations, holds whole journeys. For both, `stations` finds the
station that the user means, and `directions` finds which way each train passes it.
"""

from railtrainer.imports.timetable.files import import_timetable
from railtrainer.imports.timetable.reader import Imported, read_timetable

__all__ = ["Imported", "import_timetable", "read_timetable"]
