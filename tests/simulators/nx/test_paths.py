"""A far exit, the preferred path, and the next that is free."""

import pytest

from tests.nx import Desk, train


def called(desk):
    return [(each.facts["signal"], each.facts["exit"]) for each in desk.events("route_called")]


def test_a_far_exit_sets_every_route_between_and_the_train_runs_through():
    desk = Desk(trains=[train("1", "N1", "T2")])
    desk.set("2L", "T2")
    assert called(desk) == [("2L", "12L"), ("12L", "32L"), ("32L", "T2")]
    assert desk.events("path_called")[0].facts == {"signal": "2L", "exit": "T2", "preferred": True}
    assert desk.until_event("train_left").facts["delay_s"] == 0
    desk.wait(5)
    assert desk["routes_locked"] == 0


def test_the_preferred_path_is_the_straight_one():
    desk = Desk()
    desk.set("34R", "N3")
    assert called(desk) == [("34R", "6R"), ("6R", "14R"), ("14R", "N3")]


@pytest.mark.parametrize(
    "in_the_way",
    [
        {"do": "collar", "button": "6R"},
        {"do": "inject", "fault": "track_failed", "item": "3M"},
        {"do": "key", "switch": 31, "position": "reversed"},
    ],
)
def test_the_next_path_that_is_free_is_taken_and_the_log_says_why(in_the_way):
    desk = Desk()
    desk.do(**in_the_way)
    desk.wait(6)
    desk.set("34R", "N3")
    assert called(desk) == [("34R", "4R"), ("4R", "14R"), ("14R", "N3")]
    (event,) = desk.events("path_called")
    assert (event.facts["preferred"], "34R to 6R" in event.why) == (False, True)


def test_nothing_is_set_unless_the_whole_path_is_free():
    desk = Desk()
    desk.do("collar", button="N4")
    refusal = desk.ask("8R", "N4")
    assert (refusal.rule, "Route 16R to N4" in refusal.why) == ("collared", True)
    assert called(desk) == []


def test_a_path_uses_a_route_that_is_set_but_never_changes_one():
    desk = Desk()
    desk.set("12L", "32L")
    desk.set("4L", "T2")
    assert called(desk) == [("12L", "32L"), ("4L", "12L"), ("32L", "T2")]
    desk = Desk()
    desk.set("6R", "Branch")
    desk.do("key", switch=31, position="normal")
    assert desk.ask("34R", "N3").rule == "already_set"


def test_a_cancel_takes_back_one_route_of_a_path():
    desk = Desk()
    desk.set("8R", "N4")
    desk.do("cancel", signal="8R")
    desk.wait(4)
    assert (desk["signal_8R"], desk["signal_16R"]) == ("stop", "clear")


def test_a_call_on_and_an_exit_that_cannot_be_reached_are_refused():
    desk = Desk()
    assert "only as far as the next signal" in desk.ask("8R", "N4", call_on=True).why
    assert desk.ask("8R", "T1").rule == "no_route"
