"""Whatever the line did meanwhile, a control that is out of date does nothing."""

import pytest

from tests.nx import Desk, train

FAULTS = ["open_line", "dead_station", "lost_sync"]


def cut_off(desk, fault, signal):
    station = desk.core.chart.indications["clear", signal][0]
    desk.do("inject", fault=fault, item=None if fault == "open_line" else station)


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("is_seen_clear", [True, False])
@pytest.mark.parametrize("automatic", [True, False])
def test_a_route_used_during_a_fault_does_not_set_itself_again(fault, is_seen_clear, automatic):
    desk = Desk(trains=[train("1", "N2", "T1")])
    desk.set("10L", "T1")
    desk.ask("4L", "10L")
    desk.until(lambda: desk["signal_4L" if is_seen_clear else "field_signal_4L"] != "stop")
    cut_off(desk, fault, "4L")
    desk.do("automatic", on=automatic)
    for _ in range(30):
        desk.do("resend")
        desk.wait(10)
    desk.do("repair")
    for _ in range(40):
        desk.do("resend")
        desk.wait(0.5)
        assert desk["field_signal_4L"] == desk["field_signal_10L"] == "stop"
    assert (desk["trains_done"], desk["routes_locked"], desk["knob_4L"]) == (1, 0, "off")


@pytest.mark.parametrize("fault", FAULTS)
def test_a_route_that_no_train_used_is_set_by_a_resend_straight_after_the_repair(fault):
    desk = Desk()
    cut_off(desk, fault, "16R")
    desk.ask("16R", "N4")
    desk.wait(30)
    desk.do("repair")
    desk.do("resend")
    desk.wait(6)
    assert desk["signal_16R"] == "clear"


def test_fleeting_that_was_taken_off_during_a_fault_is_off_once_the_line_is_back():
    desk = Desk(trains=[train("1", "T4", "N4", 60)])
    desk.set("8R", "N4")
    desk.do("fleet", signal="8R")
    desk.wait(2)
    desk.do("inject", fault="open_line")
    desk.wait(6)
    desk.do("fleet", signal="8R", on=False)
    assert desk.do("fleet", signal="16R").rule == "stale"
    desk.wait(6)
    desk.do("repair")
    desk.wait(6)
    assert (desk["knob_8R"], desk["signal_8R"]) == ("set", "clear")
    desk.wait(300)
    assert (desk["trains_done"], desk["knob_8R"], desk["field_signal_8R"]) == (1, "off", "stop")


def test_an_old_cancel_does_not_take_a_later_route_away():
    desk = Desk()
    desk.set("16R", "N4")
    desk.do("cancel", signal="16R")
    desk.wait(60)
    desk.do("send_word", word=desk.word("clear", "16R"))
    desk.wait(3)
    desk.do("resend")
    desk.wait(3)
    assert desk["field_signal_16R"] == "clear"
