"""No run that an independent judge calls dangerous can pass, though no rubric lists a danger."""

import random

import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.axle_counter.core import CONTROLS
from simulators.axle_counter.dangers import DANGERS
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.solution import solve
from simulators.kernel.core import plain
from tests.marking import dangers_in
from tests.simulators.axle_counter.judge import Judge

pytestmark = pytest.mark.slow

SEEDS, RUNS_A_SEED = 6, 24
# Every run earns this, so only a danger can fail one.
LENIENT = {"steps": [{"id": "there", "text": "Attend", "state": {"resets": 0}, "points": 1}]}
PRESSES = [
    *map(plain, CONTROLS),
    *({"do": "adjust", "end": end, "lower_v": 0.45} for end in "ab"),
    {"do": "report", "fault": "one_byte_counter"},
]


def disturbed(model, end_ms, chance):
    actions = list(model)
    for _ in range(chance.randint(1, 2)):
        place = chance.randrange(len(actions))
        at_ms, action = actions[place]
        match chance.choice(["drop", "move", "hurry", "add", "add pair"]):
            case "drop":
                actions[place] = (end_ms * 9, action)
            case "move":
                actions[place] = (chance.randrange(end_ms), action)
            case "hurry":
                actions[place:] = [(max(ms - 15_000, 0), each) for ms, each in actions[place:]]
            case "add":
                actions.append((chance.randrange(end_ms), chance.choice(PRESSES + [action] * 9)))
            case "add pair":
                actions += [(at_ms, {"do": "ask_cooperation"}), (at_ms + 6000, {"do": "reset"})]
    return actions


def at_random(model, end_ms, chance):
    presses = PRESSES + [action for _, action in model] * 4
    return [
        (chance.randrange(end_ms), chance.choice(presses)) for _ in range(chance.randint(3, 15))
    ]


def judged(exercise, actions, end_ms):
    play = Play(exercise, 0)
    judge = Judge(play.core.panel())
    play.replay(sorted((a for a in actions if a[0] <= end_ms), key=lambda a: a[0]), end_ms)
    for event in play.events:
        judge.read(event)
    return judge.finish(play.core.panel()), play.result()


@pytest.fixture(scope="module")
def runs():
    """The judge's findings and the marker's result, for each run."""
    chance, found = random.Random(0), []
    for entry in catalogue().graded():
        for seed in range(SEEDS) if entry.simulator == "axle_counter" else ():
            play, moves = solve(read_exercise(entry.document, seed), seed)
            model = [(m.at_ms, m.action) for m in moves if m.action and m.action["do"] != "answer"]
            bare = {"rubric": LENIENT, "solution": [], "other_solutions": []}
            exercise = read_exercise(entry.document | bare, seed)
            assert judged(exercise, model, play.now_ms)[0] == set()
            for number in range(RUNS_A_SEED):
                actions = (disturbed if number % 4 else at_random)(model, play.now_ms, chance)
                end_ms = chance.choice([play.now_ms + 60_000] * 3 + [chance.randrange(play.now_ms)])
                found.append(judged(exercise, actions, end_ms))
    return found


def test_no_run_that_the_judge_calls_dangerous_passes(runs):
    dangerous = [(faults, result) for faults, result in runs if faults]
    assert len(dangerous) > 200
    assert [faults for faults, result in dangerous if result.passed] == []


def test_most_runs_that_the_judge_calls_safe_pass(runs):
    safe = [result.passed for faults, result in runs if not faults]
    assert sum(safe) > 0.95 * len(safe) > 200


@pytest.mark.parametrize("danger", [each.name for each in DANGERS])
def test_without_any_one_danger_a_dangerous_run_would_pass(runs, danger):
    assert any(faults and dangers_in(result) == {danger} for faults, result in runs)
