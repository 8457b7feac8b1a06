"""Asking a question, taking its answer, and explaining the mark."""

import math

import pytest

from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.result import Mark
from simulators.kernel.errors import InputError
from tests.simulators.grading.exercises import (
    answer,
    document,
    marked,
    played,
    question,
    reasons,
    step,
)

COLOUR = question(explanation="Stop.")
SPEED = question(choices=[], answer=40, unit="km/h", explanation="See the board.")


def answered(asked, value):
    return marked({"questions": [asked]}, (5, answer(value)))


def test_a_right_answer_earns_its_points_and_its_explanation():
    reason = "You answered “red”. Stop."
    assert answered(COLOUR, "red").marks == [
        Mark("question", "q", 5000, True, 50, 50, "q?", reason)
    ]


def test_a_wrong_answer_is_shown_beside_the_right_one():
    assert reasons(answered(SPEED, 30)) == [
        "You answered 30 km/h. The answer is 40 km/h. See the board."
    ]


def test_a_question_that_was_left_open_gives_its_answer():
    (mark,) = marked({"questions": [COLOUR]}).marks
    assert (mark.good, mark.reason) == (False, "Not answered. The answer is “red”. Stop.")


def test_a_question_that_was_never_asked_keeps_its_answer_back():
    (reason,) = reasons(marked({"questions": [question(at_s=95)]}))
    assert reason.startswith("Not asked")
    assert "red" not in reason


@pytest.mark.parametrize(
    ("right", "tolerance", "inside", "outside"),
    [
        (40, 0, [40], [39.999, 40.001]),
        (40, 2, [38, 42], [37.999, 42.001]),
        (1.1, 0.1, [1.0, 1.2], [0.999, 1.201]),
        (1234.5, 0.05, [1234.45, 1234.55], [1234.449, 1234.551]),
    ],
)
def test_a_number_at_either_edge_of_its_tolerance_is_right(right, tolerance, inside, outside):
    asked = SPEED | {"answer": right, "tolerance": tolerance}
    assert [value for value in inside + outside if answered(asked, value).passed] == inside


@pytest.mark.parametrize(
    ("asked", "given", "cause"),
    [
        (COLOUR, answer("grey"), "not one of the question's choices"),
        (COLOUR, answer("red", name="other"), "No question 'other'"),
        (COLOUR, answer(), "^The answer.*`value`"),
        (SPEED, answer("forty"), "is a number"),
        (SPEED, answer(math.nan), "is a number"),
        (SPEED, answer(math.inf), "is a number"),
    ],
)
def test_an_unusable_answer_is_refused_and_leaves_the_question_open(asked, given, cause):
    play = played(document(questions=[asked]))
    with pytest.raises(InputError, match=cause):
        play.apply(play.read_action(given))
    assert list(play.open_questions) == ["q"]


@pytest.mark.parametrize("right", ["forty", math.nan, math.inf])
def test_a_question_that_no_number_could_answer_is_refused(right):
    with pytest.raises(InputError, match="its answer must be a number"):
        read_exercise(document(questions=[SPEED | {"answer": right}]), 0)


def test_a_question_is_answered_only_once():
    assert marked({"questions": [COLOUR]}, (1, answer("blue")), (2, answer("red"))).score == 0


def test_an_open_question_is_shown_without_its_answer_or_its_explanation():
    shown = played(document(questions=[SPEED])).questions_shown()
    assert shown == [{"id": "q", "text": "q?", "choices": [], "unit": "km/h"}]


def orders(seed):
    exercise = read_exercise(document(questions=[question(), question("r")]), seed)
    return [each["choices"] for each in Play(exercise, seed).questions_shown()]


def test_the_right_choice_can_be_in_any_place():
    assert {orders(seed)[0].index("red") for seed in range(12)} == {0, 1, 2}


def test_the_order_of_one_questions_choices_does_not_give_away_anothers():
    assert any(first != second for first, second in map(orders, range(4)))


def test_choices_with_ids_and_plain_ones_can_be_mixed():
    asked = question(choices=[{"id": "r", "text": "red"}, "blue", "pink"], answer="r")
    assert [answered(asked, value).score for value in ("red", "blue")] == [100, 0]


def test_an_answer_that_is_one_choices_text_and_anothers_id_means_the_text():
    choices = [{"id": "red", "text": "blue"}, {"id": "blue", "text": "red"}]
    assert answered(question(choices=choices), "red").passed


@pytest.mark.parametrize(
    ("asked", "cause"),
    [(question(choices=[{"id": "a"}, "red"]), "choices of `q`.*`text`"), ("q", "questions")],
)
def test_a_question_that_cannot_be_read_is_named_in_the_error(asked, cause):
    with pytest.raises(InputError, match=cause):
        read_exercise(document(questions=[asked]), 0)


@pytest.mark.parametrize("due", [{"at_s": 15}, {"after": ["a"]}], ids=["by time", "by step"])
def test_a_stored_answer_brings_forward_its_own_question_once_and_no_other(due):
    exercise = document(steps=[step("a", 2)], questions=[question(**due), question("r", **due)])
    play = played(exercise, until_s=0)
    play.replay([(5000, answer("red")), (9000, {"do": "pull", "lever": 2})], 20_000, was_asked=True)
    asked = [
        (e.facts["question"], e.at_ms > 5000) for e in play.events if e.kind == "question_asked"
    ]
    assert asked == [("q", False), ("r", True)]
