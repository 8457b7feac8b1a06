import pytest

from simulators.kernel.errors import InputError, OutOfRangeError
from simulators.lever_frame.actions import DropCatch, FitMechanism, HalfStroke, LiftCatch, Pull
from simulators.lever_frame.core import SignalBox
from simulators.lever_frame.scenario import Scenario

every_mechanism = pytest.mark.parametrize("mechanism", ["cam_plate", "rocker", "gridiron"])


def box_after(mechanism, *actions):
    box = SignalBox(Scenario(mechanism=mechanism), 0)
    assert [box.apply(action) for action in actions] == [None] * len(actions)
    return box


@pytest.mark.parametrize("mechanism", ["rocker", "gridiron"])
def test_catch_locking_acts_before_the_lever_moves(mechanism):
    assert box_after(mechanism, LiftCatch(5)).apply(Pull(2)).rule == "locked"
    assert box_after(mechanism).apply(LiftCatch(1)).rule == "locked"


def test_a_cam_plate_locks_the_lever_and_not_its_catch():
    box = box_after("cam_plate", LiftCatch(5), Pull(2))
    assert box.apply(Pull(5)).rule == box.apply(HalfStroke(5)).rule == "locked"
    assert box.panel()["lever_5"] == "normal"


@every_mechanism
def test_half_way_a_lever_locks_everything_and_releases_nothing(mechanism):
    box = box_after(mechanism, HalfStroke(5))
    assert box.apply(Pull(2)).why.startswith("Lever 5 is half way")
    assert box.apply(Pull(6)).rule == "locked"
    assert box.apply(Pull(5)) is box.apply(Pull(6)) is None
    assert (box.panel()["half_way_5"], box.panel()["catch_5"]) == (False, False)


@every_mechanism
def test_a_lever_let_go_half_way_returns_to_its_notch(mechanism):
    panel = box_after(mechanism, HalfStroke(5), DropCatch(5), Pull(2)).panel()
    assert (panel["lever_5"], panel["half_way_5"]) == ("normal", False)


def test_the_mechanism_cannot_be_changed_under_a_lifted_catch():
    box = box_after("cam_plate", LiftCatch(1))
    assert box.apply(FitMechanism("rocker")).rule == "hands_full"
    assert box_after("cam_plate", FitMechanism("rocker")).panel()["mechanism"] == "rocker"


def test_each_plain_lock_is_drawn_as_one_bar():
    bars = SignalBox(Scenario("conditional-locking", mechanism="rocker"), 0).drawing()["bars"]
    assert bars == [{"lever": 1, "holds": 2, "how": "both_ways"}]


def test_a_scenario_must_ask_for_a_mechanism_and_a_design_cannot():
    with pytest.raises(OutOfRangeError, match="needs a `mechanism`"):
        box_after(None, HalfStroke(2))
    with pytest.raises(InputError, match="take no `mechanism`"):
        SignalBox(Scenario(design="amend", mechanism="rocker"), 0)
