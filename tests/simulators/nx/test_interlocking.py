from collections import Counter

import pytest

from simulators.kernel.errors import InputError, OutOfRangeError
from simulators.nx.track.plan import plan_of
from tests.nx import Desk, passing_loop, train


def test_the_plants_have_the_published_counts():
    plan = plan_of("diamond-street")
    ends = Counter((plan.keys[key], len(circuits)) for key, circuits in plan.key_circuits.items())
    assert ends == {("Diamond Street", 2): 6, ("Diamond Street", 1): 3, ("Brown Street", 2): 1}
    assert Counter(plan.signals.values()) == {"Diamond Street": 15, "Brown Street": 4}


def test_switches_move_then_lock_then_the_signal_clears_and_the_panel_hears_last():
    desk = Desk()
    desk.ask("8R", "14R")
    desk.wait(2.9)
    assert (desk["field_switch_7"], desk["switch_7"], desk["track_4A"]) == (
        "moving",
        "out",
        "clear",
    )
    desk.until(lambda: desk["field_signal_8R"] != "stop")
    assert (desk["switch_7"], desk["signal_8R"], desk["field_signal_8R"]) == (
        "reversed",
        "stop",
        "approach",
    )
    desk.wait(1.6)
    assert [desk[f"track_{name}"] for name in ("4A", "4B", "3B", "3P")] == ["locked"] * 4
    assert desk["signal_8R"] == "clear"
    desk.set("14R", "N3")
    assert desk["field_signal_8R"] == "clear"


def test_only_available_exits_light():
    def lit(desk):
        desk.do("entrance", signal="8R")
        exits = {name for name in desk.core.panel() if name.startswith("exit_")}
        desk.do("entrance", signal="8R")
        return {name.removeprefix("exit_") for name in exits}

    desk = Desk()
    assert lit(desk) == {"16R", "14R", "Branch", "N4", "N3", "N2", "N1", "Yard"}
    desk.set("4L", "12L")
    assert lit(desk) == {"16R", "14R", "Branch", "N4", "N3"}


@pytest.mark.parametrize(
    ("first", "second", "rule"),
    [
        (("6R", "Branch"), ("8R", "16R"), "crossing"),
        (("8R", "16R"), ("6R", "Branch"), "crossing"),
        (("2L", "10L"), ("2R", "N1"), "opposing"),
        (("8R", "16R"), ("8L", "T4"), "opposing"),
        (("8R", "16R"), ("6R", "16R"), "conflicting"),
        (("8R", "14R"), ("6R", "14R"), "conflicting"),
    ],
)
def test_a_refusal_names_the_route_in_the_way_but_only_in_its_reason(first, second, rule):
    desk = Desk()
    desk.set(*first)
    refusal = desk.ask(*second)
    assert refusal.rule == rule
    assert f"route {first[0]} to {first[1]}" in refusal.why
    assert first[0] not in refusal.text.split()


def test_a_train_in_the_way_is_named_and_locks_its_switches():
    desk = Desk(trains=[train("55", "T4", "N4")])
    desk.set("8R", "16R")
    desk.until(lambda: desk["track_4B"] == "occupied")
    assert "Train 55 is on track 4" in desk.ask("8R", "16R").why
    refusal = desk.do("key", switch=7, position="reversed")
    assert (refusal.rule, "train 55" in refusal.why) == ("detector_locked", True)
    desk.do("send_word", word="00001 00000001000")
    desk.wait(1)
    assert desk.events("control_executed")
    assert desk["field_switch_7"] == "normal"
    desk.wait(120)
    assert desk["field_switch_7"] == "normal", "the call must not be stored"


def test_the_signal_goes_to_stop_behind_a_train_and_sections_release_in_order():
    desk = Desk(trains=[train("55", "T4", "N3")])
    desk.set("8R", "14R")
    desk.until_event("train_passed")
    assert desk["field_signal_8R"] == "stop"
    held = []
    while desk.field.holders:
        held.append(list(desk.field.holders))
        desk.until(lambda: list(desk.field.holders) != held[-1])
    assert held == [["4A", "4B", "3B", "3P"], ["4B", "3B", "3P"], ["3B", "3P"]]
    desk.wait(300)
    assert (desk["field_signal_8R"], desk["knob_8R"], desk["berth_14R"]) == ("stop", "off", "55")


@pytest.mark.parametrize("circuit", ["4S", "4A", "4B", "4P"])
@pytest.mark.parametrize("trains", [[], [train("55", "T4", "N4", speed_kmh=20)]])
def test_a_flicker_frees_nothing(circuit, trains):
    desk = Desk(trains=trains)
    desk.set("8R", "16R")
    desk.do("inject", fault="track_flicker", item=circuit)
    assert desk["field_signal_8R"] == ("approach" if circuit == "4S" else "stop")
    desk.wait(10)
    assert list(desk.field.holders) == ["4A", "4B", "4P"]
    assert desk["signal_8R"] == "clear"


def test_a_moments_loss_of_shunt_under_a_train_frees_nothing():
    desk = Desk(trains=[train("55", "T4", "N4", speed_kmh=10)])
    desk.set("8R", "16R")
    desk.until(lambda: "4B" in desk.field.tracks.occupied)
    desk.do("inject", fault="track_flicker", item="4A")
    desk.wait(5)
    assert "4A" in desk.field.holders


def test_cancelling_with_no_train_near_frees_that_route_alone():
    desk = Desk()
    desk.set("8R", "16R")
    desk.set("6R", "14R")
    desk.do("cancel", signal="8R")
    desk.wait(3)
    assert list(desk.field.holders) == ["3A", "3B", "3P"]
    assert desk.do("key", switch=5, position="reversed").rule == "locked"
    assert desk.do("cancel", signal="8R").rule == "not_set"


def test_cancelling_before_a_train_holds_the_route_for_two_minutes():
    desk = Desk(trains=[train("55", "T4", "N3")])
    desk.set("8R", "16R")
    desk.do("cancel", signal="8R")
    desk.wait(119)
    assert (desk["signal_8R"], desk["field_signal_8R"]) == ("time", "stop")
    refusal = desk.ask("8R", "14R")
    assert (refusal.rule, "time release" in refusal.why) == ("approach_locked", True)
    desk.wait(4)
    desk.set("8R", "14R")
    assert desk.events("signal_taken_away") == []


def test_the_same_route_may_be_given_again_during_its_time_release():
    desk = Desk(trains=[train("55", "T4", "N4", speed_kmh=10)])
    desk.set("8R", "16R")
    desk.do("cancel", signal="8R")
    desk.until_event("time_release_started")
    desk.set("8R", "16R")
    desk.wait(200)
    assert (desk["signal_8R"], desk["routes_locked"]) == ("clear", 1)


def test_a_train_that_cannot_stop_keeps_its_route_after_the_time_has_run():
    desk = Desk(trains=[train("55", "T4", "N4")], time_release_s=30)
    desk.set("8R", "16R")
    desk.wait(56)
    desk.do("cancel", signal="8R")
    assert desk.until_event("signal_passed_at_danger").facts["cause"] == "cancel"
    assert desk.events("signal_taken_away")[0].facts["cause"] == "cancel"
    desk.until_event("time_release_ended")
    assert {"4B", "4P"} <= set(desk.field.holders)
    assert desk.until_event("train_held").facts["signal"] == "16R"
    assert desk["routes_locked"] == 0


def test_a_fault_that_drops_a_signal_is_not_blamed_on_the_operator():
    desk = Desk(trains=[train("55", "T4", "N4")])
    desk.set("8R", "16R")
    desk.wait(56)
    desk.do("inject", fault="track_failed", item="4P")
    assert desk.until_event("signal_passed_at_danger").facts["cause"] == "fault"


def test_a_fleeted_signal_clears_again_for_each_train_until_fleeting_is_taken_off():
    desk = Desk(trains=[train(str(n), "T4", "N4", n * 150) for n in range(4)])
    for route in (("8R", "16R"), ("16R", "N4")):
        desk.set(*route)
        assert desk.do("fleet", signal=route[0]) is None
    desk.until_event("train_left", 2)
    assert "fleeted route 8R to 16R" in desk.ask("6R", "Branch").why
    desk.do("fleet", signal="8R", on=False)
    assert desk.until_event("train_held").facts == {"train": "3", "signal": "8R"}
    assert [event.facts["delay_s"] for event in desk.events("train_left")] == [0, 0, 0]


def test_a_train_called_on_stops_short_of_the_one_ahead_and_then_follows_it():
    desk = Desk(trains=[train("1", "T4", "N4"), train("2", "T4", "N4", 100)])
    desk.set("8R", "16R")
    desk.until_event("train_held", 2)
    assert desk.ask("8R", "16R").rule == "occupied"
    desk.set("8R", "16R", call_on=True)
    desk.wait(300)
    first, second = desk.core.traffic.trains()
    assert first.head_m - first.length_m - second.head_m == pytest.approx(15, abs=0.1)
    for number in (1, 2):
        desk.set("16R", "N4")
        desk.until_event("train_left", number)
        desk.wait(5)
        assert desk["field_signal_16R"] == "stop"
    assert desk["routes_locked"] == 0
    assert desk.events("collision", "signal_taken_away") == []


def test_no_call_on_is_given_against_a_train():
    desk = Desk(trains=[train("1", "N1", "T1")])
    desk.until_event("train_held")
    refusal = desk.ask("2R", "N1", call_on=True)
    assert (refusal.rule, "Train 1" in refusal.why) == ("opposing", True)


def test_a_key_holds_a_switch_and_the_machine_finds_another_way():
    desk = Desk()
    desk.do("key", switch=7, position="reversed")
    desk.wait(6)
    assert desk.ask("8R", "16R").rule == "keyed"
    desk.set("6R", "14R")
    assert (desk["switch_5"], desk["switch_7"]) == ("reversed", "reversed")


def test_collars_block_a_knob_an_exit_and_a_switch():
    desk = Desk()
    for collar in ({"button": "2L"}, {"button": "N4"}, {"switch": "7"}):
        assert desk.do("collar", **collar) is None
    for route in (("2L", "10L"), ("16R", "N4"), ("8R", "14R")):
        assert desk.ask(*route).rule == "collared"
    assert desk.do("key", switch=7, position="reversed").rule == "collared"
    desk.set("8R", "16R")
    desk.do("collar", button="2L", on=False)
    desk.set("2L", "10L")


def test_no_signal_clears_over_an_undetected_switch_until_it_is_mended():
    desk = Desk(faults=[{"fault": "switch_failed", "item": 7, "position": "reversed"}])
    desk.ask("8R", "14R")
    assert desk.until_event("route_stalled").why == "Switch 7 is not indicated reversed."
    assert desk["field_signal_8R"] == "stop"
    desk.do("report", fault="switch_failed", item="7")
    desk.wait(65)
    assert desk["signal_8R"] == "clear"


def test_a_dark_signal_stops_a_train():
    desk = Desk(trains=[train("1", "T4", "N4")], faults=[{"fault": "lamp_out", "item": "8R"}])
    desk.ask("8R", "16R")
    desk.until_event("train_held")
    assert desk["signal_8R"] == desk["field_signal_8R"] == "dark"
    desk.do("repair")
    desk.until_event("train_passed")


def test_nothing_stays_locked_after_a_train_turns_back():
    desk = Desk(layout=passing_loop(), trains=[train("1", "East", "Bay", back_to="East")])
    desk.set("2L", "6L")
    desk.set("6L", "Bay")
    desk.until_event("train_entered", 2)
    assert desk["routes_locked"] == 0
    desk.set("8R", "6R")
    desk.set("6R", "East")
    assert desk.until_event("train_left").facts["as_booked"]
    assert desk["routes_locked"] == 0


@pytest.mark.parametrize(
    "action",
    [
        {"do": "entrance", "signal": "N1"},
        {"do": "exit", "to": "nowhere"},
        {"do": "key", "switch": 2, "position": "normal"},
        {"do": "collar"},
        {"do": "flip_indication", "station": 15, "bit": 1},
        {"do": "report", "fault": "lamp_out"},
        {"do": "send_train", "start": "T1", "to": "T2"},
    ],
)
def test_an_action_on_something_that_is_not_there_changes_nothing(action):
    desk = Desk()
    with pytest.raises(OutOfRangeError):
        desk.do(**action)
    assert desk.core.panel() == Desk().core.panel()
    assert desk.core.timeline.events == []


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        ({"layout": "nowhere"}, "Built in: diamond-street"),
        ({"trains": [train("1", "T1", "T2")]}, "No routes lead from `T1` to `T2`"),
        ({"trains": [train("1", "T1", "N1")] * 2}, "2 trains are named 1"),
        ({"trains": [train("1", "T1", "N1", back_to="T1")]}, "cannot turn back"),
        ({"time_release_s": 5}, "time_release_s"),
    ],
)
def test_a_bad_scenario_names_the_cause(scenario, cause):
    with pytest.raises(InputError, match=cause):
        Desk(**scenario)


def test_a_switch_may_lie_reversed_from_the_start_and_leaves_no_line_in_the_log():
    desk = Desk(reversed=[7])
    assert (desk["switch_7"], desk["field_switch_7"], desk["key_7"]) == ("reversed",) * 2 + (
        "centre",
    )
    desk.set("8R", "14R")
    assert desk.events("switch_indicated") == []
    desk.do("cancel", signal="8R")
    desk.wait(3)
    desk.set("8R", "16R")
    assert desk["switch_7"] == Desk()["switch_7"] == "normal"


def test_an_unknown_switch_that_is_to_start_reversed_is_an_error_that_names_it():
    with pytest.raises(InputError, match="no switch `99`"):
        Desk(reversed=[99])
