"""The built-in frames, and the frame that a scenario asks for."""

from dataclasses import replace

from simulators.kernel.errors import InputError, one_of
from simulators.lever_frame.frames import examples, junctions, shunt_neck, station
from simulators.lever_frame.frames.frame import Frame
from simulators.lever_frame.table import LockingTable

__all__ = ["FRAMES", "Frame", "frame_for"]

FRAMES = {
    "shunt-neck": shunt_neck.SHUNT_NECK,
    "shunt-neck-model": shunt_neck.SHUNT_NECK_MODEL,
    "mutual-locking": examples.MUTUAL_LOCKING,
    "exclusion": examples.EXCLUSION,
    "conditional-locking": examples.CONDITIONAL_LOCKING,
    "flat-crossing": examples.FLAT_CROSSING,
    "junction": junctions.JUNCTION,
    "fenwick-junction": junctions.FENWICK_JUNCTION,
    "marlbrook": station.MARLBROOK,
}


def frame_for(given: str | LockingTable, plan: str | None = None) -> Frame:
    """A built-in frame or a table. `plan` names a built-in frame whose track plan it is to have."""
    frame = Frame(given) if isinstance(given, LockingTable) else _built_in(given)
    if not plan:
        return frame
    model = _built_in(plan)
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


def _built_in(name: str) -> Frame:
    if name not in FRAMES:
        raise InputError(f"There is no built-in frame {name!r:.80}. They are: {one_of(FRAMES)}.")
    return FRAMES[name]
