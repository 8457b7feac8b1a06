import os
import sys
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import OperationalError
from django.urls import reverse

from railtrainer.accounts.invitations import invite_instructor
from railtrainer.accounts.models import Role, User
from railtrainer.serving import listening
from railtrainer.serving.link import Link
from railtrainer.serving.sample_class import sample_class
from railtrainer.serving.supervisor.main import StartError, Supervisor
from railtrainer.serving.worker.main import work
from railtrainer.storage.database import why_sqlite_is_too_old

USUAL_WORKERS = min(os.cpu_count() or 1, 4)


class Command(BaseCommand):
    help = "Prepare the data folder (choose it with --data DIR) and serve Railtrainer."
    # Workers skip them, and start sooner.
    requires_system_checks = []
    _worker_command: list[str] | None = None

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 serves the local network")
        parser.add_argument("--port", type=int, default=8000, help="8000 unless given")
        parser.add_argument("--demo", action="store_true", help="add a sample class with sign-ins")
        parser.add_argument(
            "--workers",
            type=int,
            default=USUAL_WORKERS,
            help="the most processes for exams, for practice and for pages; one a core, up to 4",
        )

    def run_from_argv(self, argv: list[str]) -> None:
        # A worker runs the same program again, so it has any simulator that the program added.
        program = sys.orig_argv[1:]
        if program and sys.argv[0] not in ("", "-"):
            self._worker_command = [sys.executable, *program]
        super().run_from_argv(argv)

    def handle(self, *args: Any, **options: Any) -> None:
        host, port = options["host"], options["port"]
        hosts = listening.browser_hosts(host)
        settings.ALLOWED_HOSTS += [*hosts, *listening.machine_names()]
        if as_a_worker := Link.to_supervisor():
            work(*as_a_worker)

        self.check()
        if options["workers"] < 1:
            raise CommandError("--workers must be 1 or more.")
        if problem := why_sqlite_is_too_old() or listening.why_cannot_listen(host, port):
            raise CommandError(problem)
        try:
            call_command("migrate", interactive=False, verbosity=0)
        except OperationalError as error:
            raise CommandError(f"Cannot use the database: {error}") from None
        sample = self._sample_lines() if options["demo"] else []
        has_instructor = User.objects.filter(role=Role.INSTRUCTOR, is_sample=False).exists()
        token = None if has_instructor else invite_instructor(replacing_others=True)

        plain = [sys.executable, "-m", "railtrainer", "serve", "--host", host]
        try:
            listener = listening.listen(host, port)
        except OSError:
            raise CommandError(f"Could not listen on {host}, port {port}.") from None
        addresses = [f"http://{each}:{listener.getsockname()[1]}" for each in hosts]
        supervisor = Supervisor(listener, self._worker_command or plain, workers=options["workers"])
        try:
            supervisor.run(lambda: self._announce(addresses, sample, token))
        except StartError as error:
            raise CommandError(str(error)) from None

    def _announce(self, addresses: list[str], sample: list[str], token: str | None) -> None:
        local, *others = addresses
        lines = [f"Railtrainer is running at {local}/"]
        lines += [f"On the local network: {each}/" for each in others]
        lines += [f"Data folder: {settings.DATA_DIR}", *sample]
        if token:
            lines += ["", "Create the first instructor with this link. It works once:"]
            lines += [f"  {settings.PUBLIC_URL or local}{reverse('set_up', args=[token])}"]
        self.stdout.write("\n".join([*lines, "", "Press Ctrl+C to stop."]))
        self.stdout.flush()

    def _sample_lines(self) -> list[str]:
        course, sign_ins = sample_class()
        heading = f"Sample class (code {course.spaced_code}), logins and passwords:"
        rows = [f"  {each.user.username:<20} {each.password}" for each in sign_ins]
        return ["", heading, *rows]
