"""Overlaps and flank protection, on Quarry Junction."""

import pytest

from simulators.nx.track.plan import definition_of, plan_of
from tests.nx import Desk, train


def junction(**scenario):
    return Desk(layout="quarry-junction", **scenario)


def test_they_are_derived_from_the_track_and_only_when_asked_for():
    routes = [route for each in plan_of("quarry-junction").routes.values() for route in each]
    assert {x.label: (x.overlap.needs, x.overlap.lies) for x in routes if x.overlap.legs} == {
        "2R to 4R": (("1T",), {"1": "normal"}),
        "6R to 8R": (("1T",), {"1": "reversed"}),
        "4R to 10R": (("3T",), {"3": "normal"}),
        "8R to 10R": (("3T",), {"3": "normal"}),
    }
    assert {x.label: x.flank for x in routes if x.flank} == {
        "10R to East": {"5": "normal"},
        "12R to Spur": {"3": "normal"},
    }
    plain = Desk(layout=definition_of("quarry-junction") | {"overlap_m": 0})
    plain.set("2R", "4R")
    plain.set("6R", "8R")


def test_a_switch_that_faces_the_train_in_an_overlap_is_left_for_the_next_route():
    desk = Desk(layout=definition_of("diamond-street") | {"overlap_m": 200})
    desk.set("34R", "6R")
    assert desk.ask("4R", "14R").rule == "overlap"
    desk.set("6R", "16R")
    assert (desk["switch_5"], desk["signal_34R"]) == ("reversed", "clear")


@pytest.mark.parametrize("second", [("6R", "8R"), ("8R", "10R")])
def test_an_overlap_keeps_out_other_routes_but_not_the_one_that_goes_on(second):
    desk = junction()
    desk.set("2R", "4R")
    assert desk.ask(*second).rule == "overlap"
    assert desk.do("key", switch=1, position="reversed").rule == "overlap"
    desk.set("4R", "10R")


def test_the_field_holds_an_overlap_and_a_flank_whatever_the_office_sends():
    desk = junction()
    desk.set("2R", "4R")
    desk.set("10R", "East")
    for key in ("1", "5"):
        desk.do("send_word", word=desk.word("reversed", key))
    desk.wait(5)
    assert len(desk.events("control_executed")) == 2
    assert desk["field_switch_1"] == desk["field_switch_5"] == "normal"


def test_an_overlap_is_freed_once_the_train_has_had_time_to_stop():
    desk = junction(trains=[train("1", "Main", "East")])
    desk.set("2R", "4R")
    desk.until_event("train_held")
    assert (desk["routes_locked"], desk.ask("6R", "8R").rule) == (0, "overlap")
    desk.until_event("overlap_freed")
    desk.set("6R", "8R")


def test_an_overlap_is_freed_with_a_cancelled_route_and_behind_a_train_that_goes_on():
    desk = junction(trains=[train("1", "Main", "East", 20)])
    desk.set("6R", "8R")
    desk.do("cancel", signal="6R")
    desk.wait(4)
    desk.set("2R", "East")
    desk.until(lambda: desk["berth_10R"] and desk["track_1T"] == "clear")
    assert desk["overlap_4R"] == "free"


def test_a_signal_needs_its_overlap_clear_but_a_call_on_does_not():
    desk = junction()
    desk.set("2R", "4R")
    desk.do("inject", fault="track_failed", item="1T")
    assert desk["field_signal_2R"] == "stop"
    desk.do("cancel", signal="2R")
    desk.wait(4)
    assert "track 1T as its overlap" in desk.ask("2R", "4R").why
    desk.set("2R", "4R", call_on=True)


def test_a_flank_switch_is_set_proved_and_held_until_the_train_has_passed():
    desk = junction(reversed=[5], trains=[train("1", "Main", "East")])
    desk.set("2R", "East")
    desk.until(lambda: desk["berth_East"])
    assert desk["switch_5"] == "normal"
    assert desk.do("key", switch=5, position="reversed").rule == "flank"
    desk.until_event("flank_freed")
    assert desk.do("key", switch=5, position="reversed") is None
    desk.wait(60)
    assert "to protect its flank" in desk.ask("10R", "East").why


def test_no_signal_clears_while_its_flank_switch_is_not_detected():
    desk = junction(faults=[{"fault": "switch_failed", "item": 5}])
    desk.wait(2)
    desk.ask("10R", "East")
    assert desk.until_event("route_stalled").why == "Switch 5 is not indicated normal."
    desk.do("send_word", word=desk.word("clear", "10R"))
    desk.wait(2)
    assert desk["field_signal_10R"] == "stop"
