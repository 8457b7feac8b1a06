"""Timetables as a kind of stored file."""

from django.db.models import Count

from railtrainer.imports.timetable.files import import_timetable
from railtrainer.imports.timetable.gtfs.feed import check_feed_size
from railtrainer.imports.timetable.reader import Imported
from railtrainer.materials.kind import FileKind
from railtrainer.materials.timetables.exports import export_timetable
from railtrainer.materials.timetables.models import Timetable

TIMETABLE_KIND: FileKind[Timetable, Imported] = FileKind(
    model=Timetable,
    limit=200,
    noun="timetable",
    plural="timetables",
    list_title="Timetables",
    list_route="timetables",
    page_route="timetable",
    delete_route="delete_timetable",
    id_parameter="timetable_id",
    read=import_timetable,
    check_size=check_feed_size,
    for_list=lambda timetables: timetables.annotate(size=Count("bookings")).order_by("name", "pk"),
    export=export_timetable,
)
