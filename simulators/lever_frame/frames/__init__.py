"""The built-in frames, and the frame that a scenario asks for."""

from dataclasses import replace
from typing import Any

from simulators.kernel.errors import InputError, one_of
from simulators.lever_frame.frames import examples, junctions, shunt_neck, station, yard
from simulators.lever_frame.frames.definition import as_data, frame_from
from simulators.lever_frame.frames.frame import Frame
from simulators.lever_frame.interlocking.table import LockingTable
from simulators.lever_frame.scenario import WholeFrame

__all__ = ["FRAMES", "Frame", "define", "frame_for"]

FRAMES = {
    "shunt-neck": shunt_neck.SHUNT_NECK,
    "shunt-neck-model": shunt_neck.SHUNT_NECK_MODEL,
    "hollin-yard": yard.HOLLIN_YARD,
    "mutual-locking": examples.MUTUAL_LOCKING,
    "exclusion": examples.EXCLUSION,
    "conditional-locking": examples.CONDITIONAL_LOCKING,
    "flat-crossing": examples.FLAT_CROSSING,
    "junction": junctions.JUNCTION,
    "fenwick-junction": junctions.FENWICK_JUNCTION,
    "marlbrook": station.MARLBROOK,
}


def define(name: str) -> dict[str, Any]:
    """A built-in frame as plain data, which a scenario takes in place of its name."""
    return as_data(_built_in(name))


def frame_for(given: str | LockingTable, plan: str | WholeFrame | None = None) -> Frame:
    """A built-in frame, a table or a whole frame. It takes the track plan of `plan`, if given."""
    frame = _frame(given)
    if not plan:
        return frame
    model = _frame(plan)
    if model.plan is None:
        raise InputError("The frame given as `plan` has no `track_plan`.")
    types = {lever.number: lever.type for lever in frame.table.levers}
    for lever in model.table.levers:
        found = types.pop(lever.number, "spare")
        if found != lever.type:
            raise InputError(
                f"On the plan of {model.table.name}, lever {lever.number} must be of the type "
                f"{lever.type} ({lever.description})."
            )
    for number, kind in types.items():
        if kind != "spare":
            raise InputError(
                f"Lever {number} works nothing on the plan of {model.table.name}. Make it spare."
            )
    return replace(model, table=frame.table)


def _frame(given: str | LockingTable) -> Frame:
    if isinstance(given, str):
        return _built_in(given)
    return frame_from(given) if isinstance(given, WholeFrame) else Frame(given)


def _built_in(name: str) -> Frame:
    if name not in FRAMES:
        raise InputError(f"There is no built-in frame {name!r:.80}. They are: {one_of(FRAMES)}.")
    return FRAMES[name]
