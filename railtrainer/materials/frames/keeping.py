"""Storing a user's frames, and what has been proved of them."""

import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import msgspec
from django.db.models import F
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.materials.frames.analysis import Analysis, analyse
from railtrainer.materials.frames.models import OwnFrame
from simulators.kernel.errors import InputError
from simulators.lever_frame.frames import frame_for
from simulators.lever_frame.table import LockingTable

MOST_FRAMES = 100
MOST_WARNINGS = 200

_proving: set[int] = set()
_proving_lock = threading.Lock()


class BusyError(Exception):
    """This user has a proof running already."""


def add_frame(*, owner: User, table: LockingTable, plan: str, warnings: list[str]) -> OwnFrame:
    if owner.own_frames.count() >= MOST_FRAMES:
        raise InputError(f"You have {MOST_FRAMES} frames, which is the limit. Delete one first.")
    return OwnFrame.objects.create(owner=owner, **_fields(table, plan, warnings))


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


def stored_analysis(frame: OwnFrame) -> Analysis | None:
    return msgspec.convert(json.loads(frame.analysis), Analysis) if frame.analysis else None


def analyse_frame(*, frame: OwnFrame) -> None:
    with one_proof_at_a_time(frame.owner_id):
        frame.analysis = json.dumps(msgspec.to_builtins(analyse(frame.table, frame.plan or None)))
    OwnFrame.objects.filter(pk=frame.pk, revision=frame.revision).update(analysis=frame.analysis)


@contextmanager
def one_proof_at_a_time(user_id: int) -> Iterator[None]:
    """So that one user cannot fill the queue for heavy work. Raises BusyError."""
    with _proving_lock:
        if user_id in _proving:
            raise BusyError
        _proving.add(user_id)
    try:
        yield
    finally:
        _proving.discard(user_id)


def _fields(table: LockingTable, plan: str, warnings: list[str]) -> dict[str, object]:
    frame_for(table, plan)
    if more := warnings[MOST_WARNINGS:]:
        warnings = [*warnings[:MOST_WARNINGS], f"There are {len(more):,} more warnings."]
    content = msgspec.to_builtins(table)
    return {"name": table.name, "content": content, "plan": plan, "warnings": warnings}
