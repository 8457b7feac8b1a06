import json
from argparse import ArgumentParser
from collections.abc import Callable, Mapping
from typing import Any

from django.core.management import BaseCommand, CommandError

from railtrainer.exercises.validation import exercise_report
from railtrainer.imports.reading.report import Report
from railtrainer.imports.roster.reader import roster_report
from railtrainer.imports.timetable.files import timetable_report
from railtrainer.materials.frames.validation import frame_report
from railtrainer.materials.layouts.validation import layout_report
from simulators.kernel.errors import InputError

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
        parser.add_argument("--station", help="for a GTFS timetable: the station's name or id")
        parser.add_argument("--date", help="for a GTFS timetable: the day, as 2025-03-01")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            report = KINDS[options["kind"]](options["file"], options)
        except InputError as error:
            raise CommandError(f"{options['file']}: {error}") from None
        self.stdout.write(json.dumps(report.data) if options["json"] else "\n".join(report.lines))
