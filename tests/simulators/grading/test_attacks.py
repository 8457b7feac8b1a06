"""Each weakness is found in an exercise that has it, and not once the exercise is mended."""

import pytest

from simulators.grading.attacks.attack import attack_exercise
from simulators.grading.remarking import Journal
from simulators.grading.trial import try_exercise
from simulators.kernel.timeline import Timeline
from simulators.vcd.core import Cab
from tests.marking import lost_in, released_exercises
from tests.simulators.grading.exercises import answer, document, question, solution, step
from tests.simulators.grading.test_dangers import BRAKE, BYPASS, HEALTHY, HORN, REPORT, cab

SEEDS = 30


def sound(steps=None, **rubric):
    steps = steps or [step("a", 2, essential=True), step("b", 3)]
    exercise = document(steps=steps, **{"tests": "Levers."} | rubric)
    return exercise | {"solution": solution(2, 3), "same_for_everyone": True}


def asking(*questions, **more):
    answers = [answer(name=each["id"]) for each in questions]
    return sound(questions=list(questions)) | {"solution": solution(2, 3, *answers)} | more


def advice(exercise, kind=None):
    found = attack_exercise(exercise, SEEDS).advice
    return [each for each in found if kind in (None, each.kind)]


def replayed(exercise, found):
    return Journal(exercise, found.seed, True, found.actions, found.until_ms).replayed()


def test_a_sound_exercise_gets_no_advice_though_it_was_attacked():
    attack = attack_exercise(sound(), SEEDS)
    assert (attack.advice, attack.copies, attack.altered_runs) == ([], SEEDS, 2 * SEEDS)
    assert 0 < attack.same_job_runs < attack.altered_runs


def test_advice_does_not_stop_an_exercise_from_passing_its_trial():
    trial = try_exercise(released_exercises()["lever-frame-putting-it-back"], 100)
    assert (trial.passes, trial.findings) == (True, [])
    assert {"copy_passes", "no_point", "right_work_loses"} <= {each.kind for each in trial.advice}


def test_a_finding_comes_with_a_run_that_shows_it():
    exercise = sound() | {"solution": [*solution(2), {"on": {"event": "collision"}}]}
    trial = try_exercise(exercise, 3, attack=False)
    found = trial.finding_runs[0]
    assert (found.text, found.kind) == (trial.findings[0], "model_falls_short")
    assert lost_in(replayed(exercise, found).result()) == ["b"]


def test_guessing_that_passes_only_by_follow_through_marks_blocks_no_file():
    rare = {"event": "catch_dropped"}
    exercise = sound([step("a", 0, 1, on=rare), step("b", [2, 3, 5], 99, after=["a"])])
    catch = [{"do": do, "lever": 2} for do in ("lift_catch", "drop_catch")]
    trial = try_exercise(exercise | {"solution": solution(*catch, 2)}, SEEDS, attack=False)
    assert (trial.passes, [each.kind for each in trial.advice]) == (True, ["guessing_passes"])
    assert replayed(exercise, trial.advice[0]).result().passed


def test_a_danger_in_the_model_is_reported_unless_it_is_allowed_by_name():
    model = {"solution": solution(HORN, BRAKE, BYPASS, REPORT)}
    assert [each.subject for each in advice(cab() | model, "model_danger")] == [HEALTHY]
    assert advice(cab(allow_dangers=[HEALTHY]) | model, "model_danger") == []


def test_an_order_that_the_railway_does_not_need_is_found():
    exercise = sound([step("a", 2, essential=True), step("b", 3, after=["a"])])
    (found,) = advice(exercise)
    assert (found.kind, found.subject) == ("right_work_loses", "b")
    assert lost_in(replayed(exercise, found).result()) == ["b"]


def test_a_time_that_the_railway_does_not_need_is_found():
    (found,) = advice(sound([step("a", 2, essential=True), step("b", 3, window={"to_s": 5})]))
    assert "Too late" in found.text


def test_an_order_with_a_reason_is_accepted():
    assert (
        advice(sound([step("a", 2, essential=True), step("b", 3, after=["a"], because="R")])) == []
    )


def test_an_action_that_nothing_checks_is_found_unless_it_is_optional():
    exercise = sound() | {"solution": solution(2, 3, 1)}
    (found,) = advice(exercise)
    assert (found.kind, found.subject) == ("unchecked_action", "“pull (lever 1)”")
    assert replayed(exercise, found).result().score == 100
    exercise["solution"][2]["optional"] = True
    assert advice(exercise) == []


def test_an_exercise_with_no_point_is_shown_a_run_that_passes_without_a_step():
    exercise = sound([step("a", 2, 90), step("b", 3, 10)], tests=None)
    found = {each.subject: each for each in advice(exercise, "no_point")}
    assert found.keys() == {"tests", "essential", "example"}
    result = replayed(exercise, found["example"]).result()
    assert (result.passed, lost_in(result)) == (True, ["b"])


def test_a_question_that_is_lost_with_a_step_is_found():
    assert [each.subject for each in advice(asking(question(after=["b"])))] == ["q"]
    assert advice(asking(question(after=["a"]))) == []


def test_an_accident_that_passes_is_found_if_the_simulator_has_no_danger_for_it(monkeypatch):
    exercise = released_exercises()["vcd-drive-a-section"]
    horn = next(each for each in exercise["rubric"]["steps"] if each["id"] == "whistle-1")
    careless = exercise | {"rubric": {"steps": [horn]}}
    assert advice(careless, "unsafe_passes") == []
    monkeypatch.setattr(Timeline, "endanger", lambda *arguments: None)
    monkeypatch.setattr(Cab, "dangers_left", lambda self: ())
    found = {each.subject: each for each in advice(careless, "unsafe_passes")}
    assert replayed(careless, found["signal_passed_at_danger"]).result().passed


@pytest.mark.parametrize(
    ("moves", "cause"),
    [(solution(2), "does not earn full marks"), ([{"on": {"event": "collision"}}], "cannot be")],
)
def test_each_further_solution_must_earn_full_marks(moves, cause):
    others = [{"title": "Right", "solution": solution(3, 2)}, {"title": "Odd", "solution": moves}]
    (found,) = advice(sound() | {"other_solutions": others})
    assert (found.subject, cause in found.text) == ("Odd", True)


def test_a_run_that_can_be_copied_is_found():
    exercise = sound() | {"same_for_everyone": False}
    (found,) = advice(exercise)
    assert f"passes {SEEDS} times in {SEEDS}" in found.text
    assert replayed(exercise, found).result().passed


def test_variants_that_only_shift_the_time_can_still_be_copied():
    window = {"from_s": "${due.from}", "to_s": "${due.to}"}
    exercise = sound([step("a", 2, essential=True, window=window, because="R")])
    exercise["vary"] = {"due": [{"from": n, "to": n + 1} for n in range(0, 90, 3)]}
    exercise["solution"] = [{"wait_s": "${due.from}", "action": {"do": "pull", "lever": 2}}]
    assert attack_exercise(exercise, SEEDS).copy_passes == SEEDS


def test_variants_that_only_rename_a_train_can_still_be_copied():
    names = [f"T{n}" for n in range(40)]
    train = {"name": "${name}", "start": "A", "trips": [{"to": "B"}]}
    asked = question(choices=["It is ${name}", "None"], answer="It is ${name}", essential=True)
    exercise = asking(asked, vary={"name": names}, scenario={"trains": [train]})
    assert attack_exercise(exercise, SEEDS).copy_passes == SEEDS


def test_variants_that_change_the_answer_cannot_be_copied():
    asked = question(choices=[], answer="${n}", essential=True)
    exercise = asking(asked, vary={"n": {"min": 100, "max": 999}}, same_for_everyone=False)
    attack = attack_exercise(exercise, SEEDS)
    assert (attack.copy_passes, attack.advice) == (0, [])


@pytest.mark.parametrize(
    ("choices", "way"),
    [
        (["a much longer choice", "one", "two"], "longest"),
        (["no", "a long one", "a long two"], "shortest"),
    ],
)
def test_a_right_choice_that_stands_out_by_its_length_is_found(choices, way):
    exercise = asking(question(choices=choices, answer=choices[0]))
    (found,) = advice(exercise)
    assert f"clearly the {way}" in found.text
    assert replayed(exercise, found).result().score == 100


def test_right_choices_that_are_all_a_little_longer_are_found():
    questions = [question(name, choices=["red", "green"], answer="green") for name in "xyz"]
    assert [each.subject for each in advice(asking(*questions))] == ["longest"]


@pytest.mark.parametrize(
    ("asked", "more", "place"),
    [
        (question(choices=[], answer=256), {"title": "Why 256 matters"}, "the title"),
        (question(), {"brief": "The lamp is Red."}, "the brief"),
        (question(choices=["pulled", "oiled"], answer="pulled"), {}, "the log"),
        (question(choices=["reversed", "halfway"], answer="reversed"), {}, "the panel's `lever_2`"),
    ],
)
def test_an_answer_on_the_screen_is_found(asked, more, place):
    (found,) = advice(asking(asked, **more))
    assert f"can be read in {place}" in found.text


@pytest.mark.parametrize(
    "more",
    [{"brief": "It is red, blue or pink."}, {"brief": "Hundreds."}, {"method": "It is red."}],
)
def test_a_text_that_names_every_choice_or_is_not_in_the_exam_gives_nothing_away(more):
    assert advice(asking(question(), **more)) == []
