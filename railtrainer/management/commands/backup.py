from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import connection

from railtrainer.serving.backups import BackupError, back_up, back_up_beside_the_data


class Command(BaseCommand):
    help = "Write the whole database to one file. The server may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", nargs="?", type=Path, help="in the data folder unless given")

    def handle(self, *args: Any, **options: Any) -> None:
        if "runs_run" not in connection.introspection.table_names():
            raise CommandError("This data folder has no database yet. Is --data right?")
        try:
            if target := options["file"]:
                back_up(target)
            self.stdout.write(f"Backed up to {target or back_up_beside_the_data('backup')}")
        except (BackupError, OSError) as error:
            raise CommandError(str(error)) from None
