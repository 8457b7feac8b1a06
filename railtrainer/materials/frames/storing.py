"""Storing frames. Each function raises InputError, having changed nothing, or is whole."""

import msgspec
from django.db.models import F
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.frames.models import OwnFrame
from railtrainer.materials.storing import store_file
from railtrainer.materials.uploads import first_warnings
from simulators.lever_frame.frames import frame_for
from simulators.lever_frame.interlocking.table import LockingTable

__all__ = ["add_frame", "change_frame"]


def add_frame(*, owner: User, table: LockingTable, plan: str, warnings: list[str]) -> OwnFrame:
    return store_file(kind=FRAME_KIND, owner=owner, **_fields(table, plan, warnings))


def change_frame(
    *, frame: OwnFrame, revision: int, table: LockingTable, plan: str, warnings: list[str]
) -> bool:
    """Returns False, having changed nothing, if the frame is no longer at that revision."""
    changed = OwnFrame.objects.filter(pk=frame.pk, revision=revision).update(
        **_fields(table, plan, warnings),
        revision=F("revision") + 1,
        analysis="",
        changed_at=timezone.now(),
    )
    return bool(changed)


def _fields(table: LockingTable, plan: str, warnings: list[str]) -> dict[str, object]:
    frame_for(table, plan)
    content, warnings = msgspec.to_builtins(table), first_warnings(warnings)
    return {"name": table.name, "content": content, "plan": plan, "warnings": warnings}
