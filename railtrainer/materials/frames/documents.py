"""Exercise documents made from a user's frame: free play, a recording, a sequence and drills."""

from collections.abc import Sequence
from itertools import pairwise
from math import prod
from typing import Any

from railtrainer.authoring.recording import RECORDING_BRIEF
from railtrainer.materials.frames.models import OWN_PLAN, OwnFrame
from simulators.grading.exercise import FORMAT
from simulators.grading.variants import escape_references
from simulators.lever_frame.frames import frame_for
from simulators.lever_frame.frames.definition import as_data
from simulators.lever_frame.interlocking.strokes import stroke_actions, strokes_text
from simulators.lever_frame.interlocking.table import LockingTable
from simulators.lever_frame.proof.planner import PlannedTask
from simulators.lever_frame.tasks.drill import task_text

Document = dict[str, Any]

GRADES = ("Easy", "Middling", "Hard")
MOST_CHOICES = 12
SECONDS_A_STROKE = 20
# With fewer variants than this, a classmate too often has the same tasks.
FEWEST_VARIANTS = 20
# A mixed drill with fewer strokes than this could be passed by luck, so it goes round twice.
FEWEST_STROKES = 8
DRILL_RULES = """
After each task, put the whole frame back to normal.

Any correct order earns full marks, and so does any route that the task leaves open. You lose marks
for trying a locked lever, and for strokes that the task does not need.
"""
DRILL_METHOD = """\
Read the lever's row in the locking table. Set the points that it needs first. Then pull its other
releases, each after its own. To put the frame back, start with the lever that you pulled last.
"""
DRILL_TESTS = "Whether you can work out from a locking table which levers a task needs, and when."


def free_play(frame: OwnFrame) -> Document:
    trains = (
        "Send trains from **Trains**."
        if frame.plan
        else "It has no track plan, so it has no trains."
    )
    return _document(frame, "own-frame", frame.name, f"Nothing is marked. Try any lever. {trains}")


def recording(frame: OwnFrame) -> Document:
    return _document(frame, "recording", f"Recording on “{frame.name:.100}”", RECORDING_BRIEF)


def sequence(frame: OwnFrame, text: str, strokes: Sequence[int]) -> Document:
    brief = f"{text}\n\nPress **Play the sequence** to watch it, or work the levers yourself."
    document = _document(frame, "own-frame-sequence", frame.name, brief)
    document["scenario"]["sequence"] = list(strokes)
    return document


def graded(tasks: Sequence[PlannedTask]) -> list[list[PlannedTask]]:
    """The tasks in three grades, by their number of strokes. With too few, a grade repeats."""
    lengths = sorted({len(task.out) for task in tasks})
    bounds = [len(lengths) * n // 3 for n in range(4)]
    bands = [lengths[low : max(high, low + 1)] for low, high in pairwise(bounds)]
    return [[task for task in tasks if len(task.out) in band] for band in bands]


def drill(frame: OwnFrame, pools: Sequence[Sequence[PlannedTask]]) -> Document:
    """One task from each pool, chosen by the run's seed."""
    pools = [pool[:: -(-len(pool) // MOST_CHOICES)] for pool in pools]
    shortest = sum(min(len(task.out + task.back) for task in pool) for pool in pools)
    if len(pools) > 1 and shortest < FEWEST_STROKES:
        pools = [*pools, *pools]
    numbers = range(1, len(pools) + 1)
    tasks = "\n".join(f"{n}. **${{task{n}.text}}.**" for n in numbers)
    document = _document(frame, "own-frame-drill", f"Drill: {frame.name}"[:120], "")
    document["scenario"]["tasks"] = [{"levers": f"${{task{n}.levers}}"} for n in numbers]
    strokes = sum(max(len(task.out + task.back) for task in pool) for pool in pools)
    return document | {
        "summary": "Set each task from the locking table, then put the frame back.",
        "brief": f"{tasks}\n{DRILL_RULES}",
        "method": DRILL_METHOD,
        "same_for_everyone": prod(map(len, pools)) < FEWEST_VARIANTS,
        "time_limit_s": 120 + SECONDS_A_STROKE * strokes,
        "vary": {
            f"task{n}": [_choice(frame.table, task) for task in pool]
            for n, pool in enumerate(pools, 1)
        },
        "rubric": _rubric(numbers),
        "solution": [
            line
            for n, pool in enumerate(pools, 1)
            for task in pool
            for line in _model_solution(frame.table, n, task)
        ],
    }


def _document(frame: OwnFrame, name: str, title: str, brief: str) -> Document:
    scenario = {
        "frame": as_data(frame_for(frame.whole)) if frame.plan == OWN_PLAN else frame.content
    }
    if frame.built_in_plan:
        scenario["plan"] = frame.built_in_plan
    return escape_references(
        {
            "format": FORMAT,
            "id": name,
            "simulator": "lever_frame",
            "title": title,
            "brief": brief,
            "scenario": scenario,
        }
    )


def _choice(table: LockingTable, task: PlannedTask) -> Document:
    return {
        "text": task_text(table, task.levers),
        "levers": list(task.levers),
        "out": strokes_text(task.out),
        "back": strokes_text(task.back, task.out),
        "detours": task.detours,
    }


def _model_solution(table: LockingTable, number: int, task: PlannedTask) -> list[Document]:
    text = task_text(table, task.levers)
    said = {0: f"{text}: {strokes_text(task.out)}.", len(task.out): "Now put the frame back."}
    return [
        {
            "only": {f"task{number}.text": text},
            "action": {"do": do, "lever": lever},
            "say": said.get(index, ""),
        }
        for index, (lever, do) in enumerate(stroke_actions(task.out + task.back))
    ]


def _rubric(numbers: range) -> Document:
    steps: list[Document] = []
    # In proportion, so that a slip costs the same share of a short drill as of a long one.
    slip = 8 * len(numbers)
    deductions: list[Document] = [
        {
            "id": "locked",
            "text": "Tried a locked lever",
            "on": {"event": "refused", "rule": "locked"},
            "points": slip,
        },
        {
            "id": "false-alarm",
            "text": "Called the technician to healthy equipment",
            "on": {"event": "fault_reported", "correct": False},
            "points": slip,
        },
    ]
    for n in numbers:
        steps += [
            {
                "id": f"set-{n}",
                "text": f"${{task{n}.text}}",
                "on": {"event": "task_set", "task": n},
                "points": 60,
                "hint": f"One way, from the frame normal: ${{task{n}.out}}.",
            },
            {
                "id": f"back-{n}",
                "text": f"Put the frame back after task {n}",
                "on": {"event": "task_put_back", "task": n},
                "points": 40,
                "hint": f"Undo the task from its end. After the model way: ${{task{n}.back}}.",
            },
        ]
        deductions.append(
            {
                "id": f"needless-{n}",
                "text": f"Made needless strokes in task {n}",
                "on": {"event": ["task_set", "task_put_back"], "task": n},
                "per": "needless",
                "free": f"${{task{n}.detours}}",
                "points": slip,
            }
        )
    finished = {"id": "finished", "text": "Every task is done", "state": {"tasks_left": 0}}
    return {
        "tests": DRILL_TESTS,
        "pass_mark": 85,
        "ends_after": steps[-1]["id"],
        "steps": steps,
        "deductions": deductions,
        "goals": [finished],
    }
