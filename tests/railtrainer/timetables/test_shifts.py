import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railtrainer.timetables.shifts import graded_shift
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.solution import solve
from simulators.grading.trial import try_exercise
from simulators.kernel.errors import InputError
from simulators.station.timetable import TIMETABLES, Train, in_order
from tests.simulators.station.driving import timetables


def shift(trains, disrupted=False):
    return graded_shift(title="Shift", name="${x}", trains=trains, disrupted=disrupted)


@settings(max_examples=60)
@given(timetables(), st.booleans())
def test_any_timetable_gives_a_shift_that_its_model_solution_passes(trains, disrupted):
    document = shift(in_order(Train(**each) for each in trains), disrupted)
    for seed in range(6 if disrupted else 1):
        result = solve(read_exercise(document, seed), seed)[0].result()
        assert (result.score, result.passed) == (100, True)


@pytest.mark.parametrize("disrupted", [False, True])
@pytest.mark.parametrize("size", [1, 2, 3])
def test_even_the_smallest_shifts_pass_the_trial(size, disrupted):
    assert try_exercise(shift(TIMETABLES["table-1"][:size], disrupted)).findings == []


def test_dawdling_costs_marks():
    exercise = read_exercise(shift(TIMETABLES["table-1"]), 0)
    moves = solve(exercise, 0)[1]
    play = Play(exercise, 0)
    journal = [(move.at_ms, move.action) for move in moves if move.action]
    journal[-1] = (journal[-1][0] + 180_000, journal[-1][1])
    play.replay(journal, play.limit_ms)
    assert play.result().score == 94


def test_signalling_into_an_occupied_platform_fails_the_shift():
    trains = [Train("a", "up", "1", "10:00", 600), Train("b", "down", "1", "10:01", 60)]
    play = Play(read_exercise(shift(trains), 0), 0)
    play.replay([(100_000, {"do": "accept", "train": number}) for number in "ab"], 101_000)
    assert "safety-critical" in play.result().verdict


def test_a_shift_has_limits():
    with pytest.raises(InputError, match="at most 60 trains"):
        shift([Train(f"{n}", "up", "1", "10:00", 0) for n in range(61)])
    with pytest.raises(InputError, match="within 4 hours"):
        shift([Train("a", "up", "1", "10:00", 0), Train("b", "up", "1", "14:01", 0)])
