from typing import Any

from django.core.management.commands import migrate
from django.db import DEFAULT_DB_ALIAS, connection

from railtrainer.serving.backups import back_up_beside_the_data, needs_upgrade


class Command(migrate.Command):
    """Django's own `migrate`, which first backs up a SQLite database that it will change."""

    def handle(self, *args: Any, **options: Any) -> None:
        only_looking = options["plan"] or options["check_unapplied"]
        is_ours = options["database"] == DEFAULT_DB_ALIAS and connection.vendor == "sqlite"
        if is_ours and not only_looking and needs_upgrade():
            self.stdout.write(f"Backed up to {back_up_beside_the_data('before-upgrade')}")
        super().handle(*args, **options)
