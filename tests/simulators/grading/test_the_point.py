"""Essential marks, steps that ask for a state, and knowing when the job is finished."""

import pytest

from simulators.grading.exercise import read_exercise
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

BIG = step("big", 2, 95)
LOCKED = {"id": "d", "text": "d", "on": {"event": "refused"}, "points": 1, "free": 1}
STARTER_IS_CLEAR = {"id": "s", "text": "s", "state": {"lever_3": "reversed"}, "points": 50}


@pytest.mark.parametrize(
    ("item", "moves"),
    [
        ({"steps": [BIG, step("a", 3, 5, essential=True)]}, []),
        ({"steps": [BIG, step("a", 3, 5, essential=True, window={"to_s": 2})]}, [(5, 3)]),
        ({"questions": [question(points=5, essential=True)]}, [(5, answer("blue"))]),
        ({"questions": [question(points=5, essential=True)]}, []),
        ({"deductions": [LOCKED | {"essential": True}]}, [(5, 4), (6, 4)]),
    ],
    ids=["missed", "late", "wrong", "unanswered", "deducted"],
)
def test_losing_an_essential_mark_fails_a_high_score(item, moves):
    result = marked({"steps": [BIG], "tests": "The point."} | item, (1, 2), *moves)
    assert result.score >= 95
    assert (result.passed, result.sound, result.tests) == (False, False, "The point.")
    assert result.verdict.startswith("The run lost 1 essential mark,")


def test_an_essential_deduction_has_its_free_allowance():
    assert marked(
        {"steps": [BIG], "deductions": [LOCKED | {"essential": True}]}, (1, 2), (5, 4)
    ).passed


def test_losing_another_mark_does_not():
    assert marked({"steps": [BIG | {"essential": True}, step("a", 3, 5)]}, (1, 2)).passed


@pytest.mark.parametrize("moves", [[(1, 3), (2, 2)], [(1, 2), (2, 3)]])
def test_a_state_earns_its_step_whether_it_came_about_before_or_after_the_cue(moves):
    assert (
        marked({"steps": [step("a", 2), STARTER_IS_CLEAR | {"after": ["a"]}]}, *moves).score == 100
    )


def test_a_state_that_held_only_before_its_cue_earns_nothing():
    rubric = {"steps": [step("a", 2), STARTER_IS_CLEAR | {"after": ["a"]}]}
    assert reasons(marked(rubric, (1, 3), (2, -3), (3, 2))) == ["Not done."]


def test_states_that_wait_for_each_other_are_done_at_one_moment():
    steps = [STARTER_IS_CLEAR | {"id": "second", "after": ["s"]}, STARTER_IS_CLEAR]
    assert played(document(steps=steps), (1, 3), until_s=1).is_complete()


def test_an_event_with_a_state_counts_only_while_that_holds():
    rubric = {"steps": [step("a", 2, state={"lever_3": "reversed"})]}
    assert (marked(rubric, (1, 2), (2, 3)).score, marked(rubric, (1, 3), (2, 2)).score) == (0, 100)


def test_a_deduction_with_a_state_costs_only_while_that_holds():
    guarded = LOCKED | {"free": 0, "points": 19, "state": {"lever_2": "reversed"}}
    assert marked({"steps": [BIG], "deductions": [guarded]}, (1, 4), (2, 2), (3, 4)).score == 80


def test_the_reason_for_an_order_or_a_time_is_in_the_lost_mark():
    rubric = {"steps": [step("a", 2, window={"to_s": 1}, because="The train is due.")]}
    assert reasons(marked(rubric, (5, 2))) == ["Too late: it was due by 0:01. The train is due."]


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([BIG, step("a", 3, 0, essential=True)], "essential, so it needs some points"),
        ([{"id": "a", "text": "a", "points": 1}], "needs an `event`"),
        ([STARTER_IS_CLEAR | {"window": {"from_s": 5}}], "cannot have a `from_s`"),
    ],
)
def test_a_step_that_could_not_work_is_refused(steps, cause):
    with pytest.raises(InputError, match=cause):
        read_exercise(document(steps=steps), 0)


def test_a_state_that_the_scenario_does_not_have_is_refused():
    with pytest.raises(InputError, match="`s` names `lever_9`"):
        played(document(steps=[STARTER_IS_CLEAR | {"state": {"lever_9": "normal"}}]))


def with_a_train():
    goal = {"id": "g", "text": "It has left", "state": {"train_T": "B"}}
    train = {"name": "T", "start": "A", "at_s": 5, "trips": [{"to": "B"}]}
    exercise = document(steps=[step("a", 2), step("b", 3)], goals=[goal])
    return exercise | {"scenario": {"trains": [train]}, "time_limit_s": 600}


def test_the_job_is_not_complete_while_a_goal_has_still_to_come_about():
    play = played(with_a_train(), (1, 2), (2, 3), until_s=10)
    assert (play.is_complete(), play.hint()) == (False, "Still to do: It has left.")
    assert play.why_not_hand_in(coached=True)[0].startswith("You have not finished.")
    play.advance(500_000)
    assert (play.is_complete(), play.hint()) == (True, "All done. Hand in.")
    assert (play.why_not_hand_in(coached=True), play.result().score) == ([], 100)


def test_an_exams_warning_is_the_same_for_right_and_wrong_work():
    right, wrong = (played(with_a_train(), *moves, until_s=10) for moves in ([(1, 2), (2, 3)], []))
    assert right.why_not_hand_in(coached=False) == wrong.why_not_hand_in(coached=False)
    assert right.why_not_hand_in(coached=False) == [right.core.under_way()] != [""]


@pytest.mark.parametrize(
    ("until_s", "warning"), [(5, "have not been asked yet"), (20, "waiting for your answer")]
)
def test_a_question_that_is_open_or_to_come_is_a_warning(until_s, warning):
    play = played(document(questions=[question(at_s=10)]), until_s=until_s)
    assert not play.is_complete()
    (only,) = play.why_not_hand_in(coached=False)
    assert warning in only
