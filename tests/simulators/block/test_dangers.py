"""Each dangerous act is noticed, and the same act a little later or earlier is not."""

import pytest

from simulators.block.dangers import DANGERS
from tests.simulators.block.lines import Signaller

FROM_ASHBY = [{"name": "2A10"}]
TWO = [{"name": "6A10"}, {"name": "2A11"}]
FROM_HERE = [{"name": "2A10", "start": "Birley"}]


@pytest.mark.parametrize(
    "act",
    [{"do": "ring", "code": "3-1"}, {"do": "turn", "to": "line_clear"}],
    ids=["by bell", "by instrument"],
)
def test_accepting_a_train_with_the_clearing_point_fouled(act):
    box = Signaller(trains=FROM_ASHBY).work("accept")
    box.do("pull", lever=5)
    assert box.dangers == []
    box.do(side="left", **act)
    assert box.dangers == ["accepted_not_clear"]


def test_accepting_a_second_train_that_a_careless_neighbour_offers():
    box = Signaller(trains=TWO, faults=[{"fault": "offers_too_soon", "box": "Ashby"}])
    box.work("code_heard", code="3-1")
    box.do("ring", side="left", code="3-1")
    assert box.dangers == ["accepted_not_clear"]


def test_sending_a_train_without_line_clear_where_nothing_locks_the_starter():
    box = Signaller(trains=FROM_HERE, controls=[])
    box.do("pull", lever=3)
    assert box.dangers == ["sent_without_line_clear"]


def test_telling_a_driver_to_pass_the_starter_without_line_clear():
    box = Signaller(trains=FROM_HERE)
    assert box.do("authorise", side="left") == "no_train"
    box.wait(60)
    assert box.do("authorise", side="right") is None
    box.wait(120)
    assert (box.dangers, len(box.saw("train_left"))) == (["sent_without_line_clear"], 1)


@pytest.mark.parametrize(
    ("moment", "dangers"),
    [
        ("train_entered", ["tail_lamp_not_seen"]),
        ("train_seen", ["cleared_too_soon"]),
        ("clearing_point_passed", []),
    ],
)
def test_train_out_of_section_needs_the_tail_lamp_and_the_clearing_point(moment, dangers):
    box = Signaller(trains=FROM_ASHBY).work(moment)
    box.do("ring", side="left", code="2-1")
    assert box.dangers == dangers


def test_clearing_back_for_a_train_that_had_no_tail_lamp():
    box = Signaller(trains=FROM_ASHBY, faults=[{"fault": "no_tail_lamp"}])
    box.work("clearing_point_passed").do("ring", side="left", code="2-1")
    assert box.dangers == ["tail_lamp_not_seen"]


def test_cancelling_a_train_that_has_left():
    box = Signaller(trains=FROM_HERE).work("entering")
    box.do("ring", side="right", code="3-5")
    assert box.dangers == ["cleared_too_soon"]


def test_setting_the_siding_points_after_a_train_was_accepted():
    box = Signaller(trains=FROM_ASHBY).work("turned", to="line_clear")
    box.do("pull", lever=5)
    assert box.dangers == ["clearing_point_fouled"]


@pytest.mark.parametrize(("lever", "dangers"), [(2, ["signalled_to_obstruction"]), (8, [])])
def test_clearing_the_home_signal_towards_an_obstruction(lever, dangers):
    box = Signaller(faults=[{"fault": "obstruction"}]).work("obstruction_seen")
    box.do("pull", lever=lever)
    assert box.dangers == dangers


def test_the_frames_own_dangers_apply():
    box = Signaller(trains=FROM_ASHBY).work("train_at_signal", signal=1)
    for lever in (1, 2):
        box.do("replace", lever=lever)
    box.wait(60)
    assert box.dangers == ["signal_taken_away"]
    assert "signal_taken_away" in {each.name for each in DANGERS}


def test_a_duty_is_overdue_only_while_it_is_the_trainees_turn():
    idle = Signaller(trains=FROM_HERE)
    idle.wait(44)
    assert not idle.saw("duty_overdue")
    idle.wait(2)
    assert idle.saw("duty_overdue", duty="offer", train="2A10")
    assert idle.core.kept_waiting_ms() == 1000
    fault = {"fault": "forgets_line_clear", "box": "Cawood"}
    forgotten = Signaller(trains=FROM_HERE, faults=[fault])
    forgotten.work("answer_heard", code="3-1").wait(80)
    assert (forgotten.panel["right_needle_out"], forgotten.saw("duty_overdue")) == ("normal", [])
