"""Proving a table and planning its drills, each in a capped process. It needs no Django."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import msgspec

from railtrainer.jobs.control import current_job
from railtrainer.jobs.isolation import OverCapError, run_isolated, try_isolated
from simulators.lever_frame.interlocking.table import LockingTable
from simulators.lever_frame.proof.planner import PlannedTask, plan_tasks
from simulators.lever_frame.proof.survey import Proof, prove

T = TypeVar("T")

PROOF_S = 30
PROOF_MB = 600


class Analysis(msgspec.Struct):
    """Each half is there, or else the reason why it was stopped is."""

    proof: Proof | None = None
    proof_stopped: str = ""
    tasks: list[PlannedTask] = []
    tasks_stopped: str = ""


def capped(work: Callable[..., T], *arguments: Any) -> T:
    """Raises OverCapError, saying which cap, if the work passes one."""
    job = partial(within_nodes, work, *arguments)
    return run_isolated(job, seconds=PROOF_S, megabytes=PROOF_MB)


def try_capped(work: Callable[..., T], *arguments: Any) -> tuple[T | None, str]:
    """As `capped`, but it gives either the result or a sentence about why there is none."""
    job = partial(within_nodes, work, *arguments)
    return try_isolated(job, seconds=PROOF_S, megabytes=PROOF_MB)


def within_nodes(work: Callable[..., T], *arguments: Any) -> T:
    try:
        return work(*arguments)
    except MemoryError:
        raise OverCapError(
            "It was stopped, because the table has too many combinations to check."
        ) from None


def analyse(table: LockingTable, plan: str | None) -> Analysis:
    proof, proof_stopped = try_capped(prove, table, plan)
    current_job().report(1, 2)
    tasks, tasks_stopped = try_capped(plan_tasks, table)
    return Analysis(proof, proof_stopped, tasks or [], tasks_stopped)
