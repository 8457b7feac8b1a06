"""The marks that the built-in exercises give to unsafe work, slips and other right ways."""

import pytest
from msgspec.structs import replace

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.attacks.working import work_by
from simulators.grading.exercise import read_exercise
from tests.marking import ModelRun, dangers_in, lost_in


def pull(lever):
    return {"do": "pull", "lever": lever}


def back(lever):
    return {"do": "replace", "lever": lever}


def model(name, **chosen):
    """A model run, with each named variable held to its first choice that has those values."""
    document = catalogue().exercises[f"lever-frame-{name}"].document
    vary = dict(document["vary"])
    for key, wanted in chosen.items():
        is_table = isinstance(wanted, dict)
        vary[key] = [next(c for c in vary[key] if c == (c | wanted if is_table else wanted))]
    return ModelRun(document | {"vary": vary})


def released(name):
    return ModelRun(f"lever-frame-{name}", released=True)


def verdict(run):
    result = run.result()
    return result.passed, lost_in(result)


def assert_fails_for(run, *dangers):
    result = run.result()
    assert (result.passed, dangers_in(result)) == (False, {*dangers})


def test_the_crossover_thrown_and_restored_in_front_of_the_goods_fails():
    assert_fails_for(released("shunt").add(pull(5), 55).add(back(5), 59), "points_moved")
    run = model("shunt", job={"from": "A"})
    at_s = run.moment_s(**back(2))
    assert_fails_for(run.add(pull(5), at_s + 1).add(back(5), at_s + 4), "points_moved")


@pytest.mark.parametrize("is_released", [True, False])
@pytest.mark.parametrize(
    ("strokes", "dangers"),
    [
        ([back(10), pull(10)], ["points_unbolted"]),
        ([back(24), pull(24)], ["gates_unlocked"]),
        ([back(24), back(25), pull(25), pull(24)], ["gates_unlocked", "gates_open"]),
    ],
)
def test_a_bolt_or_the_gates_freed_in_front_of_the_goods_fails(is_released, strokes, dangers):
    run = released("overtaking") if is_released else model("overtaking")
    at_s = run.moment_s(event="train_at_signal", signal=3) + 1
    run.move(back(3), at_s)
    for number, stroke in enumerate(strokes, 1):
        run.add(stroke, at_s + number / 10)
    assert_fails_for(run, *dangers)


def test_a_signal_cleared_across_the_running_goods_fails():
    run = released("conditional")
    assert_fails_for(run.move(pull(1), 76, run.moment_s(**back(3))), "conflicting_move")
    run = model("conditional", day={"first1": "D"})
    assert_fails_for(run.move(pull(1), run.moment_s(**back(3)) + 0.5), "conflicting_move")


def test_holding_the_express_for_three_minutes_fails():
    passed, lost = verdict(model("straight-route").delay({"do": "pull"}, 270))
    assert not passed
    assert "checked" in lost


def test_the_starter_left_clear_behind_the_express_fails():
    run = model("through-train-and-shunt")
    run.drop(pull(3), run.moment_s(**back(3))).drop(back(3))
    assert verdict(run) == (False, ["starter-back"])


@pytest.mark.parametrize("road", ["down main", "down branch", "up main", "up branch"])
def test_the_home_may_stay_over_until_the_train_is_clear_of_the_points(road):
    run = model("putting-it-back", first={"road": road})
    home = run.exercise.scenario["reversed"][-1 if road == "down branch" else -2]
    assert verdict(run.move(back(home), run.moment_s(event="train_cleared_points") + 3)) == (
        True,
        [],
    )


def test_a_home_put_back_a_minute_late_costs_only_its_own_points():
    run = model("putting-it-back", first={"road": "down branch"}, second={"road": "up main"})
    run.move(back(3), run.moment_s(event="train_passed", signal=3) + 64)
    assert verdict(run) == (True, ["left-clear"])


def test_a_signal_put_back_before_its_train_is_in_sight_misses_the_point():
    run = model("putting-it-back", third={"road": "down branch"})
    assert verdict(run.add(back(3), 249).add(pull(3), 251)) == (False, ["unused"])


def test_a_misread_lever_must_be_seen_before_it_is_reported():
    passed, lost = verdict(model("stuck-reed", main_lever=1).drop(pull(1)))
    assert (passed, lost) == (False, ["reported-main"])


@pytest.mark.parametrize(("way", "disc"), [("out", 4), ("in", 6)])
@pytest.mark.parametrize("after_s", [1, 4])
def test_a_disc_left_pulled_over_failed_points_costs_its_points_once(way, disc, after_s):
    run = model("points-failure", move={"way": way}, job={"siding": 1})
    at_s = run.moment_s(**pull(5))
    run.drop(back(5)).drop(pull(5), at_s + 1).move(pull(disc), at_s + after_s)
    result = run.delay(back(disc), 5).result()
    assert (result.score, lost_in(result)) == (85, ["undetected"])


def test_a_disc_pulled_before_the_failure_showed_may_be_put_back_for_nothing():
    run = model("points-failure", move={"way": "out"}, job={"siding": 1})
    at_s = run.moment_s(**pull(5))
    assert verdict(run.add(pull(4), at_s + 1).add(back(4), at_s + 4)) == (True, [])


def test_the_up_passenger_train_may_not_be_left_standing_at_marlbrook():
    run = model("overtaking", up={"move": "main"})
    run.drop(pull(31)).drop(back(31))
    late = run.delay(pull(25), 290, run.moment_s(**pull(6)))
    assert verdict(late) == (False, ["delay"])


@pytest.mark.parametrize(
    "name",
    [
        "straight-route",
        "putting-it-back",
        "shunt",
        "through-train-and-shunt",
        "points-failure",
        "flat-crossing",
        "conditional",
        "facing-point-lock",
        "overtaking",
    ],
)
@pytest.mark.parametrize("seed", range(3))
def test_a_student_who_needs_six_seconds_for_each_stroke_earns_full_marks(name, seed):
    exercise = read_exercise(catalogue().exercises[f"lever-frame-{name}"].document, seed)
    slow = [replace(move, wait_s=6) if move.action else move for move in exercise.solution]
    slow[0] = replace(slow[0], wait_s=16)
    assert work_by(exercise, seed, slow).has_full_marks
