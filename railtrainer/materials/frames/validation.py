"""`validate frame`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import msgspec

from railtrainer.imports.locking_table.reader import read_locking_table
from railtrainer.imports.locking_table.track_plan import plan_warnings, read_track_plan
from railtrainer.imports.reading.paths import read_file
from railtrainer.imports.reading.report import Report, mapping_of
from railtrainer.jobs.isolation import OverCapError
from railtrainer.materials.frames.analysis import capped
from simulators.kernel.errors import InputError, one_of
from simulators.kernel.words import counted
from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.interlocking.strokes import strokes_text
from simulators.lever_frame.interlocking.table import LockingTable
from simulators.lever_frame.proof.survey import Proof, prove
from simulators.lever_frame.scenario import WholeFrame

SAFETY = {
    True: "Safe: its track plan has no accident that the locking allows.",
    False: "Unsafe.",
    None: "It has no track plan, so its safety was not checked.",
}


def frame_report(name: str, options: Mapping[str, Any]) -> Report:
    """Prove a file, or the built-in frame of that name. `--plan` is a file or a built-in frame."""
    plan = options.get("plan") or (name if name in FRAMES else None)
    if name in FRAMES:
        table, warnings = FRAMES[name].table, list[str]()
    else:
        table, warnings = read_locking_table(read_file(Path(name)), mapping=mapping_of(options))
    about_plan: list[str] = []
    if plan and plan not in FRAMES:
        whole, noted = _with_plan_file(table, plan)
        table, plan, warnings = whole, None, [*warnings, *noted]
        about_plan = [f"Train: {service.label}" for service in whole.services]
    try:
        proof = capped(prove, table, plan)
    except OverCapError as error:
        unknown = dict.fromkeys(Proof.__struct_fields__)
        data = unknown | {"levers": len(table.levers), "stopped": str(error)}
        lines = [f"{counted(len(table.levers), 'lever')}. Nothing was proved. {error}"]
    else:
        data, lines = msgspec.to_builtins(proof) | {"stopped": None}, _lines(proof)
    lines += [*about_plan, *(f"Warning: {warning}" for warning in warnings)]
    return Report(data | {"warnings": warnings}, lines)


def _with_plan_file(table: LockingTable, name: str) -> tuple[WholeFrame, list[str]]:
    try:
        data = read_file(Path(name))
    except InputError as error:
        raise InputError(
            f"--plan {name:.200}: {error} Give a track plan's file, or one of these built-in "
            f"frames: {one_of(FRAMES)}."
        ) from None
    try:
        plan, warnings = read_track_plan(data, table)
    except InputError as error:
        raise InputError(f"--plan {name}: {error}") from None
    whole = plan.with_table(table)
    return whole, [*warnings, *plan_warnings(whole)]


def _lines(proof: Proof) -> list[str]:
    return [
        f"{counted(proof.levers, 'lever')}, {counted(proof.locks, 'lock')}.",
        f"Reachable states: {proof.reachable_states:,}",
        f"Levers that can never move: {one_of(proof.dead_levers)}",
        f"Pairs that can never be reversed together: {len(proof.never_together):,}",
        *(f"Redundant: {rule}" for rule in proof.redundant_rules),
        SAFETY[proof.safe],
        *(f"{each.text} To see it: {strokes_text(each.strokes)}." for each in proof.findings),
    ]
