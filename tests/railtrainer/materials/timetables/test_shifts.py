import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railtrainer.materials.timetables.shifts import graded_shift
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.solution import solve
from simulators.grading.trial import try_exercise
from simulators.kernel.errors import InputError
from simulators.station.trains.timetable import TIMETABLES, Train, in_order
from tests.marking import ModelRun, dangers_in, lost_in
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


@pytest.mark.slow
@pytest.mark.parametrize("disrupted", [False, True])
@pytest.mark.parametrize("size", [1, 2, 3])
def test_even_the_smallest_shifts_pass_the_trial(size, disrupted):
    trial = try_exercise(shift(TIMETABLES["table-1"][:size], disrupted))
    assert (trial.findings, trial.advice) == ([], [])


@pytest.mark.parametrize("size", [2, 4])
def test_a_missed_train_must_be_counted_out_only_if_another_needs_its_line(size):
    document, worked = shift(TIMETABLES["table-1"][:size], disrupted=True), 0
    for seed in range(8):
        run = ModelRun(document, seed)
        for line in run.exercise.solution:
            if line.action and line.action["do"] == "sensor":
                worked += 1
                without = ModelRun(document, seed).drop(line.action).worked()
                assert without.has_full_marks == line.optional
    assert worked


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
    play.replay(
        [(at_ms, {"do": "accept", "train": n}) for at_ms, n in ((100_000, "a"), (190_000, "b"))],
        191_000,
    )
    assert dangers_in(play.result()) == {"into_occupied_platform"}


@pytest.mark.parametrize(("by_s", "passes"), [(120, True), (180, False)])
def test_holding_a_train_for_three_minutes_misses_the_point(by_s, passes):
    run = ModelRun(shift(TIMETABLES["table-1"])).delay({"do": "depart", "train": "150up"}, by_s)
    assert run.result().passed is passes


def test_stopping_a_non_stop_train_misses_the_point_and_is_charged_once():
    run = ModelRun(shift(TIMETABLES["table-1"]))
    in_s = run.moment_s(event="train_in", train="145dw")
    result = run.move({"do": "depart", "train": "145dw"}, in_s + 90).result()
    assert (result.passed, lost_in(result)) == (False, ["halted"])


def test_a_non_stop_train_that_the_timetable_stops_costs_nothing():
    trains = [Train("a", "up", "1", "10:00", 600), Train("b", "up", "1", "10:02", 0)]
    run = ModelRun(shift(trains))
    assert any(event.facts.get("halted") for event in run.model.play.events)
    assert run.worked().has_full_marks


def test_putting_a_signal_back_for_nothing_when_its_train_cannot_stop_fails_the_shift():
    run = ModelRun(shift(TIMETABLES["table-1"][:1]))
    at_s = run.moment_s(event="train_at_sensor") + 12
    result = run.add({"do": "hold", "train": "145dw"}, at_s).result()
    assert dangers_in(result) == {"signal_snatched"}


@pytest.mark.parametrize("disrupted", [False, True])
def test_a_shift_keeps_its_method_from_its_brief_and_says_that_it_can_be_copied(disrupted):
    exercise = read_exercise(shift(TIMETABLES["table-1"], disrupted), 0)
    assert "Accept" in exercise.method
    assert "Accept" not in exercise.brief
    assert exercise.same_for_everyone


def test_a_shift_has_limits():
    with pytest.raises(InputError, match="at most 60 trains"):
        shift([Train(f"{n}", "up", "1", "10:00", 0) for n in range(61)])
    with pytest.raises(InputError, match="within 4 hours"):
        shift([Train("a", "up", "1", "10:00", 0), Train("b", "up", "1", "14:01", 0)])
