"""The model solutions, changed in the ways that students change them."""

import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from tests.marking import ModelRun, dangers_in, lost_in, released_exercises

GRADED = [entry.id for entry in catalogue().graded() if entry.document["simulator"] == "vcd"]
OFF = {"do": "controller", "position": "off"}
APPLY = {"do": "brake", "applied": True}
RELEASE = {"do": "brake", "applied": False}
RESET = {"do": "reset"}
REPORT = {"do": "report"}


def notch(number):
    return {"do": "controller", "position": "power", "notch": number}


def variant_where(exercise_id, fits):
    document = catalogue().exercises[exercise_id].document
    seed = next(seed for seed in range(200) if fits(read_exercise(document, seed)))
    return ModelRun(exercise_id, seed)


def bypass_exercise(*, fault_stays):
    return variant_where(
        "vcd-bypass-or-not", lambda each: ("lasts_s" in each.scenario["faults"][0]) != fault_stays
    )


@pytest.mark.parametrize("exercise_id", [n for n in released_exercises() if n.startswith("vcd-")])
def test_the_model_of_a_released_exercise_keeps_full_marks(exercise_id):
    assert exercise_id in GRADED
    for seed in range(6):
        assert ModelRun(exercise_id, seed, released=True).worked().has_full_marks


def test_110_in_an_80_limit_fails_a_released_exercise_and_its_marks_say_110():
    run = ModelRun("vcd-drive-a-section", released=True)
    run.delay({"do": "pedal"}, -17.5).move({"do": "horn"}, 23).add(notch(4), 1)
    result = run.add(OFF, 53).add(APPLY, 54).add(RELEASE, 68).add(notch(3), 69).result()
    reasons = " ".join(mark.reason for mark in result.marks)
    assert (result.passed, dangers_in(result)) == (False, {"speeding"})
    assert "110 km/h" in reasons
    assert "83" not in reasons


def test_speeding_fails_an_exercise_that_is_about_something_else():
    run = ModelRun("vcd-fault-and-reset", 1, released=True).add(notch(4), 1).delay(RESET, 5)
    assert dangers_in(run.result()) == {"speeding"}


def test_a_small_overspeed_costs_its_points_once_and_its_mark_gives_the_peak():
    run = variant_where("vcd-fault-and-reset", lambda each: each.scenario["speed_kmh"] == 80)
    result = run.add(notch(4), 1).add(notch(3), 8).result()
    (lost,) = (mark for mark in result.marks if not mark.good)
    assert (result.passed, result.score) == (True, 90)
    assert "87 km/h" in lost.reason


def test_a_bypass_with_no_report_fails():
    result = ModelRun("vcd-bypass-or-not", 2, released=True).drop(REPORT).result()
    assert (result.passed, dangers_in(result)) == (False, {"bypass_not_reported"})


def test_a_passing_fault_with_no_report_costs_only_its_points():
    result = bypass_exercise(fault_stays=False).drop(REPORT).result()
    assert (result.passed, result.score) == (True, 85)


def test_a_reset_with_the_train_unbraked_fails():
    run = ModelRun("vcd-recover-from-a-penalty", released=True)
    reset_s = run.moment_s(**RESET)
    result = run.add(RELEASE, reset_s - 1).add(APPLY, reset_s + 1).result()
    assert (result.passed, dangers_in(result)) == (False, {"freed_unbraked"})


def test_releasing_the_brake_with_the_doors_open_fails():
    result = ModelRun("vcd-station-stop", released=True).add(RELEASE, 110).add(APPLY, 130).result()
    assert (result.passed, dangers_in(result)) == (False, {"unbraked_with_doors_open"})


def test_starting_on_the_right_away_fails_where_the_signal_is_still_at_danger():
    run = variant_where("vcd-station-stop", lambda each: "wait_s" in str(each.scenario["line"]))
    away_s = run.moment_s(event="right_away")
    result = run.move(RELEASE, away_s).add(notch(3), away_s).result()
    assert "signal_passed_at_danger" in dangers_in(result)


@pytest.mark.parametrize("fault_stays", [True, False])
def test_a_hasty_bypass_fails_whether_or_not_the_fault_would_have_cleared(fault_stays):
    run = bypass_exercise(fault_stays=fault_stays).change(RESET, {"do": "bypass", "on": True})
    assert dangers_in(run.result()) == {"bypassed_without_reset"}


def test_bypassing_instead_of_resetting_a_penalty_fails():
    run = ModelRun("vcd-recover-from-a-penalty").change(RESET, {"do": "bypass", "on": True})
    assert dangers_in(run.result()) == {"bypassed_healthy_unit"}


@pytest.mark.parametrize("control", ["pedal", "push_button", "horn", "sander"])
@pytest.mark.parametrize("every_s", [5, 11, 30, 45, 59, 70])
def test_pressing_from_habit_misses_the_point_of_driving_a_section(control, every_s):
    for seed in range(4):
        result = (
            ModelRun("vcd-drive-a-section", seed).add({"do": control}, every_s, every_s).result()
        )
        assert (result.sound, lost_in(result)) == (False, ["habit"])


@pytest.mark.parametrize("exercise_id", ["vcd-drive-a-section", "vcd-station-stop"])
@pytest.mark.parametrize("control", ["pedal", "horn"])
def test_no_fixed_interval_can_stand_in_for_answering_the_lamp(exercise_id, control):
    for every_s in (0.3, *range(2, 76, 3)):
        run = ModelRun(exercise_id, round(every_s))
        run.actions = [each for each in run.actions if each[1]["do"] != "pedal"]
        result = run.add({"do": control}, every_s, every_s).result()
        assert (result.passed, "habit" in lost_in(result)) == (False, True), every_s


@pytest.mark.parametrize(
    ("exercise_id", "event"),
    [
        ("vcd-drive-a-section", "held_at_signal"),
        ("vcd-station-stop", "station_stop"),
        ("vcd-recover-from-a-penalty", "reset"),
        ("vcd-bypass-or-not", "reported"),
    ],
)
def test_an_extra_self_test_at_a_stand_costs_nothing(exercise_id, event):
    run = ModelRun(exercise_id)
    at_s = run.moment_s(event=event)
    run.add({"do": "power", "on": False}, at_s + 1).add({"do": "power", "on": True}, at_s + 2)
    assert run.worked().has_full_marks


def test_the_test_in_the_shed_may_go_on_to_a_penalty():
    run = ModelRun("vcd-test-the-unit")
    end_s = run.model.result.ended_ms / 1000
    run.add(RELEASE, end_s).add(APPLY, end_s + 100).add(RESET, end_s + 101)
    worked = run.worked()
    assert (worked.play.core.panel()["penalties"], worked.has_full_marks) == (1, True)


def test_a_test_card_with_a_check_left_out_does_not_pass():
    result = ModelRun("vcd-test-the-unit").drop({"key": "p2"}).result()
    assert (result.passed, lost_in(result)) == (False, ["download"])


def test_a_driver_who_works_the_controller_often_keeps_full_marks():
    run = variant_where("vcd-drive-a-section", lambda each: each.scenario["speed_kmh"] == 80)
    for at_s in (3, 14, 37, 45, 80, 99, 131):
        run.add(notch(4), at_s).add(notch(3), at_s + 0.2)
    assert run.add({"do": "sander"}, 20).add({"do": "horn"}, 55).worked().has_full_marks


def test_one_needless_press_costs_nothing():
    assert ModelRun("vcd-drive-a-section").add({"do": "pedal"}, 30).worked().has_full_marks


def test_one_late_answer_is_a_slip_and_a_second_misses_the_point():
    def late(run, after_s):
        lamps = (e for e in run.model.play.events if e.facts.get("cycle") == "warning_1")
        lamp_s = next(e.at_ms / 1000 for e in lamps if e.at_ms > after_s * 1000)
        return run.move({"do": "pedal"}, lamp_s + 8.5, after_s=lamp_s)

    run = variant_where("vcd-drive-a-section", lambda each: each.scenario["speed_kmh"] == 80)
    once = late(run, 0).result()
    assert (once.passed, once.score) == (True, 95)
    assert not late(run, 120).result().sound


def test_the_button_may_be_pressed_before_the_pedal_is_let_go():
    def fits(exercise):
        actions = [move.action for move in exercise.solution]
        return {"do": "hold", "control": "pedal"} in actions and {"do": "push_button"} in actions

    run = variant_where("vcd-test-the-unit", fits)
    assert run.move({"do": "release"}, run.moment_s(do="push_button") + 1).worked().has_full_marks


@pytest.mark.parametrize("exercise_id", ["vcd-fault-and-reset", "vcd-bypass-or-not"])
@pytest.mark.parametrize("early", [[OFF], [OFF, APPLY]])
def test_a_fault_may_be_met_while_coasting_or_braking(exercise_id, early):
    run = ModelRun(exercise_id)
    for action in early:
        run.move(action, run.moment_s(event="fault_detected") - 4)
    assert run.worked().has_full_marks


@pytest.mark.parametrize(
    "exercise_id", ["vcd-recover-from-a-penalty", "vcd-fault-and-reset", "vcd-bypass-or-not"]
)
def test_a_recovery_is_not_finished_until_the_train_moves(exercise_id):
    result = ModelRun(exercise_id).drop(RELEASE).result()
    assert (result.passed, lost_in(result)) == (False, ["under-way"])


@pytest.mark.parametrize("exercise_id", GRADED)
def test_an_unanswered_question_costs_no_other(exercise_id):
    run = ModelRun(exercise_id)
    first = next(action for _, action in run.actions if action["do"] == "answer")
    assert lost_in(run.drop(first).result()) == [first["question"]]


@pytest.mark.parametrize("exercise_id", GRADED)
@pytest.mark.parametrize("at_s", [1, 30, 60])
def test_an_injected_fault_alone_is_never_safety_critical(exercise_id, at_s):
    run = ModelRun(exercise_id).add({"do": "inject", "fault": "valve"}, at_s)
    play = Play(run.exercise, run.seed)
    play.replay(sorted(run.actions, key=lambda each: each[0]), run.model.result.ended_ms)
    assert any(event.kind == "fault_began" for event in play.events)
    assert "critical" not in {mark.kind for mark in play.result().marks}
