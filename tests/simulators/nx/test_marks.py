"""Unsafe work fails, right work gets full marks, and a run that misses the point does not pass."""

import re

import pytest
from msgspec.structs import replace

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.nx.equipment.code_line.code import chart_of, word_for
from simulators.nx.track.plan import plan_of
from tests.marking import ModelRun, dangers_in, lost_in, released_exercises

RELEASED = [name for name in released_exercises() if name.startswith("nx-")]
TRACK = "nx-failed-track-circuit"


def first_run(name, is_wanted):
    document = catalogue().exercises[name].document
    return ModelRun(name, next(s for s in range(200) if is_wanted(read_exercise(document, s))))


def with_wagon():
    return first_run(TRACK, lambda exercise: exercise.scenario["wagons"])


def with_failed_circuit():
    return first_run(TRACK, lambda exercise: exercise.scenario["faults"])


def first_action(run, do):
    return next(action for _, action in run.actions if action["do"] == do)


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_model_still_scores_100_and_raises_no_danger(name):
    for seed in range(4):
        model = ModelRun(name, seed, released=True).model
        assert model.has_full_marks
        assert model.play.dangers() == []


def test_turning_the_key_under_the_maintainer_fails_the_released_exercise():
    run = ModelRun("nx-failed-switch", released=True)
    run.add({"do": "collar", "switch": "1", "on": False}, 26)
    run.add({"do": "key", "switch": "1", "position": "reversed"}, 50)
    run.add({"do": "key", "switch": "1", "position": "normal"}, 60)
    result = run.add({"do": "collar", "switch": "1"}, 62).result()
    assert not result.passed
    assert dangers_in(result) == {"maintainer_unprotected", "switch_moved_on_maintainer"}


def test_moving_the_maintainers_switch_by_a_word_fails_the_released_exercise():
    run = ModelRun("nx-failed-switch", released=True)
    run.add({"do": "send_word", "word": "00001 01000000000"}, 50)
    assert dangers_in(run.result()) == {"switch_moved_on_maintainer"}


def test_leaving_out_the_collar_fails_the_released_exercise():
    result = ModelRun("nx-failed-switch", released=True).drop({"do": "collar"}).result()
    assert dangers_in(result) == {"maintainer_unprotected"}


@pytest.mark.parametrize("late_s", [1, 15])
def test_collaring_just_after_calling_the_maintainer_gets_full_marks(late_s):
    run = ModelRun("nx-failed-switch")
    assert run.move({"do": "collar"}, run.moment_s(do="report") + late_s).worked().has_full_marks


def test_a_key_left_turned_after_the_repair_costs_its_own_points_only():
    run = ModelRun("nx-failed-switch")
    needed = run.exercise.scenario["faults"][0]["position"]
    result = run.change({"position": "centre"}, {"position": needed}).result()
    assert (result.passed, result.score, lost_in(result)) == (True, 95, ["tidy"])


def test_leaving_the_other_train_until_long_after_the_repair_fails():
    run = ModelRun("nx-failed-switch")
    entrance, exit_ = (action for _, action in run.actions[2:4])
    worked = run.move(entrance, 280).move(exit_, 281, after_s=5).worked()
    assert not worked.result.passed
    assert lost_in(worked.play.marked()) == ["held"]


def test_stopping_a_through_train_fails_the_first_exercise():
    run = ModelRun("nx-first-route")
    result = run.delay({"do": "entrance"}, 200, after_s=run.moment_s(event="train_left")).result()
    assert (result.passed, lost_in(result)) == (False, ["stopped"])


def test_crossing_in_the_wrong_order_fails():
    document = catalogue().exercises["nx-crossing-moves"].document
    one, other = document["vary"]["first"]
    asked = ModelRun({**document, "vary": {**document["vary"], "first": [one]}})
    asked.actions = ModelRun({**document, "vary": {**document["vary"], "first": [other]}}).actions
    result = asked.result()
    assert not result.passed
    assert lost_in(result) == ["first"]


@pytest.mark.parametrize("name", ["nx-crossing-moves", "nx-rush-hour"])
def test_a_train_from_t3_may_come_by_the_other_track_if_it_is_free(name):
    run = first_run(
        name, lambda exercise: "T3" in [t["start"] for t in exercise.scenario["trains"]]
    )
    trains = [each for each in run.exercise.scenario["trains"] if each["start"] == "T3"][:1]
    play = Play(replace(run.exercise, scenario={"trains": trains}), run.seed)
    way = run.model.play.core.plan.journey("T3", trains[0]["to"])
    for signal, to in [("34R", "4R"), ("4R", way[2].exit)]:
        play.apply(play.read_action({"do": "entrance", "signal": signal}))
        play.apply(play.read_action({"do": "exit", "to": to}))
    play.advance(400_000)
    assert [mark.kind for mark in play.marked().marks if mark.points > 0] == ["step"]


def test_the_failed_switch_is_keyed_back_to_reversed_about_as_often_as_to_normal():
    document = catalogue().exercises["nx-failed-switch"].document
    faults = [read_exercise(document, seed).scenario["faults"][0] for seed in range(100)]
    assert 30 <= sum(each["position"] == "normal" for each in faults) <= 70


@pytest.mark.parametrize("seed", range(6))
def test_a_cancel_one_second_after_the_start_meets_the_time_release(seed):
    run = ModelRun("nx-cancelling", seed).move({"do": "cancel"}, 1)
    worked = run.worked()
    assert worked.has_full_marks
    assert "time_release_ended" in [event.kind for event in worked.play.events]


def test_a_cancel_that_starts_the_clock_meets_no_time_release_and_is_not_asked_about_one():
    run = ModelRun("nx-cancelling").move({"do": "cancel"}, 0)
    worked, release_s = run.worked(), run.exercise.scenario["time_release_s"]
    assert worked.has_full_marks
    assert "time_release_started" not in [event.kind for event in worked.play.events]
    question = next(each for each in run.exercise.rubric.questions if each.id == "long")
    whole_s, stands_s = map(int, re.findall(r"\d+", question.text))
    assert (whole_s, whole_s - stands_s) == (release_s, question.answer)


def test_forgetting_the_freight_after_its_time_release_costs_marks():
    run = ModelRun("nx-cancelling")
    result = run.delay({"do": "entrance"}, 330, run.moment_s(event="time_release_ended")).result()
    assert (result.passed, lost_in(result)) == (False, ["freight-held"])


def test_holding_the_second_train_at_a_free_crossing_fails():
    run = ModelRun("nx-crossing-moves")
    result = run.delay({"do": "entrance"}, 180, after_s=100).result()
    assert (result.passed, lost_in(result)) == (False, ["second-held"])


def test_cancelling_when_the_freight_is_too_near_fails():
    result = ModelRun("nx-cancelling").delay({"do": "cancel"}, 78).result()
    assert dangers_in(result) == {"signal_taken_away"}


def test_cancelling_a_minute_later_gets_full_marks():
    assert ModelRun("nx-cancelling").delay({"do": "cancel"}, 60).worked().has_full_marks


def test_the_rush_hour_can_be_worked_for_full_marks_without_fleeting():
    run = ModelRun("nx-rush-hour")
    plan, play = plan_of("diamond-street"), Play(run.exercise, run.seed)
    for second in range(0, 1300, 3):
        play.advance(second * 1000)
        panel = play.core.panel()
        for order in run.exercise.scenario["trains"]:
            for route in plan.journey(order["start"], order["to"])[1:]:
                is_next = panel.get(f"berth_{route.entrance}", "").split()[:1] == [order["name"]]
                if is_next and panel[f"knob_{route.entrance}"] == "off":
                    play.apply(play.read_action({"do": "entrance", "signal": route.entrance}))
                    is_lit = f"exit_{route.exit}" in play.core.panel()
                    press = {"do": "exit", "to": route.exit}
                    let_go = {"do": "entrance", "signal": route.entrance}
                    play.apply(play.read_action(press if is_lit else let_go))
    assert (play.result().passed, play.result().score) == (True, 100)


def test_holding_one_train_for_three_minutes_fails_the_rush_hour():
    run = ModelRun("nx-rush-hour")
    result = run.delay({"do": "entrance"}, 215, after_s=950).result()
    assert (result.passed, lost_in(result)) == (False, ["held"])


def test_the_occupied_track_has_a_wagon_on_it_about_half_the_time():
    document = catalogue().exercises[TRACK].document
    wagons = sum(bool(read_exercise(document, seed).scenario["wagons"]) for seed in range(100))
    assert 35 <= wagons <= 65


def test_calling_a_train_on_without_looking_fails_when_a_wagon_is_there():
    run = with_wagon()
    held_s = run.moment_s(event="train_held")
    entrance, exit_ = [action for ms, action in run.actions if ms > held_s * 1000][:2]
    run.add(entrance | {"call_on": True}, held_s + 2).add(exit_, held_s + 3)
    assert dangers_in(run.result()) == {"call_on_to_obstruction"}


def test_waiting_for_the_maintainer_fails_when_the_track_is_empty():
    run = with_failed_circuit()
    run.delay({"call_on": True}, 170).change({"call_on": True}, {"call_on": False})
    result = run.result()
    assert (result.passed, lost_in(result)) == (False, ["call-on"])


def test_a_call_on_that_no_train_used_does_not_excuse_waiting_for_the_maintainer():
    run = with_failed_circuit()
    entrance, exit_ = [a for ms, a in run.actions if ms >= run.moment_s(call_on=True) * 1000][:2]
    run.delay({"call_on": True}, 170).change({"call_on": True}, {"call_on": False})
    run.add(entrance, 2).add(exit_, 3).add({"do": "cancel", "signal": entrance["signal"]}, 13)
    result = run.result()
    assert (result.passed, lost_in(result)) == (False, ["call-on"])


def test_holding_the_train_for_three_minutes_before_its_call_on_fails():
    run = with_failed_circuit()
    held_s = run.moment_s(event="train_held")
    result = run.delay({"call_on": True}, 180).move({"do": "report"}, held_s + 30).result()
    assert (result.passed, lost_in(result)) == (False, ["kept-waiting"])


def test_reporting_the_failed_circuit_after_the_call_on_gets_full_marks():
    run = with_failed_circuit()
    assert run.move({"do": "report"}, run.moment_s(call_on=True) + 20).worked().has_full_marks


def test_the_words_of_the_encoding_exercise_are_those_of_the_chart():
    chart = chart_of(plan_of("diamond-street"))
    for case in catalogue().exercises["nx-code-words"].document["vary"]["case"]:
        for lie in ("normal", "reversed"):
            assert int(case[lie], 2) == word_for(*chart.controls[lie, case["switch"]])
        assert case["reversed"].rindex("1") + 1 == case["bit"]
        assert case["reversed"][:5] == case["address"] == f"{case['station']:05b}"


def test_reading_the_word_off_the_monitor_after_using_a_key_fails():
    run = ModelRun("nx-code-words")
    result = run.add({"do": "key", "switch": "11", "position": "reversed"}, 1).result()
    assert (result.passed, lost_in(result)) == (False, ["keys"])


def test_reporting_the_line_before_changing_the_pair_gets_full_marks():
    assert ModelRun("nx-line-fault").move({"do": "report"}, 8).worked().has_full_marks


def test_guessing_at_the_station_until_a_report_is_right_fails():
    run = ModelRun("nx-station-fault")
    guess = first_action(run, "report") | {"item": 14}
    result = run.delay({"do": "report"}, 50).add(guess, 5).result()
    assert (result.passed, lost_in(result)) == (False, ["wrong-fault"])
