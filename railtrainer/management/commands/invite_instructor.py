from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, call_command
from django.urls import reverse

from railtrainer.accounts.invitations import VALID_FOR, invite_instructor


class Command(BaseCommand):
    help = "Print a one-time link that creates an instructor."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--url",
            default=settings.PUBLIC_URL or "http://127.0.0.1:8000",
            help="the server's address",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", interactive=False, verbosity=0)
        path = reverse("set_up", args=[invite_instructor()])
        self.stdout.write(f"This link works once, within {VALID_FOR.days} days:")
        self.stdout.write(f"  {options['url'].rstrip('/')}{path}")
