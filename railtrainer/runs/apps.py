from typing import Any

from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_out


class RunsConfig(AppConfig):
    name = "railtrainer.runs"

    def ready(self) -> None:
        user_logged_out.connect(_signed_out)


def _signed_out(user: Any, **signal: Any) -> None:
    from railtrainer.runs.journal import revoke_sockets

    if user is not None:
        revoke_sockets(user_id=user.pk)
