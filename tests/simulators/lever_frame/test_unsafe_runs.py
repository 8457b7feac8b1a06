"""No run that an independent judge calls dangerous passes, though its rubric lists no danger."""

import random
from functools import cache

import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.solution import solve
from simulators.grading.variants import variant
from tests.marking import released_exercises
from tests.simulators.lever_frame.judge import why_dangerous

pytestmark = pytest.mark.slow

NAMES = (
    "shunt",
    "through-train-and-shunt",
    "points-failure",
    "flat-crossing",
    "conditional",
    "facing-point-lock",
    "overtaking",
)
ANYTHING_PASSES = {"steps": [{"id": "a", "text": "A", "state": {"beeps": {"min": 0}}, "points": 1}]}


def disturbed(play, model, chance):
    """Follow the model, and for a short while move levers that the locking leaves free."""
    start_ms = chance.randrange(model[-1][0])
    stray = [(start_ms + 1500 * n, None) for n in range(chance.randint(1, 6))]
    for at_ms, action in sorted(model + stray, key=lambda each: each[0]):
        if at_ms > start_ms + 60_000:
            break
        play.advance(at_ms)
        play.apply(play.read_action(action) if action else free_stroke(play, chance))


def at_random(play, model, chance):
    for _ in range(40):
        play.advance(play.now_ms + chance.choice([300, 2000, 9000]))
        play.apply(free_stroke(play, chance))


def free_stroke(play, chance):
    levers = play.core.levers
    free = [each for each in play.core.controls() if not levers.obstacles(each.lever)]
    # Putting levers back is what frees the locking in front of a train.
    return chance.choices(free, [6 if each.name == "replace" else 1 for each in free])[0]


def runs(seeds, each_seed, allowed=()):
    for name in (f"lever-frame-{name}" for name in NAMES):
        for document in (released_exercises()[name], catalogue().exercises[name].document):
            for seed in range(seeds):
                _, moves = solve(read_exercise(document, seed), seed)
                model = [(m.at_ms, m.action) for m in moves if m.action and "lever" in m.action]
                bare = variant(document, seed) | {"solution": [], "other_solutions": []}
                bare["rubric"] = ANYTHING_PASSES | {"allow_dangers": list(allowed)}
                exercise = read_exercise(bare, seed)
                for number in range(each_seed):
                    play, chance = Play(exercise, seed), random.Random(f"{name} {seed} {number}")
                    (disturbed if number % 4 else at_random)(play, model, chance)
                    yield play, why_dangerous(exercise.scenario["frame"], play.events)


@cache
def judged(allowed=()):
    return [(play.result().passed, why) for play, why in runs(2, 16, allowed)]


def test_no_dangerous_run_passes():
    assert [why for passed, why in judged() if why and passed] == []


def test_the_judge_finds_dangerous_runs_of_every_sort_and_safe_runs_that_pass():
    kinds = [why.kind for _, why in judged() if why]
    assert len(kinds) > 100
    assert {"lever_moved", "signal_changed", "signal_taken_away", "cleared_onto_train"} <= {*kinds}
    assert sum(passed for passed, _ in judged()) > 100


@pytest.mark.parametrize("danger", ["points_moved", "signal_taken_away"])
def test_the_judge_notices_when_a_danger_is_switched_off(danger):
    assert any(why and play.result().passed for play, why in runs(2, 16, [danger]))
