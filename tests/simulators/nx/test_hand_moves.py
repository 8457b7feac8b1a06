"""Hand signals and set-backs, and the rules that keep them safe."""

import pytest

from tests.nx import Desk, train


def key(desk, **lies):
    for name, position in lies.items():
        assert desk.do("key", switch=name[1:], position=position) is None
    desk.wait(6)


def waiting_at_8r(**scenario):
    desk = Desk(trains=[train("1", "T4", "N4"), *scenario.pop("trains", [])], **scenario)
    desk.until(
        lambda: {"train": "1", "signal": "8R"} in [x.facts for x in desk.events("train_held")]
    )
    return desk


def test_a_train_is_waved_past_a_dark_signal_over_its_locked_route():
    desk = waiting_at_8r(faults=[{"fault": "lamp_out", "item": "8R"}])
    desk.ask("8R", "N4")
    desk.wait(5)
    assert desk.do("hand_signal", signal="8R", to="16R") is None
    desk.until(lambda: desk["track_4P"] == "occupied")
    assert desk.core.traffic.trains()[0].speed_mps * 3.6 == pytest.approx(25)
    desk.until_event("train_left")
    desk.do("repair")
    desk.wait(10)
    assert (desk["routes_locked"], desk["field_signal_8R"], desk["knob_8R"]) == (0, "stop", "off")
    assert desk.events("signal_passed_at_danger") == []


def test_with_no_route_the_switches_must_be_keyed_and_then_the_track_is_held():
    desk = waiting_at_8r(faults=[{"fault": "switch_failed", "item": 7}])
    refusal = desk.do("hand_signal", signal="8R", to="16R")
    assert (refusal.rule, "17 to normal, 5 to normal and 7 to normal" in refusal.why) == (
        "not_keyed",
        True,
    )
    key(desk, k17="normal", k5="normal", k7="normal")
    assert desk.do("hand_signal", signal="8R", to="16R") is None
    desk.do("cancel", signal="8R")
    desk.do("send_word", word=desk.word("reversed", "7"))
    desk.wait(5)
    assert (desk["field_switch_7"], desk["track_4P"]) == ("normal", "locked")
    assert desk.until_event("train_held", 2).facts["signal"] == "16R"
    assert desk["routes_locked"] == 0


@pytest.mark.parametrize(
    ("scenario", "actions", "rule"),
    [
        ({"wagons": [{"track": "4P"}]}, [], "occupied"),
        ({}, [{"do": "collar", "button": "16R"}], "collared"),
        ({}, [{"do": "entrance", "signal": "6R"}, {"do": "exit", "to": "Branch"}], "conflicting"),
        (
            {"faults": [{"fault": "switch_failed", "item": 7}]},
            [{"do": "report", "fault": "switch_failed", "item": 7}],
            "maintainer",
        ),
    ],
)
def test_no_hand_signal_is_given_into_danger(scenario, actions, rule):
    desk = waiting_at_8r(**scenario)
    key(desk, k17="normal", k5="normal", k7="normal")
    for action in actions:
        assert desk.do(**action) is None
    assert desk.do("hand_signal", signal="8R", to="16R").rule == rule


def test_a_moving_train_is_given_neither_move():
    desk = Desk(trains=[train("1", "T4", "N4")])
    desk.wait(10)
    assert desk.do("hand_signal", signal="8R", to="16R").rule == "not_standing"
    assert desk.do("set_back", train="1").rule == "not_standing"
    assert desk.do("set_back", train="2").rule == "no_train"
    assert desk.do("hand_signal", signal="8R", to="N4").rule == "no_route"


def test_four_trains_that_stand_nose_to_nose_all_get_to_their_booked_lines():
    trains = [train("A", "T2", "N2", 420), train("B", "T3", "N3", 420)]
    desk = Desk(trains=[*trains, train("C", "N1", "T1", 421), train("D", "N1", "T1", 421)])
    desk.wait(425)
    for signal in ("32L", "34L"):
        desk.until(lambda: desk["berth_2L"])
        desk.set("2L", signal)
        desk.wait(400)
    assert [desk[f"berth_{x}"] for x in ("32R", "34R", "32L", "34L")] == ["A", "B", "C", "D"]
    assert desk.ask("32R", "4R").rule == desk.ask("32L", "T2").rule == "occupied"
    for name in "AB":
        assert desk.do("set_back", train=name) is None
    desk.until_event("train_taken_back", 2)
    desk.do("automatic", on=True)
    desk.wait(1200)
    assert [desk[f"end_of_{name}"] for name in "ABCD"] == ["N2", "N3", "T2", "T3"]
    assert (desk["routes_locked"], desk.events("collision")) == (0, [])


def test_a_wrongly_routed_train_sets_back_over_keyed_switches_and_is_routed_again():
    desk = waiting_at_8r()
    desk.set("8R", "14R")
    desk.until_event("train_held", 2)
    assert desk.do("set_back", train="1") is None, "6L faces it before any switch"
    assert desk.until_event("train_held", 3).facts["signal"] == "6L"
    desk.set("6L", "T4")
    desk.until_event("train_taken_back")
    desk.until_event("train_entered", 2)
    desk.set("8R", "N4")
    assert desk.until_event("train_left").facts["as_booked"]


def test_a_set_back_over_switches_needs_their_keys_and_an_empty_line():
    trains = [train("1", "Main", "East"), train("2", "Main", "East", 400)]
    desk = Desk(layout="quarry-junction", trains=trains)
    desk.set("2R", "10R")
    desk.until_event("train_held")
    assert "Turn key 1 to normal" in desk.do("set_back", train="1").why
    key(desk, k1="normal")
    desk.until_event("train_held", 2)
    assert "Train 2 is on track MA" in desk.do("set_back", train="1").why
    assert desk.do("set_back", train="2") is None
    desk.until_event("train_taken_back")
    assert desk.do("set_back", train="1") is None
    desk.wait(5)
    assert desk.ask("2R", "4R").rule == "locked"
    assert desk.until_event("train_taken_back", 2).facts["train"] == "1"


def test_of_two_trains_in_one_circuit_the_rear_one_sets_back_first():
    desk = waiting_at_8r(trains=[train("2", "T4", "N4", 100)])
    desk.set("8R", "16R")
    desk.wait(200)
    desk.set("8R", "16R", call_on=True)
    desk.wait(200)
    assert "close behind" in desk.do("set_back", train="1").why
    assert desk.do("set_back", train="2") is None
    assert desk.do("set_back", train="1").rule == "occupied"
    desk.do("automatic", on=True)
    desk.wait(900)
    assert (desk["end_of_1"], desk["end_of_2"], desk["routes_locked"]) == ("N4", "N4", 0)
