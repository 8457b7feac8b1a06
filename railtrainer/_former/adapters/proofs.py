"""One proof at a time for each user, within one process. The queue of jobs now keeps that rule."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from railtrainer.materials.frames import proofs
from railtrainer.materials.frames.models import OwnFrame

_proving: set[int] = set()
_proving_lock = threading.Lock()


class BusyError(Exception):
    """This user has a proof running already."""


@contextmanager
def one_proof_at_a_time(user_id: int) -> Iterator[None]:
    with _proving_lock:
        if user_id in _proving:
            raise BusyError
        _proving.add(user_id)
    try:
        yield
    finally:
        _proving.discard(user_id)


def analyse_frame(*, frame: OwnFrame) -> None:
    with one_proof_at_a_time(frame.owner_id):
        proofs.analyse_frame(frame=frame)
