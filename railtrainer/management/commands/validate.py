import json
from argparse import ArgumentParser
from collections.abc import Callable, Mapping
from typing import Any

from django.core.management import BaseCommand, CommandError

from railtrainer.exercises.validation import exercise_report
from railtrainer.imports.reading.extent import MOST_ROWS
from railtrainer.imports.reading.mapping import LEFT_OUT, Choices, FileMapping
from railtrainer.imports.reading.report import Report, mapping_lines
from railtrainer.imports.roster.reader import roster_report
from railtrainer.imports.timetable.files import timetable_report
from railtrainer.materials.frames.validation import frame_report
from railtrainer.materials.layouts.validation import layout_report
from simulators.kernel.errors import InputError, one_of

KINDS: dict[str, Callable[[str, Mapping[str, Any]], Report]] = {
    "exercise": exercise_report,
    "roster": roster_report,
    "frame": frame_report,
    "timetable": timetable_report,
    "layout": layout_report,
}


class Command(BaseCommand):
    help = "Read a file as the web pages would, store nothing, and report on it."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=KINDS)
        parser.add_argument("file", help="a file, or the name of something built in")
        parser.add_argument("--json", action="store_true", help="print the report as JSON")
        parser.add_argument("--plan", help="for a frame: the built-in frame whose plan it is for")
        parser.add_argument("--station", help="for a feed or a list of many stations: the station")
        parser.add_argument("--date", help="for a GTFS timetable: the day, as 2025-03-01")
        parser.add_argument("--encoding", help="of a text file, such as cp1250 or gbk")
        parser.add_argument("--sheet", help="of a workbook: its name, or its number from 1")
        parser.add_argument("--heading-row", type=int, help="its number, or 0 if there is none")
        parser.add_argument(
            "--column",
            action="append",
            default=[],
            metavar="COLUMN=MEANING",
            help=f"a column's letter or heading, and what it holds or `{LEFT_OUT}`; repeatable",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        mapping = FileMapping(_choices(options))
        try:
            report = KINDS[options["kind"]](options["file"], options | {"mapping": mapping})
        except InputError as error:
            lines = [f"{options['file']}: {error}", *mapping_lines(mapping.found)]
            if mapping.found.unused:
                meanings = one_of([*mapping.found.meanings, LEFT_OUT])
                lines.append(
                    "To read it in another way, use --heading-row ROW and --column COLUMN=MEANING. "
                    f"The meanings are: {meanings}."
                )
            raise CommandError("\n".join(lines)) from None
        report = report.with_mapping(mapping.found)
        self.stdout.write(json.dumps(report.data) if options["json"] else "\n".join(report.lines))


def _choices(options: Mapping[str, Any]) -> Choices:
    pairs = [each.rpartition("=") for each in options["column"]]
    if not all(column and meaning for column, _, meaning in pairs):
        raise CommandError("--column takes a column and its meaning, such as B=name.")
    if not 0 <= (options["heading_row"] or 0) <= MOST_ROWS:
        raise CommandError(f"--heading-row is from 0 to {MOST_ROWS:,}.")
    columns = {column.strip(): meaning.strip().lower() for column, _, meaning in pairs}
    return Choices(options["encoding"], options["sheet"], options["heading_row"], columns)
