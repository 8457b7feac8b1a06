"""When a deduction applies, and what it costs."""

import pytest

from tests.simulators.grading.exercises import marked, step

# Levers 4 and 6 are locked, so each pull of them is refused.
LOCKED = {"id": "d", "text": "d", "on": {"event": "refused"}, "points": 1}


def costs(deductions, *moves, steps=None):
    result = marked({"steps": steps or [step("a", 2)], "deductions": deductions}, *moves)
    return [(m.at_ms // 1000, -m.points) for m in result.marks if m.kind == "deduction"]


def test_a_deduction_applies_from_its_after_step_to_its_until_step():
    between = LOCKED | {"after": ["a"], "until": ["b"]}
    moves = (1, 4), (2, 2), (3, 4), (4, 3), (5, 4)
    assert costs([between], *moves, steps=[step("a", 2), step("b", 3)]) == [(3, 1)]


def test_a_cost_is_multiplied_by_the_fact_that_per_names():
    assert costs([LOCKED | {"per": "lever", "points": 1.25}], (1, 4), (2, 6)) == [(1, 5), (2, 7.5)]


def test_the_free_allowance_is_an_amount_of_that_fact():
    assert costs([LOCKED | {"per": "lever", "free": 5}], (1, 4), (2, 6)) == [(2, 5)]


def test_a_fact_that_is_no_number_costs_nothing():
    assert costs([LOCKED | {"per": "rule"}], (1, 4)) == []


def test_each_deduction_has_an_allowance_of_its_own():
    twins = [LOCKED | {"free": 1}, LOCKED | {"id": "e", "free": 1}]
    assert costs(twins, (1, 4), (2, 4)) == [(2, 1), (2, 1)]


@pytest.mark.parametrize(("points", "cost"), [(0.25, 0.25), (0.333, 0.33)])
def test_a_cost_is_kept_to_two_decimal_places(points, cost):
    assert costs([LOCKED | {"points": points}], (1, 4)) == [(1, cost)]


def test_deductions_never_take_a_score_below_0():
    result = marked({"steps": [step("a", 2)], "deductions": [LOCKED | {"points": 80}]}, (1, 4))
    assert (result.points, result.score) == (-80, 0)
