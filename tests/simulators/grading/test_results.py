"""What a result tells its student: the score, the verdict, and the reason for each mark."""

import pytest

from simulators.grading.result import Mark
from tests.marking import lost_in
from tests.simulators.grading.exercises import document, marked, played, reasons, step
from tests.simulators.grading.test_dangers import HEALTHY, UNREPORTED, bypassing, cab

LOCKED = {"id": "x", "text": "Tried a lock", "on": {"event": "refused"}, "because": "Look first."}
REFUSAL = "Lever 4 is locked normal. Lever 4 is released by 5; 5 is still normal. Look first."


def goal(**state):
    return {"id": "g", "text": "Leave it so", "state": state, "points": 30}


@pytest.mark.parametrize(
    ("pass_mark", "passed", "words"), [(50, True, "reaches"), (50.1, False, "is below")]
)
def test_a_score_of_exactly_the_pass_mark_passes(pass_mark, passed, words):
    result = marked({"steps": [step("a", 2), step("b", 3)], "pass_mark": pass_mark}, (1, 2))
    assert (result.score, result.passed, result.sound) == (50, passed, True)
    assert f"{words} the pass mark of {pass_mark}." in result.verdict


def test_the_score_is_the_share_of_the_points_to_one_decimal_place():
    result = marked({"steps": [step("a", 2, 2.25), step("b", 3, 1.125)]}, (1, 2))
    assert (result.points, result.possible, result.score) == (2.25, 3.375, 66.7)


def test_the_verdict_counts_the_critical_errors():
    result = marked({"steps": [step("a", 2)], "critical": [LOCKED]}, (1, 4), (2, 4))
    assert "had 2 safety-critical errors." in result.verdict


def test_the_verdict_counts_the_goals_that_were_not_met():
    assert "missed 1 goal." in marked({"goals": [goal(lever_2="reversed")]}).verdict


def test_a_rubric_that_does_not_say_what_it_tests_has_nothing_said_for_it():
    assert marked({"steps": [step("a", 2)]}).tests == ""


def test_free_play_has_no_result():
    assert played(document() | {"rubric": None}, (1, 2)).result() is None


def test_the_mark_of_a_step_says_what_did_it_and_when():
    result = marked({"steps": [step("a", 2, text="Home", because="Only for a loss.")]}, (3, 2))
    assert result.marks == [Mark("step", "a", 3000, True, 50, 50, "Home", "Lever 2 pulled.")]


def test_a_missed_step_is_marked_at_the_end():
    result = marked({"steps": [step("a", 2, text="Home")]}, until_s=9)
    assert result.marks == [Mark("step", "a", 9000, False, 0, 50, "Home", "Not done.")]


def test_a_step_after_one_that_it_had_to_come_before_earns_nothing():
    rubric = {"steps": [step("a", 2, before=["b"]), step("b", 3)]}
    assert marked(rubric, (1, 2), (7, 3)).score == 100
    late = marked(rubric, (7, 3), (9, 2))
    assert (late.score, reasons(late)) == (50, ["Too late: it had to come before “b”, at 0:07."])


def test_a_window_from_the_start_is_open_at_its_first_moment():
    assert marked({"steps": [step("a", 2, window={"from_s": 5})]}, (5, 2)).passed


def test_an_event_that_did_one_step_is_not_called_too_soon_for_another():
    rubric = {"steps": [step("a", 2), step("b", 3), step("c", 2, after=["b"])]}
    assert reasons(marked(rubric, (1, 2), (2, 3))) == ["Not done."]


def test_the_mark_of_a_state_has_a_reason():
    state = {"id": "s", "text": "s", "state": {"lever_2": "reversed"}, "points": 1}
    assert "achieved" in marked({"steps": [state]}, (1, 2)).marks[0].reason


def test_the_mark_of_a_deduction_gives_what_happened_and_why_it_matters():
    result = marked({"steps": [step("a", 2)], "deductions": [LOCKED | {"points": 5}]}, (3, 4))
    assert result.marks[0] == Mark("deduction", "x", 3000, False, -5, 0, "Tried a lock", REFUSAL)


def test_the_mark_of_a_critical_error_gives_what_happened_and_why_it_matters():
    result = marked({"steps": [step("a", 2)], "critical": [LOCKED]}, (3, 4))
    assert result.marks[0] == Mark("critical", "x", 3000, False, 0, 0, "Tried a lock", REFUSAL)


def test_a_danger_is_a_lost_mark_that_is_worth_no_points():
    (mark,) = (each for each in bypassing(cab()).result().marks if each.kind == "critical")
    assert (mark.good, mark.points, mark.possible) == (False, 0, 0)


def test_the_mark_of_a_danger_that_is_left_behind_says_how_things_were_left():
    play = bypassing(cab(allow_dangers=[HEALTHY]), reported=False)
    ((_, account),) = play.core.dangers_left()
    assert lost_in(play.result()) == [f"danger:{UNREPORTED}"]
    assert reasons(play.result())[0].startswith(account)


def test_a_goal_that_holds_at_the_end_earns_its_points():
    (mark,) = marked({"goals": [goal(lever_2="reversed")]}, (1, 2), until_s=9).marks
    assert mark == Mark("goal", "g", 9000, True, 30, 30, "Leave it so", "This held at the end.")


def test_a_goal_that_held_only_for_a_while_earns_nothing():
    result = marked({"goals": [goal(lever_2="reversed")]}, (1, 2), (2, -2))
    assert (result.score, lost_in(result)) == (0, ["g"])


@pytest.mark.parametrize(
    ("state", "found"),
    [
        ({"lever_2": "reversed", "lever_3": "normal"}, "lever 2 was normal"),
        ({"lamp_2": False}, "the lamp of signal 2 was lit"),
        ({"catch_2": True}, "catch handle 2 was down"),
        ({"expected": "T"}, "expected was empty"),
        ({"beeps": 3}, "beeps was 0"),
    ],
)
def test_a_missed_goal_says_what_was_found_instead(state, found):
    assert reasons(marked({"goals": [goal(**state)]})) == [f"At the end, {found}."]
