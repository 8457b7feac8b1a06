"""Driving a core from a list of timed steps, as `simulate` does."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import msgspec

from simulators.kernel.core import Simulator
from simulators.kernel.errors import InputError, OutOfRangeError, convert
from simulators.kernel.events import Action, Panel, Seconds, to_ms


class StepResult(msgspec.Struct, frozen=True):
    at: float
    accepted: bool
    reason: str | None
    panel: Panel


def run_script(
    simulator: Simulator,
    scenario: Mapping[str, object],
    script: Sequence[Mapping[str, Any]],
    seed: int = 0,
) -> Iterator[StepResult]:
    """One result for each step. The whole script is checked before the first step is taken."""
    steps = list(_read_steps(simulator, script))
    core = simulator.start(scenario, seed)
    for at_s, action in steps:
        core.advance(to_ms(at_s))
        try:
            refusal = core.apply(action) if action else None
            reason = refusal.reason if refusal else None
        except OutOfRangeError as error:
            reason = str(error)
        yield StepResult(at_s, reason is None, reason, core.panel())


def _read_steps(
    simulator: Simulator, script: Sequence[Mapping[str, Any]]
) -> Iterator[tuple[float, Action | None]]:
    latest_s = 0.0
    for number, step in enumerate(script, 1):
        try:
            if "at" not in step:
                raise InputError("it has no `at`, its time in seconds.")
            at_s: float = convert(step["at"], Seconds, "`at`")
            if at_s < latest_s:
                raise InputError(f"{at_s:g} s is earlier than the step before, at {latest_s:g} s.")
            latest_s = at_s
            rest = {key: value for key, value in step.items() if key != "at"}
            if rest and "do" not in rest:
                raise InputError(f"it has `{next(iter(rest))}` but no `do`.")
            yield step["at"], simulator.read_action(rest) if rest else None
        except InputError as error:
            raise InputError(f"Step {number} of the script: {error}") from None
