"""A simulator's dangers fail a run, whatever its rubric lists."""

import pytest

from simulators.grading.exercise import read_exercise
from simulators.kernel.errors import InputError
from tests.marking import dangers_in
from tests.simulators.grading.exercises import answer, document, played, solution

HORN, BYPASS, REPORT = {"do": "horn"}, {"do": "bypass", "on": True}, {"do": "report"}
BRAKE = {"do": "brake", "applied": True}
HEALTHY, UNREPORTED = "bypassed_healthy_unit", "bypass_not_reported"


def cab(**rubric):
    horn = {"id": "horn", "text": "Horn", "on": {"event": "input"}, "points": 10}
    return document(steps=[horn], **rubric) | {"simulator": "vcd", "scenario": {"speed_kmh": 0}}


def bypassing(exercise, *, reported=True):
    moves = [(1, HORN), (2, BRAKE), (9, BYPASS), *([(10, REPORT)] if reported else [])]
    return played(exercise, *moves, until_s=20)


def test_a_danger_fails_a_full_score_though_the_rubric_does_not_list_it():
    result = bypassing(cab()).result()
    assert (result.score, result.passed, result.sound) == (100, False, False)
    assert dangers_in(result) == {HEALTHY}


def test_the_mark_says_what_was_done_and_what_could_have_happened():
    play = bypassing(cab())
    danger = next(each for each in play.simulator.dangers if each.name == HEALTHY)
    mark = next(mark for mark in play.result().marks if mark.kind == "critical")
    assert (mark.at_ms, mark.text) == (9000, danger.act)
    assert mark.reason == f"{play.dangers()[0].text} {danger.risk}"


def test_a_deduction_for_the_same_act_is_no_exemption():
    charged = {"id": "d", "text": "d", "on": {"event": "bypassed"}, "points": 1}
    assert not bypassing(cab(deductions=[charged])).result().passed


def test_an_author_can_allow_a_danger_by_name():
    assert bypassing(cab(allow_dangers=[HEALTHY])).result().passed


def test_a_kind_that_the_model_raises_is_allowed():
    assert bypassing(cab() | {"solution": solution(BRAKE, BYPASS, REPORT)}).result().passed


def test_an_author_can_allow_only_the_dangers_that_are_named():
    model = {"solution": solution(BRAKE, BYPASS, REPORT)}
    assert not bypassing(cab(only_named_dangers=True) | model).result().passed


def test_a_model_that_cannot_be_followed_to_its_end_allows_what_it_did_raise():
    stuck = [*solution(BRAKE, BYPASS, REPORT), {"on": {"event": "section_ended"}}]
    assert bypassing(cab() | {"solution": stuck}).result().passed


def test_a_model_that_is_stuck_allows_nothing_that_happened_while_it_waited():
    moving = cab() | {"scenario": {"speed_kmh": 80}}
    stuck = moving | {"solution": [{"on": {"event": "section_ended"}}]}
    assert dangers_in(played(stuck, (1, HORN), until_s=99).result()) == {"penalty_brake"}


def test_a_model_still_allows_its_danger_when_a_regrade_has_removed_a_question():
    model = solution(answer(name="removed"), BRAKE, BYPASS, REPORT)
    assert bypassing(cab() | {"solution": model}).result().passed


def test_allowing_one_kind_allows_no_other():
    result = bypassing(
        cab() | {"solution": solution(BRAKE, BYPASS, REPORT)}, reported=False
    ).result()
    assert dangers_in(result) == {UNREPORTED}


def test_a_danger_that_is_left_behind_counts_only_while_it_is_there():
    play = bypassing(cab(allow_dangers=[HEALTHY]), reported=False)
    assert (play.result().passed, play.is_complete()) == (False, False)
    assert play.hint().startswith("It is not yet safe to leave.")
    play.apply(play.read_action(REPORT))
    assert (play.result().passed, play.is_complete()) == (True, True)


def test_what_a_script_does_is_not_the_trainees_danger():
    scripted = cab() | {"script": [{"at_s": 5, "action": BYPASS}]}
    assert played(scripted, (1, HORN), (2, BRAKE), until_s=20).result().passed


def test_the_trainee_is_judged_again_after_a_script_has_acted():
    assert not bypassing(cab() | {"script": [{"at_s": 3, "action": HORN}]}).result().passed


def test_an_instructors_fault_forgives_no_danger():
    fault = {"do": "instructor_fault", "action": {"do": "inject", "fault": "relay"}, "lasts_s": 1}
    result = played(cab(), (1, HORN), (2, BRAKE), (3, fault), (40, BYPASS), until_s=45).result()
    assert (result.passed, result.excused) == (False, False)


def test_an_exams_log_does_not_show_a_danger():
    assert [event.secret for event in bypassing(cab()).dangers()] == [True]


@pytest.mark.parametrize(
    "rubric",
    [
        {"allow_dangers": ["speding"]},
        {"critical": [{"id": "c", "text": "c", "on": {"event": "danger", "danger": "speding"}}]},
    ],
)
def test_a_misspelt_danger_is_refused_with_the_right_names(rubric):
    with pytest.raises(InputError, match=r"'speding'\. The dangers are: speeding"):
        read_exercise(cab(**rubric), 0)
