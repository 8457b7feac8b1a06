"""Which kind of worker a new connection needs."""

import re
from functools import lru_cache
from uuid import UUID

from django.db import Error as DatabaseError
from django.db import close_old_connections

from railtrainer.runs.models import Run, RunMode
from railtrainer.serving.roles import Role

RUN_SOCKET = re.compile(
    rb"GET /ws/runs/([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})/(?:seat/|places/\d+/)?[ ?]"
)
UPGRADE = re.compile(rb"\r\nupgrade:[ \t]*websocket[ \t]*\r\n", re.IGNORECASE)
BODY = re.compile(rb"\n(content-length:(?![ \t]*0\r)|transfer-encoding)", re.IGNORECASE)


def run_asked_for(head: bytes) -> str:
    """The run's id, if this request opens its live socket and brings nothing else with it."""
    found = RUN_SOCKET.match(head)
    is_alone = head.index(b"\r\n\r\n") == len(head) - 4 and not BODY.search(head)
    return found[1].decode() if found and is_alone and UPGRADE.search(head) else ""


def place_for_run(run_id: str) -> tuple[Role, str]:
    """The kind of worker, and a key. Sockets with one key go to one worker where they can.

    The worker checks who is asking. It also explains a missing run or a failed database.
    """
    try:
        return _place(UUID(run_id))
    except (Run.DoesNotExist, DatabaseError):
        return Role.PRACTICE, run_id
    finally:
        close_old_connections()


@lru_cache(maxsize=10_000)
def _place(run_id: UUID) -> tuple[Role, str]:
    mode, shared_id = Run.objects.values_list("mode", "seat__shared").get(pk=run_id)
    return Role.EXAMS if mode == RunMode.EXAM else Role.PRACTICE, str(shared_id or run_id)
