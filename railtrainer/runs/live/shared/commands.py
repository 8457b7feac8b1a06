"""What a socket or a page asks a shared run's writer to do."""

from collections.abc import Sequence
from typing import Any, Literal
from uuid import UUID

import msgspec
from django.db import transaction

from railtrainer.runs.journal import revise
from railtrainer.runs.models import Intervention, Run


class Command(msgspec.Struct, frozen=True, omit_defaults=True):
    # `here` says that a socket in another process is still open. `pass_on` is an instructor's
    # message or fault for one seat.
    kind: Literal["arrive", "here", "leave", "act", "pass_on", "pace"]
    actor_id: int
    place: str = ""
    # A random name for the socket. Only a person's newest socket at a place may act there.
    connection: str = ""
    is_staff: bool = False
    seq: int | None = None
    data: dict[str, Any] = {}

    @property
    def key(self) -> tuple[int, str]:
        return self.actor_id, self.place


@transaction.atomic
def post(run_id: UUID, commands: Sequence[Command]) -> None:
    """Leave commands for the writer, wherever it is. They wait if there is none just now."""
    still_open = Run.objects.filter(pk=run_id, finished_at=None)
    # Revising first locks the run, so that commands commit in the order of their ids.
    revise(still_open)
    if still_open.exists():
        Intervention.objects.bulk_create(
            Intervention(run_id=run_id, by_id=each.actor_id, action=msgspec.to_builtins(each))
            for each in commands
        )
