"""Storing frames. Each function raises InputError, having changed nothing, or is whole."""

import msgspec
from django.db.models import F
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.frames.models import OWN_PLAN, OwnFrame
from railtrainer.materials.storing import store_file
from railtrainer.materials.uploads import first_warnings
from simulators.kernel.errors import InputError
from simulators.lever_frame.frames import frame_for
from simulators.lever_frame.frames.plan_file import PlanFile
from simulators.lever_frame.interlocking.table import LockingTable

__all__ = ["add_frame", "change_frame", "change_track_plan", "copy_frame"]


def add_frame(*, owner: User, table: LockingTable, plan: str, warnings: list[str]) -> OwnFrame:
    frame_for(table, plan)
    return store_file(kind=FRAME_KIND, owner=owner, **_fields(table, plan, warnings))


def copy_frame(*, frame: OwnFrame, table: LockingTable, plan: str, warnings: list[str]) -> OwnFrame:
    """Store an edit as a new frame, which takes the frame's own track plan with it."""
    _check_fit(frame, table, plan)
    fields = _fields(table, plan, warnings)
    return store_file(kind=FRAME_KIND, owner=frame.owner, own_plan=frame.own_plan, **fields)


def change_frame(
    *, frame: OwnFrame, revision: int, table: LockingTable, plan: str, warnings: list[str]
) -> bool:
    """Returns False, having changed nothing, if the frame is no longer at that revision."""
    newest = OwnFrame.objects.filter(pk=frame.pk, revision=revision).first()
    if newest is None:
        return False
    _check_fit(newest, table, plan)
    return _change(newest, _fields(table, plan, warnings))


def change_track_plan(*, frame: OwnFrame, revision: int, plan: PlanFile) -> bool:
    """Returns False, having changed nothing, if the frame is no longer at that revision."""
    newest = OwnFrame.objects.filter(pk=frame.pk, revision=revision).first()
    if newest is None:
        return False
    frame_for(plan.with_table(newest.table))
    return _change(newest, {"plan": OWN_PLAN, "own_plan": msgspec.to_builtins(plan)})


def _check_fit(frame: OwnFrame, table: LockingTable, plan: str) -> None:
    if plan != OWN_PLAN or not frame.plan_file:
        frame_for(table, plan)
        return
    try:
        frame_for(frame.plan_file.with_table(table))
    except InputError as error:
        raise InputError(
            f"{error} To change both, choose “None” here and save. Then import the new plan."
        ) from None


def _change(frame: OwnFrame, fields: dict[str, object]) -> bool:
    """A table and a plan are checked against each other, so `frame` must still be the newest."""
    changed = OwnFrame.objects.filter(pk=frame.pk, revision=frame.revision).update(
        **fields, revision=F("revision") + 1, analysis="", changed_at=timezone.now()
    )
    return bool(changed)


def _fields(table: LockingTable, plan: str, warnings: list[str]) -> dict[str, object]:
    content, warnings = msgspec.to_builtins(table), first_warnings(warnings)
    return {"name": table.name, "content": content, "plan": plan, "warnings": warnings}
