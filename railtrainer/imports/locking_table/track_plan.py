"""The track plan that a locking table is for, from a TOML or JSON file."""

import re
from typing import Any

from msgspec.structs import replace

from railtrainer.imports.reading.documents import read_document_with_warnings
from railtrainer.imports.reading.mapping import FileMapping
from simulators.kernel.errors import InputError, convert, one_of
from simulators.lever_frame.core import SignalBox
from simulators.lever_frame.frames import frame_for
from simulators.lever_frame.frames.plan_file import PlanFile, above_the_middle, usual_services
from simulators.lever_frame.interlocking.table import LockingTable
from simulators.lever_frame.scenario import Scenario, TrainOrder, WholeFrame
from simulators.lever_frame.track.plan_doubts import doubts_about

LARGEST_PLAN_BYTES = 10**6
EXPECTED = "A track plan is a TOML or JSON text file that has a list named `tracks`."
NO_TRAINS = (
    "The plan has no trains to send. Give it a line end with `entry = true` that leads to another "
    "line end or to a place, or list its `services`."
)


def check_plan_size(size_bytes: int) -> None:
    if size_bytes > LARGEST_PLAN_BYTES:
        raise InputError(f"A track plan can be {LARGEST_PLAN_BYTES // 10**6} MB at most.")


def read_track_plan(
    data: bytes, table: LockingTable, *, mapping: FileMapping | None = None
) -> tuple[PlanFile, list[str]]:
    """The plan, checked against its table, and warnings about the file.

    `plan_warnings` has those about the plan itself, which change when the table does.
    """
    check_plan_size(len(data))
    try:
        document, warnings = read_document_with_warnings(data, mapping=mapping)
    except InputError as error:
        raise InputError(f"{str(error).rstrip('.')}. {EXPECTED}") from None
    if isinstance(document.get("track_plan"), dict):
        if others := sorted(document.keys() - {"track_plan", "services"}):
            warnings.append(f"Only the track plan was read. Not used: {one_of(others):.200}.")
        document = {"services": document.get("services", [])} | document["track_plan"]
    written = _converted(document)
    plan = frame_for(written.with_table(table)).plan
    assert plan is not None
    written = replace(written, services=written.services or usual_services(plan))
    if "title_at" not in document:
        written = replace(written, title_at=above_the_middle(plan))
    _check_services(written.with_table(table))
    return written, warnings


def plan_warnings(whole: WholeFrame) -> list[str]:
    plan = frame_for(whole).plan
    return [*doubts_about(plan, whole), *([] if whole.services else [NO_TRAINS])] if plan else []


def _converted(document: dict[str, Any]) -> PlanFile:
    if "tracks" not in document:
        raise InputError(f"The file has no `tracks`. {EXPECTED}")
    try:
        return convert(document, PlanFile, "The track plan")
    except InputError as error:
        # People count from 1.
        text = re.sub(
            r", at `(\w+)\[(\d+)\]\.?([^`]*)`$",
            lambda at: f", in entry {int(at[2]) + 1} of `{at[1]}`" + (at[3] and f", at `{at[3]}`"),
            str(error),
        )
        raise InputError(f"{text:.400}.") from None


def _check_services(whole: WholeFrame) -> None:
    """The simulator itself says whether each train could make its trips."""
    for number, each in enumerate(whole.services, 1):
        order = TrainOrder(str(number), each.start, each.trips, each.kind)
        try:
            SignalBox(Scenario(whole, trains=(order,)), 0)
        except InputError as error:
            raise InputError(f"The track plan, service “{each.label}”: {error}") from None
