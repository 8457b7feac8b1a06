from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, call_command

from railtrainer.accounts.models import User
from railtrainer.serving.backups import BackupError, back_up_beside_the_data, restore


class Command(BaseCommand):
    help = "Replace the whole database with a backup. The server may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", interactive=False, verbosity=0)
        try:
            if User.objects.exists():
                kept = back_up_beside_the_data("before-restore")
                self.stdout.write(f"What the database holds now is kept in {kept}")
            restore(options["file"])
        except (BackupError, OSError) as error:
            raise CommandError(f"{error} Nothing was changed.") from None
        self.stdout.write(f"Restored from {options['file']}")
