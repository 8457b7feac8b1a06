"""A whole frame as plain data, and back again."""

from functools import lru_cache
from typing import Any

import msgspec
from msgspec.structs import asdict

from simulators.kernel.errors import InputError
from simulators.lever_frame.actions import SendTrain
from simulators.lever_frame.frames.frame import Frame
from simulators.lever_frame.interlocking.table import LockingTable
from simulators.lever_frame.scenario import Service, WholeFrame
from simulators.lever_frame.track.plan import Plan
from simulators.lever_frame.track.plan_checks import check_plan


def as_data(frame: Frame) -> dict[str, Any]:
    table = frame.table
    services = tuple(Service(label, s.start, s.trips, s.kind) for label, s in frame.services)
    whole = WholeFrame(table.levers, table.rules, table.name, frame.plan, services)
    return msgspec.json.decode(msgspec.json.encode(whole), type=dict[str, Any])


@lru_cache(maxsize=64)
def frame_from(whole: WholeFrame) -> Frame:
    """Runs that carry equal definitions share one Frame, and all that is worked out from it."""
    table = LockingTable(whole.levers, whole.rules, whole.name)
    if whole.track_plan is None:
        if whole.services:
            raise InputError("A frame with `services` needs a `track_plan`.")
        return Frame(table)
    plan = Plan(**asdict(whole.track_plan))
    check_plan(plan, table)
    services = tuple((s.label, SendTrain(s.start, s.trips, s.kind)) for s in whole.services)
    return Frame(table, plan, services)
