"""Each danger is raised by its act, and not by the nearest safe act, a script or a fault."""

import pytest

from simulators.kernel.errors import InputError
from simulators.nx.dangers import DANGERS
from simulators.nx.simulator import NX
from tests.nx import Desk, train

FAILED_4B = [{"fault": "track_failed", "item": "4B"}]


def approached(seconds, **scenario):
    """A train that needs 270 m to stop runs at 19.4 m/s towards 8R, 1,200 m away."""
    desk = Desk(trains=[train("315", "T4", "N4")], **scenario)
    desk.set("8R", "16R")
    desk.set("16R", "N4")
    desk.wait(seconds - desk.now_ms / 1000)
    return desk


def failed_switch(**scenario):
    """Switch 7 has been called reversed, and does not detect there."""
    desk = Desk(faults=[{"fault": "switch_failed", "item": 7, "position": "reversed"}], **scenario)
    desk.ask("8R", "14R")
    desk.until_event("route_stalled")
    return desk


def handed_over(*, collar=True):
    desk = failed_switch()
    desk.do("cancel", signal="8R")
    desk.do("key", switch=7, position="normal")
    desk.wait(6)
    if collar:
        desk.do("collar", switch=7)
    desk.do("report", fault="switch_failed", item=7)
    return desk


def test_the_simulator_lists_every_danger_once():
    assert NX.dangers == DANGERS
    assert len({each.name for each in DANGERS}) == 7


def test_cancelling_inside_the_braking_distance_is_one_danger_with_its_figures():
    desk = approached(58)
    desk.do("cancel", signal="8R")
    desk.until_event("signal_passed_at_danger")
    assert desk.dangers() == ["signal_taken_away"]
    assert "70 km/h. It needed 270 m to stop, and had 6" in desk.events("danger")[0].text


@pytest.mark.parametrize("seconds", [10, 45, 47, 48, 50, 60, 64])
def test_a_cancel_is_a_danger_exactly_when_the_train_has_to_brake_hard(seconds):
    desk = approached(seconds)
    desk.do("cancel", signal="8R")
    desk.wait(60)
    assert bool(desk.dangers()) == bool(desk.events("signal_taken_away")) == (47 < seconds < 62)


def test_taking_away_the_signal_after_the_next_counts_too():
    desk = Desk(trains=[train("315", "T4", "N4")])
    desk.set("8R", "16R")
    desk.set("16R", "N4")
    desk.wait(90 - desk.now_ms / 1000)
    desk.do("cancel", signal="16R")
    desk.wait(1)
    assert desk.dangers() == ["signal_taken_away"]


def test_a_cancel_in_a_hand_made_word_takes_a_signal_away():
    desk = approached(55)
    desk.do("send_word", word=desk.word("cancel", "8R"))
    desk.wait(1)
    assert desk.dangers() == ["signal_taken_away"]


def test_a_cancel_made_by_flipping_two_bits_takes_a_signal_away():
    desk = approached(55)
    bit = desk.word("cancel", "8R").rindex("1") + 1
    desk.do("flip_control", bit=bit)
    desk.do("flip_control", bit=bit + 16)
    desk.scripted("send_word", word="00101 00000000000")
    desk.wait(1)
    assert desk.dangers() == ["signal_taken_away"]


def test_a_lost_cancel_is_judged_when_it_is_resent():
    desk = approached(20)
    desk.do("flip_control", bit=9)
    desk.do("cancel", signal="8R")
    desk.wait(35)
    assert desk.dangers() == []
    desk.do("resend")
    desk.wait(1)
    assert desk.dangers() == ["signal_taken_away"]


@pytest.mark.parametrize(
    "action",
    [
        {"do": "cancel", "signal": "8R"},
        {"do": "send_word", "word": "00101 00001000000"},
        {"do": "inject", "fault": "track_failed", "item": "4B"},
        {"do": "inject", "fault": "lamp_out", "item": "8R"},
    ],
)
def test_a_signal_that_a_script_or_a_fault_takes_away_is_no_danger(action):
    desk = approached(55)
    desk.scripted(**action)
    desk.do("entrance", signal="2L")
    desk.do("exit", to="10L")
    desk.until_event("signal_taken_away")
    desk.do("cancel", signal="8R")
    desk.wait(60)
    assert desk.dangers() == []


def test_a_call_on_for_a_running_train_is_a_danger():
    desk = Desk(trains=[train("315", "T4", "N4")], faults=FAILED_4B)
    desk.wait(30)
    desk.set("8R", "16R", call_on=True)
    desk.wait(200)
    assert desk.dangers() == ["early_call_on"]


def test_a_call_on_given_in_advance_is_a_danger_once_a_train_approaches_it():
    desk = Desk(trains=[train("315", "T4", "N4", 30)], faults=FAILED_4B)
    desk.set("8R", "16R", call_on=True)
    assert desk.dangers() == []
    desk.until_event("train_entered")
    assert desk.dangers() == ["early_call_on"]


def test_a_call_on_that_is_taken_back_before_any_train_comes_is_no_danger():
    desk = Desk(trains=[train("315", "T4", "N4", 30)], faults=FAILED_4B)
    desk.set("8R", "16R", call_on=True)
    desk.do("cancel", signal="8R")
    desk.until_event("train_held")
    assert desk.dangers() == []


@pytest.mark.parametrize("seconds", [73, 80])
def test_a_call_on_for_a_train_that_has_stopped_or_all_but_stopped_is_no_danger(seconds):
    desk = Desk(trains=[train("315", "T4", "N4")], faults=FAILED_4B)
    desk.wait(seconds)
    desk.set("8R", "16R", call_on=True)
    desk.until_event("train_passed")
    assert desk.dangers() == []


def test_a_slow_train_that_is_still_far_from_the_signal_has_not_stopped_at_it():
    desk = Desk(trains=[train("315", "T3", "N3")], faults=[{"fault": "track_failed", "item": "3B"}])
    desk.until_event("train_held")
    desk.set("34R", "6R")
    desk.until_event("train_passed")
    desk.set("6R", "14R", call_on=True)
    assert desk.dangers() == ["early_call_on"]
    assert "m from the signal, at 9 km/h" in desk.events("danger")[0].text


def test_an_early_call_on_over_clear_track_is_no_danger():
    desk = Desk(trains=[train("315", "T4", "N4")])
    desk.set("8R", "16R", call_on=True)
    desk.until_event("train_passed")
    assert desk.dangers() == []


@pytest.mark.parametrize("scenario", [{"faults": FAILED_4B}, {"wagons": [{"track": "4B"}]}])
def test_a_call_on_that_a_script_gives_is_no_danger(scenario):
    desk = Desk(trains=[train("315", "T4", "N4")], **scenario)
    desk.wait(5)
    desk.scripted("entrance", signal="8R", call_on=True)
    desk.scripted("exit", to="16R")
    desk.until_event("train_passed")
    assert desk.dangers() == []


@pytest.mark.parametrize("track", ["4A", "4B", "4P", "BX"])
def test_a_call_on_towards_a_wagon_is_a_danger_though_the_driver_stops_short(track):
    desk = Desk(trains=[train("315", "T4", "N4")], wagons=[{"track": track}])
    desk.until_event("train_held")
    desk.set("8R", "16R", call_on=True)
    desk.set("16R", "N4")
    desk.wait(300)
    assert desk.dangers() == ["call_on_to_obstruction"]
    assert ("4B" if track == "BX" else track) not in desk.field.tracks.trains
    desk.do("report", fault="obstruction", item=track)
    desk.until_event("train_left")


def test_a_wagon_looks_like_a_failed_circuit_everywhere_but_in_the_field():
    wagon, failed = Desk(wagons=[{"track": "4B"}]), Desk(faults=FAILED_4B)
    wagon.wait(5)
    failed.wait(5)
    assert wagon.core.panel() == failed.core.panel() | {"field_wagon_4B": True}


def test_reporting_a_failed_circuit_does_not_remove_a_wagon():
    desk = Desk(wagons=[{"track": "4B"}])
    desk.do("report", fault="track_failed", item="4B")
    desk.until_event("fault_not_found")
    assert desk["track_4B"] == "occupied"


def test_no_train_comes_on_over_a_wagon():
    desk = Desk(trains=[train("315", "T4", "N4")], wagons=[{"track": "4S"}])
    desk.do("report", fault="obstruction", item="4S")
    assert desk.until_event("train_entered").at_ms >= 60_000


def test_a_wagon_on_an_unknown_track_is_an_error_that_names_it():
    with pytest.raises(InputError, match="no track `9Z`"):
        Desk(wagons=[{"track": "9Z"}])


def test_the_whole_procedure_for_a_failed_switch_raises_nothing():
    desk = handed_over()
    desk.until_event("fault_repaired")
    desk.do("collar", switch=7, on=False)
    desk.do("key", switch=7, position="centre")
    desk.set("8R", "14R")
    assert desk.dangers() == []


def test_a_maintainer_who_gets_no_collar_in_twenty_seconds_is_in_danger():
    desk = handed_over(collar=False)
    desk.wait(19.9)
    assert desk.dangers() == []
    desk.wait(0.1)
    assert desk.dangers() == ["maintainer_unprotected"]
    assert desk.core.dangers_left() == []


def test_handing_in_before_the_collar_is_on_leaves_a_danger():
    desk = handed_over(collar=False)
    assert [danger.name for danger, _ in desk.core.dangers_left()] == ["maintainer_unprotected"]
    desk.do("collar", switch=7)
    assert desk.core.dangers_left() == []


def test_a_collar_on_another_key_protects_nobody():
    desk = handed_over(collar=False)
    desk.do("collar", switch=5)
    desk.wait(30)
    assert desk.dangers() == ["maintainer_unprotected"]


def test_the_switch_may_be_keyed_back_and_collared_just_after_the_call():
    desk = failed_switch()
    desk.do("report", fault="switch_failed", item=7)
    for action in (
        {"do": "cancel", "signal": "8R"},
        {"do": "key", "switch": 7, "position": "normal"},
    ):
        desk.wait(5)
        assert desk.do(**action) is None
    desk.do("collar", switch=7)
    desk.until_event("fault_repaired")
    assert desk.dangers() == []


@pytest.mark.parametrize(("after_s", "dangers"), [(5, []), (25, ["switch_moved_on_maintainer"])])
def test_a_switch_that_detects_neither_way_may_be_keyed_where_it_lies_at_first(after_s, dangers):
    desk = Desk(faults=[{"fault": "switch_failed", "item": 7}])
    desk.wait(5)
    desk.scripted("report", fault="switch_failed", item=7)
    desk.wait(after_s)
    assert desk.do("key", switch=7, position="normal") is None
    assert desk.dangers() == dangers


def test_taking_the_collar_off_during_the_work_is_one_danger_however_often():
    desk = handed_over()
    desk.wait(30)
    for on in (False, True, False):
        desk.do("collar", switch=7, on=on)
    assert desk.dangers() == ["collar_removed"]


def test_the_collar_may_come_off_when_the_instructor_has_mended_the_switch():
    desk = handed_over()
    desk.scripted("repair")
    desk.do("collar", switch=7, on=False)
    desk.do("key", switch=7, position="reversed")
    desk.wait(30)
    assert desk.dangers() == []


def test_turning_the_key_of_a_detected_switch_after_the_call_is_a_danger_at_once():
    desk = handed_over(collar=False)
    desk.do("key", switch=7, position="reversed")
    assert desk.dangers() == ["switch_moved_on_maintainer"]


def test_calling_the_route_again_after_the_call_is_a_danger():
    desk = failed_switch()
    desk.do("cancel", signal="8R")
    desk.do("report", fault="switch_failed", item=7)
    desk.ask("8R", "14R")
    assert desk.dangers() == ["switch_moved_on_maintainer"]


def test_a_hand_made_word_that_moves_the_maintainers_switch_is_one_danger():
    desk = handed_over()
    desk.do("send_word", word=desk.word("reversed", "7"))
    desk.wait(1)
    assert desk.dangers() == ["switch_moved_on_maintainer"]


def test_a_turn_that_the_collar_stops_is_no_danger():
    desk = handed_over()
    desk.wait(30)
    assert desk.do("key", switch=7, position="reversed").rule == "collared"
    assert desk.ask("8R", "14R")
    assert desk.dangers() == []


def test_a_resend_that_moves_nothing_is_no_danger():
    desk = failed_switch()
    desk.do("collar", switch=7)
    desk.do("report", fault="switch_failed", item=7)
    desk.wait(30)
    desk.do("resend")
    desk.wait(5)
    assert desk.dangers() == []


def test_other_switches_may_be_worked_while_the_maintainer_is_out():
    desk = handed_over()
    desk.wait(30)
    desk.set("4L", "10L")
    assert desk.dangers() == []


def test_a_script_that_sends_the_maintainer_and_moves_the_switch_is_no_danger():
    desk = Desk()
    desk.scripted("report", fault="switch_failed", item=7)
    assert desk.core.dangers_left() == []
    desk.wait(25)
    desk.scripted("key", switch=7, position="reversed")
    desk.wait(10)
    assert desk.dangers() == []
    desk.do("key", switch=7, position="normal")
    assert desk.dangers() == ["switch_moved_on_maintainer"]


@pytest.mark.parametrize(
    ("collar", "function"),
    [
        ({"switch": 7}, ("reversed", "7")),
        ({"button": "8R"}, ("clear", "8R")),
        ({"button": "8R"}, ("fleet", "8R")),
        ({"button": "16R"}, ("call_on", "8R")),
    ],
)
@pytest.mark.parametrize("by", ["do", "scripted"])
def test_a_word_that_gets_past_a_collar_is_a_danger_if_the_trainee_sent_it(collar, function, by):
    desk = Desk()
    desk.do("collar", **collar)
    getattr(desk, by)("send_word", word=desk.word(*function))
    desk.wait(5)
    assert desk["switch_7"] == "reversed" or desk["signal_8R"] != "stop"
    assert desk.dangers() == (["collar_bypassed"] if by == "do" else [])


def test_a_word_that_the_field_ignores_or_that_passes_no_collar_is_no_danger():
    desk = Desk()
    desk.set("8R", "16R")
    desk.do("collar", switch=7)
    for function in (("reversed", "7"), ("normal", "7"), ("reversed", "1")):
        desk.do("send_word", word=desk.word(*function))
    desk.wait(6)
    assert (desk["switch_7"], desk["switch_1"]) == ("normal", "reversed")
    assert desk.dangers() == []


def test_the_warning_before_handing_in_follows_what_is_going_on():
    desk = Desk(trains=[train("315", "T4", "N4", 10)])
    assert desk.core.under_way() == "A train is still due."
    desk.set("8R", "16R")
    desk.set("16R", "N4")
    desk.until_event("train_entered")
    assert desk.core.under_way() == "A train is still on the panel."
    desk.until_event("train_left")
    assert desk.core.under_way() == ""
    desk.do("report", fault="lamp_out", item="8R")
    assert desk.core.under_way() == "The maintainer is still out."
