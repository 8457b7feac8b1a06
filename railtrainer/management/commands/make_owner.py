from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from railtrainer.accounts.models import Role, User, canonical_login
from railtrainer.installation.accounts import set_owner


class Command(BaseCommand):
    help = "Let an instructor manage the installation's instructors and backups."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("login")

    def handle(self, *args: Any, **options: Any) -> None:
        instructors = User.objects.filter(role=Role.INSTRUCTOR)
        user = instructors.filter(username=canonical_login(options["login"])).first()
        if user is None:
            raise CommandError(f"There is no instructor {options['login']!r}.")
        set_owner(user=user, is_owner=True)
        self.stdout.write(f"{user.username} is now an owner of this installation.")
