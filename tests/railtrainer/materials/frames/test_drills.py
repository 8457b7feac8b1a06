from itertools import permutations

import msgspec
import pytest
from hypothesis import given, settings

from railtrainer.materials.frames import documents
from railtrainer.materials.frames.models import OwnFrame
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.solution import solve
from simulators.grading.trial import try_exercise
from simulators.lever_frame.actions import Pull, Replace
from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.interlocking.table import Lever, LockingTable
from simulators.lever_frame.proof.planner import plan_tasks
from tests.simulators.lever_frame.brute_force import tables


def own(table):
    return OwnFrame(name="Sample ${box}", content=msgspec.to_builtins(table))


@pytest.fixture(scope="module")
def score():
    """The score for working the task "clear signal 6", where a minus puts a lever back."""
    table = FRAMES["marlbrook"].table
    task = next(task for task in plan_tasks(table) if task.levers == (6,))
    exercise = read_exercise(documents.drill(own(table), [[task]]), 0)

    def score(*strokes):
        play = Play(exercise, 0)
        for lever in strokes:
            play.apply(Pull(lever) if lever > 0 else Replace(-lever))
        return play.result().score

    return score


def test_any_correct_order_earns_full_marks(score):
    orders = [order for order in permutations((12, 13, 14)) if order.index(13) < order.index(12)]
    for out in orders:
        for back in orders:
            assert score(*out, 6, -6, *(-n for n in reversed(back))) == 100


def test_so_does_another_route_that_the_task_leaves_open(score):
    assert score(15, 13, 12, 14, 6, -6, -14, -12, -13, -15) == 100


def test_locked_levers_and_needless_strokes_cost_marks(score):
    assert score(6, 13, 12, 14, 6, -6, -14, -12, -13) == 92
    assert score(7, 13, 12, 14, 6, -6, -14, -12, -13, -7) == 92
    assert score(12, -12, 13, 12, 14, 6, -6, -14, -12, -13) == 84
    assert score(13, 12, 14, 6) == 60


@settings(max_examples=60)
@given(tables)
def test_the_model_solution_of_every_task_on_any_table_earns_full_marks(table):
    for task in plan_tasks(table):
        play, _ = solve(read_exercise(documents.drill(own(table), [[task]]), 0), 0)
        assert (play.result().score, play.ending) == (100, "completed")


@pytest.mark.parametrize(
    "table",
    [
        LockingTable((Lever(1, "signal"), Lever(2, "signal")), (), "No locking"),
        *(FRAMES[name].table for name in ("exclusion", "mutual-locking", "marlbrook")),
    ],
    ids=lambda table: table.name,
)
@pytest.mark.slow
def test_a_mixed_drill_passes_the_trial(table):
    document = documents.drill(own(table), documents.graded(plan_tasks(table)))
    trial = try_exercise(document, 100)
    assert (trial.findings, trial.advice) == ([], [])
    assert read_exercise(document, 0).title == "Drill: Sample ${box}"
