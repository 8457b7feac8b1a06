"""One mistake costs its own points once."""

from itertools import permutations

import pytest

from tests.marking import lost_in
from tests.simulators.grading.exercises import marked, reasons, step

NEEDLESS = {"id": "x", "text": "x", "on": {"event": "lever_moved"}, "needless": True, "points": 7}


def timed(*levers):
    return list(enumerate(levers, 1))


def chain(**changes):
    """Pull 2, put it back, pull 3 and put it back, in that order, for 10, 20, 30 and 40 points."""
    steps, before = [], []
    for name, lever, points in zip("abcd", (2, -2, 3, -3), (10, 20, 30, 40), strict=True):
        on = {"event": "lever_moved", "lever": abs(lever)}
        on["to"] = "reversed" if lever > 0 else "normal"
        steps.append(step(name, 0, points, on=on, after=before) | changes.get(name, {}))
        before = [name]
    return {"steps": steps}


def test_the_steps_after_a_missed_one_keep_their_points():
    result = marked(chain(), (1, 2), (2, 3), (3, -3))
    assert (result.score, lost_in(result), reasons(result)) == (80, ["b"], ["Not done."])


def test_a_missed_first_step_costs_only_itself():
    assert lost_in(marked(chain(a={"on": {"event": "catch_lifted"}}), *timed(2, -2, 3, -3))) == [
        "a"
    ]


def test_two_missed_steps_cost_their_own_points():
    assert marked(chain(), *timed(3, -3)).score == 70


def test_a_step_that_is_left_until_last_costs_once():
    assert lost_in(marked(chain(), *timed(2, 3, -3, -2))) == ["c"]


def test_no_wrong_order_earns_full_marks():
    orders = [each for each in permutations((2, -2, 3, -3)) if each != (2, -2, 3, -3)]
    assert max(marked(chain(), *timed(*each)).score for each in orders) < 100


def test_a_step_out_of_order_is_not_also_needless():
    rubric = chain() | {"deductions": [NEEDLESS]}
    assert marked(rubric, *timed(2, 3, -2, -3)).score == 70


def test_a_step_behind_a_missed_one_is_not_needless_but_a_stray_action_still_is():
    rubric = chain() | {"deductions": [NEEDLESS]}
    assert marked(rubric, *timed(2, 3, -3)).score == 80
    assert marked(rubric, *timed(2, 3, -3, 3)).score == 73


def test_missing_a_step_does_not_free_the_next_from_the_cue_before_it():
    cue = {"id": "cue", "text": "cue", "on": {"event": "refused"}}
    rubric = {"steps": [cue, step("a", 5, after=["cue"]), step("b", 3, after=["a"])]}
    assert marked(rubric, (1, 3), (2, 1)).score == 0
    assert marked(rubric, (1, 1), (2, 3)).score == 50


def test_a_cue_behind_a_missed_step_still_opens_a_window():
    cue = {"id": "cue", "text": "cue", "on": {"event": "refused"}, "after": ["a"]}
    rubric = {"steps": [step("a", 5), cue, step("b", 3, window={"since": "cue", "to_s": 5})]}
    assert marked(rubric, (1, 1), (6, 3)).score == 50
    assert reasons(marked(rubric, (1, 1), (7, 3)))[0] == "Too late: it was due by 0:06."


def test_a_window_that_counts_from_a_missed_step_is_dropped():
    rubric = {
        "steps": [step("a", 5), step("b", 3, window={"since": "a", "from_s": 60, "to_s": 61})]
    }
    assert marked(rubric, (30, 3)).score == 50


@pytest.mark.parametrize(("levers", "score"), [((3,), 25), ((3, -3), 50)])
def test_one_event_still_earns_one_step(levers, score):
    steps = [step("a", 5, 50), step("b", 3, 25, after=["a"]), step("c", 3, 25, after=["a"])]
    assert marked({"steps": steps}, *timed(*levers)).score == score


def test_a_state_behind_a_missed_step_is_still_earned():
    state = {"id": "b", "text": "b", "state": {"lever_3": "reversed"}, "points": 50, "after": ["a"]}
    assert lost_in(marked({"steps": [step("a", 5), state]}, (1, 3))) == ["a"]
