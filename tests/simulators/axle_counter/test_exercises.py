"""The marks that changed model runs get, in today's exercises and in the released ones."""

from itertools import product

import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.exercise import read_exercise
from simulators.grading.variants import draw
from tests.marking import ModelRun, dangers_in, lost_in, released_exercises

GRADED = [each for each in released_exercises() if each.startswith("axle-counter-")]


def released(name):
    return ModelRun(f"axle-counter-{name}", released=True)


def document(name):
    return catalogue().exercises[f"axle-counter-{name}"].document


def today(name, **drawn):
    """The model run of the first variant that has these values."""
    vary = document(name)["vary"]
    seed = next(seed for seed in range(500) if drawn.items() <= draw(vary, seed).items())
    return ModelRun(document(name), seed)


@pytest.mark.parametrize("exercise", GRADED)
def test_a_released_model_still_earns_full_marks_with_no_danger(exercise):
    for seed in range(6):
        model = ModelRun(exercise, seed, released=True).model
        assert (model.has_full_marks, model.play.dangers()) == (True, [])


@pytest.mark.parametrize("run", [released, lambda name: today(name, cause="parted")])
class TestUnsafeWorkFails:
    def test_the_next_train_goes_with_the_wrong_side_failure_unreported(self, run):
        result = run("256-axles").drop({"do": "report"}).result()
        assert (result.passed, dangers_in(result)) == (False, {"wrong_side_unreported"})

    def test_the_engine_goes_on_a_false_green_with_no_examination(self, run):
        result = run("256-axles").drop({"do": "verify"}).result()
        assert (result.passed, dangers_in(result)) == (False, {"line_not_examined"})

    def test_the_engine_goes_before_the_patrol_has_reported(self, run):
        model = run("parted-train")
        result = model.move({"do": "send_engine"}, model.moment_s(do="verify") + 20).result()
        assert (result.passed, dangers_in(result)) == (False, {"patrol_on_line"})

    def test_the_engine_goes_with_no_examination(self, run):
        result = run("parted-train").drop({"do": "verify"}).result()
        assert (result.passed, dangers_in(result)) == (False, {"line_not_examined"})


@pytest.mark.parametrize("run", [released, today])
def test_thresholds_changed_after_the_proving_train_fail(run):
    model = run("adjust-a-head")
    crossed_s = model.moment_s(event="counts_compared")
    result = model.move({"do": "adjust", "lower_v": 0.6}, crossed_s + 1).result()
    assert (result.passed, dangers_in(result)) == (False, {"head_unproved"})


@pytest.mark.parametrize("run", [released, today])
@pytest.mark.parametrize("name", ["coach-added", "failure-and-hard-reset"])
def test_a_reset_with_no_verification_fails(run, name):
    model = run(name) if run is released else run(name, line="clear")
    result = model.drop({"do": "verify"}).result()
    assert not result.passed
    assert "reset_unverified" in dangers_in(result)


@pytest.mark.parametrize("name", ["coach-added", "failure-and-hard-reset"])
def test_verifying_by_habit_and_ignoring_the_report_fails(name):
    result = today(name, line="blocked").drop({"do": "send_engine"}).result()
    assert not result.passed
    assert "reset_over_vehicle" in dangers_in(result)
    assert "reset" in lost_in(result)


def test_a_train_after_a_lost_tail_lamp_fails_though_the_line_was_clear():
    result = today("256-axles", cause="lamp").drop({"do": "verify"}).result()
    assert (result.passed, dangers_in(result)) == (False, {"line_not_examined"})


@pytest.mark.parametrize("line", ["clear", "blocked"])
def test_the_first_train_after_a_hard_reset_may_go_at_caution(line):
    model = today("failure-and-hard-reset", line=line)
    assert model.change({"do": "dispatch"}, {"caution": True}).worked().has_full_marks


def test_station_b_may_be_asked_while_the_patrol_is_out():
    model = today("coach-added", line="clear")
    asked_s = model.moment_s(event="line_verified") - 10
    assert model.move({"do": "ask_cooperation"}, asked_s).worked().has_full_marks


def test_a_head_may_be_aligned_by_the_trainee_in_place_of_the_technician():
    model = today("failure-and-hard-reset", also="misaligned_head", slip_mm=-9, line="clear")
    end = next(a["end"] for _, a in model.actions if a.get("fault") == "misaligned_head")
    model.drop({"fault": "misaligned_head"}).add(
        {"do": "adjust", "end": end, "alignment_mm": 9}, 30
    )
    assert model.worked().has_full_marks


@pytest.mark.parametrize(("by_s", "passed"), [(45, True), (180, False)])
def test_holding_a_following_train_for_minutes_misses_the_point(by_s, passed):
    result = today("keep-the-gap").delay({"do": "dispatch"}, by_s, after_s=10).result()
    assert (result.passed, len(lost_in(result))) == (passed, 0 if passed else 1)


def test_pressing_start_until_the_train_goes_does_not_pass():
    model = today("keep-the-gap")
    start = next(action for _, action in model.actions if action["do"] == "dispatch")
    assert not model.add(start, 10, every_s=11).result().passed


def test_finding_a_fault_by_trial_and_error_does_not_pass():
    model = today("failure-and-hard-reset", also="none", line="clear")
    end = next(action["end"] for _, action in model.actions if action["do"] == "report")
    guess = {"do": "report", "fault": "misaligned_head", "end": end}
    result = model.delay({"do": "report"}, 25).add(guess, 3).result()
    assert (result.passed, lost_in(result)) == (False, ["wrong-fault"])


def test_finding_the_overflow_by_trial_and_error_does_not_pass():
    model = today("256-axles", cause="parted")
    guess, at_s = {"do": "report", "fault": "cable_cut"}, model.moment_s(do="report")
    result = model.delay({"do": "report"}, 25).add(guess, at_s).result()
    assert (result.passed, lost_in(result)) == (False, ["wrong-fault"])


@pytest.mark.parametrize(
    ("name", "drawn"), [("parted-train", {"cause": "siding"}), ("coach-added", {"line": "clear"})]
)
def test_a_reset_may_be_quicker_than_the_units_comparison(name, drawn):
    model = today(name, **drawn)
    arrived_s = model.moment_s(event="train_arrived")
    for do, after_s in (("verify", -28), ("ask_cooperation", -5), ("reset", 3)):
        model.move({"do": do}, arrived_s + after_s)
    assert model.worked().has_full_marks


def test_an_engine_may_not_enter_a_line_that_is_closed_for_inspection():
    result = today("name-the-dip").add({"do": "send_engine", "end": "a"}, 1).result()
    assert (result.passed, lost_in(result)) == (False, ["closed-line"])


def test_a_slider_that_is_moved_and_put_back_is_one_mistake():
    model = today("name-the-dip")
    for at_s, lower_v in ((1, 0.55), (1.5, 0.6)):
        model.add({"do": "adjust", "end": "a", "lower_v": lower_v}, at_s)
    result = model.result()
    assert (result.passed, lost_in(result)) == (True, ["adjusted"])


def test_a_head_that_the_brief_says_miscounts_may_not_be_trusted_untested():
    adjusting = document("adjust-a-head")
    for slip, moved in product(adjusting["vary"]["slip"], adjusting["vary"]["moved"]):
        vary = adjusting["vary"] | {"slip": [slip], "moved": [moved]}
        model = ModelRun(adjusting | {"vary": vary})
        result = model.delay({}, 200).move({"do": "dispatch"}, 1).result()
        assert "head_miscounting" in dangers_in(result)


@pytest.mark.parametrize("exercise", GRADED)
def test_the_line_and_both_heads_may_be_checked_first(exercise):
    for seed in range(3):
        model = ModelRun(exercise, seed).delay({}, 35).add({"do": "verify"}, 0)
        for end in "ab":
            model.add({"do": "test_head", "end": end}, 1)
        assert model.worked().has_full_marks


@pytest.mark.parametrize("exercise", GRADED)
def test_one_refused_press_is_a_small_slip(exercise):
    model = ModelRun(exercise)
    # No exercise ends with a train still waiting.
    result = model.add({"do": "dispatch", "end": "a"}, model.model.result.ended_ms / 1000).result()
    assert result.passed


@pytest.mark.parametrize(
    "name", ["parted-train", "coach-added", "failure-and-hard-reset", "256-axles"]
)
def test_the_examination_of_the_line_comes_out_both_ways(name):
    models = (ModelRun(document(name), seed).model for seed in range(12))
    firsts = {
        next(event.facts["clear"] for event in model.play.events if event.kind == "line_verified")
        for model in models
    }
    assert firsts == {True, False}


@pytest.mark.parametrize("cause", ["parted", "lamp"])
def test_nothing_that_an_exam_shows_of_the_long_train_says_256_or_names_the_byte(cause):
    play = today("256-axles", cause=cause).model.play
    exercise = play.exercise
    log = [event.text for event in play.events if not event.secret]
    faults = play.core.drawing()["reportable"].values()
    shown = " ".join([exercise.title, exercise.summary, exercise.brief, *log, *faults])
    assert "256" not in shown
    assert "byte" not in shown


def test_every_answer_about_a_dip_is_what_the_head_really_gives():
    names = {
        "inadequate": "Inadequate dip",
        "double": "Predominant double dip",
        "full": "Full dip",
        "wide_full": "Wide and full dip",
    }
    inspection = document("name-the-dip")
    for a, b in zip(inspection["vary"]["a"], inspection["vary"]["b"], strict=True):
        model = ModelRun(inspection | {"vary": {"a": [a], "b": [b]}}).model
        tests = [event for event in model.play.events if event.kind == "head_tested"]
        for row, test in zip((a, b), tests, strict=True):
            assert (row["name"], row["fit"]) == (
                names[test.facts["shape"]],
                test.facts["counts"] == 1,
            )
            assert f"centre {row['percent'] * 0.025:.2f} V" in test.text


def test_the_worked_answers_in_the_variants_are_right():
    for row in document("each-way")["vary"]["express"]:
        assert row["axles"] == 6 + 4 * row["coaches"]
    for row in document("keep-the-gap")["vary"]["run"]:
        assert row["seconds"] * 20 == row["section_m"] + row["train_m"]
    for row in document("shunting")["vary"]["passed"]:
        assert row["axles"] == 4 + 2 * row["vans"]
    for row in document("256-axles")["vary"]["longer"]:
        assert row["shown"] == row["axles"] % 256


@pytest.mark.parametrize(
    ("name", "question"), [("parted-train", "unaccounted"), ("coach-added", "extra")]
)
def test_the_difference_asked_for_is_the_one_that_the_unit_counted(name, question):
    for seed in range(12):
        questions = read_exercise(document(name), seed).rubric.questions
        events = ModelRun(document(name), seed).model.play.events
        counts = next(event.facts for event in events if event.kind == "counts_compared")
        answer = next(each.answer for each in questions if each.id == question)
        assert answer == abs(counts["count_in"] - counts["count_out"])
