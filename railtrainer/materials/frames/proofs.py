"""What has been proved of a stored frame, and the rule that a user proves one at a time."""

import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import msgspec

from railtrainer.materials.frames.analysis import Analysis, analyse
from railtrainer.materials.frames.models import OwnFrame

__all__ = ["BusyError", "analyse_frame", "stored_analysis"]

_proving: set[int] = set()
_proving_lock = threading.Lock()


class BusyError(Exception):
    """This user has a proof running already."""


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
