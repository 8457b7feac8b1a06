"""An assignment's times and attempts, at their exact limits."""

from datetime import UTC, datetime, timedelta

import pytest

from railtrainer.assignments.models import Adjustment, Assignment
from railtrainer.assignments.terms import Terms
from railtrainer.courses.models import Course

NOON = datetime(2030, 1, 1, 12, tzinfo=UTC)


def at(seconds):
    return NOON + timedelta(seconds=seconds)


def terms(own=None, **settings):
    return Terms(Assignment(course=Course(), **settings), own and Adjustment(**own))


def test_extra_time_puts_back_the_due_and_closing_times():
    own = terms({"extra_s": 60}, due_at=at(100), closes_at=at(200))
    assert (own.due_at, own.closes_at) == (at(160), at(260))


def test_extra_time_makes_no_limit_where_there_is_none():
    own = terms({"extra_s": 60})
    assert (own.due_at, own.closes_at, own.deadline(NOON)) == (None, None, None)


@pytest.mark.parametrize(("usual", "allowed"), [(2, 5), (None, None)])
def test_extra_attempts_add_to_a_limit_but_make_none(usual, allowed):
    assert terms({"extra_attempts": 3}, attempts=usual).attempts == allowed


def test_a_deadline_adds_extra_time_and_time_given_back_to_the_limit():
    assert terms({"extra_s": 60}, time_limit_s=600).deadline(NOON, added_s=7) == at(667)


@pytest.mark.parametrize(("limit_s", "ends_s"), [(200, 200), (600, 300), (None, 300)])
def test_a_deadline_is_the_sooner_of_the_time_limit_and_the_closing_time(limit_s, ends_s):
    assert terms(time_limit_s=limit_s, closes_at=at(300)).deadline(NOON) == at(ends_s)


@pytest.mark.parametrize(
    ("now_s", "why"),
    [(-1, "This has not opened yet."), (0, ""), (59, ""), (60, "This has closed.")],
)
def test_it_is_open_from_its_opening_time_until_just_before_its_closing_time(now_s, why):
    assert terms(opens_at=NOON, closes_at=at(60)).why_shut(at(now_s)) == why


def test_an_exam_does_not_close_while_it_is_paused():
    paused = terms(closes_at=at(60), paused_at=at(30))
    assert not paused.has_closed(at(90))
    assert paused.why_shut(at(90)) == "The instructor has paused this exam."
