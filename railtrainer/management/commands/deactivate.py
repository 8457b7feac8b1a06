from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from railtrainer.accounts.models import User, canonical_login
from railtrainer.installation.accounts import set_active


class Command(BaseCommand):
    help = "Stop an account signing in, and close its sockets. Its results are kept."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("login")
        parser.add_argument("--undo", action="store_true", help="let it sign in again")

    def handle(self, *args: Any, **options: Any) -> None:
        user = User.objects.filter(username=canonical_login(options["login"])).first()
        if user is None:
            raise CommandError(f"There is no account {options['login']!r}.")
        set_active(user=user, is_active=options["undo"])
        self.stdout.write(f"{user.username} {'can' if user.is_active else 'cannot'} sign in.")
