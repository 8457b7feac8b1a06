import os
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import OperationalError
from django.urls import reverse

from railtrainer.accounts.invitations import invite_instructor
from railtrainer.accounts.models import Role, User
from railtrainer.runs.live.protocol import LARGEST_FRAME_BYTES
from railtrainer.serving import listening
from railtrainer.serving.sample_class import sample_class
from railtrainer.serving.server import BoundedServer


class Command(BaseCommand):
    help = "Prepare the data folder (choose it with --data DIR) and serve Railtrainer."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 serves the local network")
        parser.add_argument("--port", type=int, default=8000, help="8000 unless given")
        parser.add_argument("--demo", action="store_true", help="add a sample class with sign-ins")

    def handle(self, *args: Any, **options: Any) -> None:
        host, port = options["host"], options["port"]
        if problem := listening.why_cannot_listen(host, port):
            raise CommandError(problem)
        hosts = listening.browser_hosts(host)
        settings.ALLOWED_HOSTS += [*hosts, *listening.machine_names()]
        try:
            call_command("migrate", interactive=False, verbosity=0)
        except OperationalError as error:
            raise CommandError(f"Cannot use the database: {error}") from None

        # Importing the application starts its watch on deadlines, which needs the tables.
        from railtrainer.asgi import application

        sample = self._sample_lines() if options["demo"] else []
        has_instructor = User.objects.filter(role=Role.INSTRUCTOR, is_sample=False).exists()
        token = None if has_instructor else invite_instructor(replacing_others=True)

        def announce() -> None:
            if server.abort_start:
                return
            bound = server.listening_addresses[0][1] if server.listening_addresses else port
            local, *others = (f"http://{each}:{bound}" for each in hosts)
            lines = [f"Railtrainer is running at {local}/"]
            local = settings.PUBLIC_URL or local
            lines += [f"On the local network: {each}/" for each in others]
            lines += [f"Data folder: {settings.DATA_DIR}", *sample]
            if token:
                lines += ["", "Create the first instructor with this link. It works once:"]
                lines += [f"  {local}{reverse('set_up', args=[token])}"]
            self.stdout.write("\n".join([*lines, "", "Press Ctrl+C to stop."]))
            self.stdout.flush()

        proxied = settings.IS_BEHIND_TLS
        server = BoundedServer(
            application,
            endpoints=[listening.endpoint(host, port)],
            ready_callable=announce,
            proxy_forwarded_address_header="X-Forwarded-For" if proxied else None,
            # A whole hall may connect at once, as after a restart, and each must wait its turn.
            websocket_handshake_timeout=60,
            websocket_connect_timeout=60,
            websocket_max_message_size=LARGEST_FRAME_BYTES,
            websocket_max_frame_size=LARGEST_FRAME_BYTES,
        )
        server.run()
        if server.abort_start:
            raise CommandError(f"Could not listen on {host}, port {port}.")
        # Whatever was acknowledged is already committed, so wait for no slow page's thread.
        os._exit(0)

    def _sample_lines(self) -> list[str]:
        course, sign_ins = sample_class()
        heading = f"Sample class (code {course.spaced_code}), logins and passwords:"
        rows = [f"  {each.user.username:<20} {each.password}" for each in sign_ins]
        return ["", heading, *rows]
