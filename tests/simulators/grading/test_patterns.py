"""Which events a rubric item picks out."""

import pytest

from tests.simulators.grading.exercises import marked, step


def levers_that_earn(wanted):
    return [n for n in (2, 3, 5) if marked({"steps": [step("a", wanted)]}, (1, n)).passed]


def test_a_list_takes_any_of_its_values():
    assert levers_that_earn([2, 5]) == [2, 5]


@pytest.mark.parametrize(
    ("wanted", "levers"),
    [({"min": 3}, [3, 5]), ({"max": 3}, [2, 3]), ({"min": 3, "max": 4}, [3])],
)
def test_a_range_includes_its_ends_and_may_leave_one_open(wanted, levers):
    assert levers_that_earn(wanted) == levers


def test_a_range_fits_no_fact_that_is_text():
    on = {"event": "lever_moved", "to": {"min": 0}}
    assert marked({"steps": [step("a", 2, on=on)]}, (1, 2)).score == 0


def test_a_step_may_name_several_kinds_of_event():
    rubric = {"steps": [step("a", 0, on={"event": ["refused", "lever_moved"]})]}
    assert [marked(rubric, (1, lever)).score for lever in (2, 4)] == [100, 100]
