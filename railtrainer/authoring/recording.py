"""Record by demonstration: a scenario worked once becomes an exercise to edit."""

from collections.abc import Iterator
from typing import Any

import msgspec

from railtrainer.authoring.drafts import PLACEHOLDER_BRIEF
from railtrainer.exercises.catalogue import Entry
from railtrainer.runs.journal import journal_of, rows_of
from railtrainer.runs.models import Run
from simulators.grading.exercise import FORMAT, read_exercise
from simulators.grading.play import Play
from simulators.grading.variants import escape_references
from simulators.kernel.dangers import DANGER_EVENT
from simulators.kernel.errors import InputError
from simulators.kernel.events import Event, is_measure

MOST_STEPS = 60
MOST_CUES = 20
# An event this soon after an action is its effect, not a new moment to wait for.
EFFECT_MS = 3000
RECORDING_BRIEF = """\
Work the exercise once, as you want it done. Each thing that you do becomes an expected step.

Trains that you send and faults that you cause become part of the scenario, at the same times.

Then press **Finish recording**, to edit the order, the points and the time windows.
"""


def stage_from(entry: Entry, seed: int) -> dict[str, Any]:
    """The scenario of one variant of an exercise, with no rubric, to record on."""
    base = read_exercise(entry.document, seed)
    return escape_references(
        {
            "format": FORMAT,
            "id": "recording",
            "simulator": base.simulator,
            "title": f"Recording on “{base.title:.100}”",
            "brief": RECORDING_BRIEF,
            "scenario": base.scenario,
            "script": msgspec.to_builtins(base.script),
            "seed": seed if base.seed is None else base.seed,
        }
    )


def exercise_from(run: Run) -> dict[str, Any]:
    """A first draft: the steps in the order they were done, sharing 100 points."""
    stage = read_exercise(run.document, run.seed)
    play = Play(stage, run.seed)
    script = msgspec.to_builtins(stage.script)
    solution: list[dict[str, Any]] = []
    done: list[Event] = []
    action_times = [0]
    last_ms = 0
    students = {kind.__struct_config__.tag for kind in play.simulator.actions}
    for at_ms, raw in journal_of(run, rows_of(run)).actions:
        play.advance(at_ms)
        seen = len(play.events)
        if play.apply(play.read_action(raw)):
            continue
        action_times.append(at_ms)
        if raw["do"] not in students:
            script.append({"at_s": at_ms / 1000, "action": _without_nulls(raw)})
            continue
        solution.append({"wait_s": (at_ms - last_ms) / 1000, "action": _without_nulls(raw)})
        last_ms = at_ms
        effects = [event for event in play.events[seen:] if event.kind != DANGER_EVENT]
        done += [event for event in effects[:1] if not event.secret]
    play.advance(run.clock_ms)
    if not done:
        raise InputError("Nothing was done in the recording, so it has no steps.")
    if len(done) > MOST_STEPS:
        raise InputError(f"The recording has {len(done)} steps; the limit is {MOST_STEPS}.")
    solution.append({"wait_s": (run.clock_ms - last_ms) / 1000})

    cues = [
        event
        for event in play.events
        if not event.secret and not any(0 <= event.at_ms - t <= EFFECT_MS for t in action_times)
    ]
    rubric = {
        "steps": list(_steps(done, cues[:MOST_CUES])),
        "deductions": _deductions(done),
    }
    return escape_references(
        {
            "format": FORMAT,
            "simulator": stage.simulator,
            "title": "Recorded exercise",
            "brief": PLACEHOLDER_BRIEF,
            "time_limit_s": max(300, run.clock_ms // 1000 * 3),
            "seed": stage.seed,
            "scenario": stage.scenario,
            "script": script,
            "rubric": rubric,
            "solution": solution,
        }
    )


def _steps(done: list[Event], cues: list[Event]) -> Iterator[dict[str, Any]]:
    share, spare = divmod(100, len(done))
    timeline = [(event, number) for number, event in enumerate(done, 1)]
    timeline += [(event, -number) for number, event in enumerate(cues, 1)]
    for event, number in sorted(timeline, key=lambda pair: pair[0].at_ms):
        # A measured fact, such as a speed, would never be the same twice.
        facts = {
            k: v for k, v in event.facts.items() if isinstance(v, str | int) and not is_measure(k)
        }
        step = {"text": event.text.removesuffix("."), "on": {"event": event.kind, **facts}}
        if number < 0:
            yield {"id": f"cue{number}", **step}
        else:
            after = [f"step-{number - 1}"] if number > 1 else []
            yield {
                "id": f"step-{number}",
                **step,
                "points": share + (number <= spare),
                "after": after,
            }


def _deductions(done: list[Event]) -> list[dict[str, Any]]:
    kinds = sorted({event.kind for event in done})
    return [
        {
            "id": "refused",
            "text": "Tried what the equipment refused",
            "on": {"event": "refused"},
            "points": 15,
        },
        {
            "id": "needless",
            "text": "Did something needless",
            "on": {"event": kinds},
            "needless": True,
            "points": 15,
        },
    ]


def _without_nulls(action: Any) -> dict[str, Any]:
    return {name: value for name, value in action.items() if value is not None}
