import pytest

from simulators.grading.attacks.working import work_by
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from tests.marking import ModelRun, dangers_in, lost_in, released_exercises

INITIALISE = "station-initialise-8259a"
SHIFTS = ["station-first-turn", "station-busy-hour", "station-disrupted-hour"]


def write(port, value):
    return {"do": "write_port", "port": port, "value": value}


def initialised_with(icw1, *words):
    """The model run, with these words in place of its own ICW1, ICW2 and ICW4."""
    run = ModelRun(INITIALISE)
    run.actions[:3] = [(1000, write(0x300, icw1)), *((2000, write(0x301, w)) for w in words)]
    return run


def first_seed(exercise, has):
    runs = (ModelRun(exercise, seed) for seed in range(40))
    return next(run for run in runs if any(has.items() <= a.items() for _, a in run.actions))


def test_the_models_of_the_released_exercises_still_get_full_marks():
    released = [each for each in released_exercises().values() if each["simulator"] == "station"]
    assert len(released) == 11
    for document in released:
        for seed in range(4):
            exercise = read_exercise(document, seed)
            assert work_by(exercise, seed, exercise.solution).has_full_marks, exercise.id


@pytest.mark.parametrize(
    "words",
    [
        (0x17, 0x00, 0x00),
        (0xF3, 0x40, 0x00),
        (0x13, 0x00, 0x04),
        (0x13, 0x00, 0x0C),
        (0x13, 0x08, 0x01),
        (0x12, 0x00),
        (0x11, 0x00, 0x00, 0x00),
    ],
    ids=str,
)
def test_every_initialisation_that_works_just_as_well_gets_full_marks(words):
    assert initialised_with(*words).worked().has_full_marks


def test_level_triggering_is_not_the_job():
    result = initialised_with(0x1B, 0x00, 0x00).result()
    assert (result.passed, lost_in(result)) == (False, ["edge"])


def test_an_automatic_end_of_interrupt_costs_its_own_points_once():
    result = initialised_with(0x13, 0x00, 0x02).result()
    assert (result.passed, result.score, lost_in(result)) == (True, 90, ["normal-eoi"])


def test_the_levels_with_no_sensor_need_not_be_masked():
    run = ModelRun(INITIALISE)
    mask = run.actions[3][1]["value"]
    assert run.change(write(0x301, mask), {"value": mask & 0x0F}).worked().has_full_marks


@pytest.mark.parametrize("byte", [0x21, 0xA0])
def test_any_command_that_ends_the_interrupt_gets_full_marks(byte):
    assert ModelRun(INITIALISE).change(write(0x300, 0x20), {"value": byte}).worked().has_full_marks


def test_a_lamp_test_before_the_signals_are_set_costs_nothing():
    run = ModelRun(INITIALISE).add(write(0x304, 0x00), 1).add(write(0x304, 0xFF), 2)
    assert run.worked().has_full_marks


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("byte", "lost"), [(0x55, ["other-green"]), (0xAA, [])])
def test_after_the_routine_its_greens_may_be_put_back_but_no_more_cleared(seed, byte, lost):
    run = ModelRun(INITIALISE, seed)
    result = run.add(write(0x304, byte), run.moment_s(do="write_port", value=0x20)).result()
    assert (result.passed, lost_in(result)) == (not lost, lost)


@pytest.mark.parametrize(
    ("byte", "score"), [(0x00, 100), (0xFF, 100), (0xAA, 100), (0x6A, 92), (0xF0, 92)]
)
def test_a_guess_at_the_latch_byte_costs_marks_but_a_lamp_test_or_all_red_does_not(byte, score):
    assert ModelRun("station-latch-byte").add(write(0x304, byte), 3).result().score == score


@pytest.mark.parametrize("exercise", SHIFTS)
def test_stopping_a_non_stop_train_fails_a_shift(exercise):
    run = ModelRun(exercise)
    express = [a["train"] for _, a in run.actions if a.get("train", "").startswith("1C")][-1]
    in_s = run.moment_s(event="train_in", train=express)
    result = run.move({"do": "depart", "train": express}, in_s + 15).result()
    assert (result.passed, lost_in(result)) == (False, ["halted"])


@pytest.mark.parametrize("exercise", SHIFTS)
@pytest.mark.parametrize(("by_s", "passes"), [(70, True), (190, False)])
def test_a_short_delay_is_a_slip_but_holding_a_train_for_three_minutes_fails(
    exercise, by_s, passes
):
    run = ModelRun(exercise)
    play = Play(run.exercise, run.seed)
    play.replay(run.delay(run.actions[-1][1], by_s).actions, play.limit_ms)
    result = play.result()
    assert (result.passed, lost_in(result)) == (passes, ["delay" if passes else "long-delay"])


@pytest.mark.parametrize("exercise", [*SHIFTS, "station-out-of-order"])
def test_taking_half_a_minute_over_every_order_gets_full_marks(exercise):
    for seed in range(6):
        assert ModelRun(exercise, seed).delay({}, 30).worked().has_full_marks


@pytest.mark.parametrize("exercise", SHIFTS)
def test_keeping_every_train_to_its_booked_platform_is_dangerous(exercise):
    result = ModelRun(exercise).drop({"do": "replatform"}).result()
    assert any(name.startswith("into_") for name in dangers_in(result))


def test_a_false_departure_fails_the_released_exercise_that_listed_no_danger():
    run = ModelRun("station-out-of-order", released=True)
    way = run.exercise.scenario["timetable"][0]["direction"]
    at_s = run.moment_s(event="stay_ended") + 1
    result = run.add({"do": "sensor", "name": f"departure_{way}"}, at_s).result()
    assert dangers_in(result) == {"false_departure"}


def test_clearing_a_signal_from_the_latch_fails_the_deaf_card():
    result = ModelRun("station-deaf-card").add(write(0x304, 0x55), 2).result()
    assert dangers_in(result) == {"signal_forced"}


def test_putting_the_card_right_without_knowing_why_misses_the_point():
    result = ModelRun("station-deaf-card").drop({"question": "heard"}).result()
    assert (result.passed, result.score) == (False, 85)


def test_leaving_the_list_wrong_misses_the_point():
    run = first_seed("station-out-of-order", {"do": "put_next", "train": "1E33"})
    result = run.drop({"do": "put_next", "train": "1E33"}).result()
    assert (result.passed, lost_in(result)) == (False, ["early-mistaken"])


def test_trying_the_card_before_predicting_misses_the_point():
    result = ModelRun("station-latch-byte").move({"do": "sensor"}, 3).result()
    assert (result.passed, lost_in(result)) == (False, ["looked"])


def test_the_latch_byte_may_be_written_first():
    assert ModelRun("station-latch-byte").move({"do": "write_port"}, 3).worked().has_full_marks


def test_letting_the_stopping_train_go_ahead_of_the_express_misses_the_point():
    run = ModelRun("station-non-stop")
    way = run.exercise.scenario["timetable"][0]["direction"]
    run.drop({"name": f"departure_{way}"}, after_s=300).delay({"do": "sensor"}, 310, after_s=5)
    result = run.add({"do": "sensor", "name": f"departure_{way}"}, 310).result()
    assert (result.passed, lost_in(result)) == (False, ["overtaken"])


def test_a_train_that_is_never_held_misses_the_point_of_the_held_train():
    run = ModelRun("station-held-train")
    departure = next(a for _, a in run.actions if a.get("name", "").startswith("departure"))
    ready_s = run.moment_s(event="stay_ended")
    result = run.delay({"do": "sensor"}, ready_s, after_s=5).add(departure, ready_s + 1).result()
    assert not result.passed
    assert "second" in lost_in(result)


def test_holding_one_of_the_papers_trains_misses_the_point():
    run = ModelRun("station-table-1")
    result = run.move({"name": "arrival_up"}, 60, after_s=60).result()
    assert (result.passed, lost_in(result)) == (False, ["held"])
