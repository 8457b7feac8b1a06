"""What must hold of the marks of every built-in exercise."""

from statistics import fmean

import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.attacks.working import work_by
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.trial import try_exercise
from simulators.registry import SIMULATORS
from tests.marking import ModelRun, released_exercises

GRADED = catalogue().graded()
every_exercise = pytest.mark.parametrize("entry", GRADED, ids=lambda entry: entry.id)


@pytest.mark.slow
@every_exercise
def test_the_trial_has_no_finding_and_no_advice(entry):
    trial = try_exercise(entry.document)
    assert (trial.findings, [each.text for each in trial.advice]) == ([], [])
    assert (trial.model_full_marks, trial.copies) == (200, 200)
    assert (trial.copy_passes > 20) == entry.is_same_for_everyone


def test_at_least_40_exercises_and_6_of_each_simulator_cannot_be_copied():
    varied = [entry.simulator for entry in GRADED if not entry.is_same_for_everyone]
    assert len(varied) >= 40
    assert min(map(varied.count, SIMULATORS)) >= 6


@pytest.mark.parametrize("pick", [max, min])
def test_choosing_by_length_does_little_better_than_chance(pick):
    rubrics = (read_exercise(e.document, seed).rubric for e in GRADED for seed in range(40))
    questions = [each for rubric in rubrics for each in rubric.questions if each.choices]
    chance = fmean(1 / len(each.choices) for each in questions)
    assert fmean(pick(each.choices, key=len) == each.answer for each in questions) <= chance + 0.1


@every_exercise
@pytest.mark.parametrize("seed", range(3))
def test_a_hand_in_is_invited_exactly_when_it_would_earn_full_marks(entry, seed):
    exercise = read_exercise(entry.document, seed)
    model = work_by(exercise, seed, exercise.solution)
    play, actions = Play(exercise, seed), list(model.journal)
    for at_ms in sorted({event.at_ms for event in model.play.events}):
        play.replay([each for each in actions if each[0] <= at_ms], at_ms)
        actions = [each for each in actions if each[0] > at_ms]
        result = play.result()
        assert play.is_complete() == (result.passed and result.score == 100), at_ms
    assert model.play.is_complete()


@pytest.mark.parametrize("name", [entry.id for entry in GRADED if entry.id in released_exercises()])
def test_the_model_of_a_released_exercise_still_earns_full_marks(name):
    assert all(ModelRun(name, seed, released=True).model.has_full_marks for seed in range(10))


@pytest.mark.parametrize("simulator", SIMULATORS.values(), ids=lambda each: each.name)
def test_each_danger_has_its_own_name_and_a_sentence_for_its_risk(simulator):
    names = [danger.name for danger in simulator.dangers]
    assert len(set(names)) == len(names) > 0
    assert all(
        danger.risk.endswith(".") and danger.act[0].isupper() for danger in simulator.dangers
    )
