"""The bells, the instruments and their controls, the telephone and the token."""

import pytest

from simulators.block.profiles import PROFILES
from tests.simulators.block.lines import Signaller

FROM_ASHBY = [{"name": "2A10"}]
FROM_HERE = [{"name": "2A10", "start": "Birley"}]


@pytest.mark.parametrize(
    ("gaps_s", "codes"),
    [
        ([0.3, 0.3, 1.5], ["3-1"]),
        ([1, 1], ["3"]),
        ([1.001], ["1-1"]),
        ([2], ["1-1"]),
        ([2.001], ["1", "1"]),
        ([1.5, 0.2, 0.2, 1.5], ["1-3-1"]),
    ],
)
def test_the_times_between_beats_make_the_code(gaps_s, codes):
    box = Signaller()
    for gap_s in (*gaps_s, 2.1):
        box.do("tap", side="right")
        box.wait(gap_s)
    assert [each.facts["code"] for each in box.saw("code_sent")] == codes


def test_a_code_cannot_be_chosen_in_the_middle_of_a_tapped_one():
    box = Signaller()
    box.do("tap", side="right")
    assert box.do("ring", side="right", code="2") == "still_tapping"
    assert box.do("ring", side="left", code="1") is None


@pytest.mark.parametrize(
    ("profile", "rung"),
    [
        ("british", ["1", "3-1", "2", "1", "2-1"]),
        ("indian", ["1", "2", "1", "3", "1", "4"]),
    ],
)
def test_a_train_is_passed_with_the_codes_of_its_profile(profile, rung):
    box = Signaller(profile=profile, trains=FROM_HERE).work("needle_moved", to="normal")
    box.wait(1)
    assert [e.facts["code"] for e in box.events if e.kind in ("code_sent", "code_heard")] == rung
    needle = [each.facts["to"] for each in box.saw("needle_moved")]
    assert (needle, box.dangers) == (["line_clear", "train_on_line", "normal"], [])


def test_each_british_code_has_one_meaning():
    assert all(len(each) == 1 for each in PROFILES["british"].meanings.values())


def test_the_wrong_class_is_an_improper_offer_that_can_be_made_again():
    box = Signaller(trains=FROM_HERE)
    box.wait(1)
    box.ring("right", "4")
    box.wait(4)
    box.ring("right", "3-1")
    assert [e.facts["proper"] for e in box.saw("code_sent", meaning="offer")] == [False, True]


def test_a_code_without_a_call_for_attention_is_noted_and_an_unknown_one_is_not_answered():
    box = Signaller(trains=FROM_HERE)
    box.do("ring", side="left", code="8-8")
    box.do("ring", side="right", code="3-1")
    box.wait(10)
    assert box.saw("code_sent", code="3-1", attention=False)
    assert not box.saw("answer_heard", code="8-8")


def test_the_register_books_each_code_but_the_call_for_attention():
    box = Signaller(trains=FROM_HERE).work("needle_moved", to="normal")
    heading, *rows = box.core.records()["train-register"]
    assert [row[heading.index("Code")] for row in rows] == ["3-1", "2", "2-1"]


def test_line_clear_frees_the_starter_for_one_pull():
    box = Signaller(trains=FROM_HERE)
    assert box.do("pull", lever=3) == box.do("lift_catch", lever=3) == "line_clear_release"
    box.work("send")
    answers = [box.do(each, lever=3) for each in ("pull", "replace", "pull")]
    assert answers == [None, None, "line_clear_release"]


def test_the_frames_own_locking_still_holds():
    box = Signaller()
    assert box.do("pull", lever=1)
    assert box.do("pull", lever=2) is None
    assert box.do("pull", lever=5)


def test_line_clear_cannot_be_given_with_the_home_signal_clear():
    box = Signaller(trains=FROM_ASHBY).work("line_clear")
    box.do("pull", lever=2)
    assert box.do("turn", side="left", to="line_clear") == "home_normal_contact"
    box.do("replace", lever=2)
    assert box.do("turn", side="left", to="line_clear") is None


def test_a_second_line_clear_needs_the_welwyn_release_to_run_down():
    box = Signaller()
    assert box.do("wind_release", side="left") == "not_locked"
    for to in ("line_clear", "normal"):
        assert box.do("turn", side="left", to=to) is None
    assert box.do("wind_release", side="left") is None
    box.wait(19.9)
    assert box.do("turn", side="left", to="line_clear") == "welwyn"
    box.wait(0.1)
    assert box.do("turn", side="left", to="line_clear") is None


def test_a_train_that_passes_the_home_signal_frees_the_welwyn_control():
    box = Signaller(trains=FROM_ASHBY).work("turned", to="normal").work("train_left")
    assert box.do("turn", side="left", to="line_clear") is None


def test_a_box_with_no_controls_has_none_of_the_three_locks():
    box = Signaller(controls=[])
    assert box.do("pull", lever=3) is box.do("pull", lever=2) is None
    for to in ("line_clear", "normal", "line_clear"):
        assert box.do("turn", side="left", to=to) is None


@pytest.mark.parametrize(("profile", "rule"), [("indian", "handle_locked"), ("british", None)])
def test_an_indian_handle_stays_at_train_on_line_until_the_train_arrives(profile, rule):
    box = Signaller(profile=profile, trains=FROM_ASHBY).work("turned", to="train_on_line")
    assert box.do("turn", side="left", to="normal") == rule


def test_a_private_number_comes_from_the_sheet_and_is_booked():
    box = Signaller(profile="indian", trains=FROM_ASHBY, private_numbers={"Birley": [47]})
    box.work("private_number")
    message = {"side": "left", "message": "line_clear"}
    assert box.do("say", **message, train="2A10", number=48) == "wrong_number"
    assert box.do("say", **message, train="2A11", number=47) == "wrong_train"
    assert box.do("say", **message, train="2A10", number=47) is None
    assert 47 in box.core.records()["train-register"][-1]


def test_a_message_stands_until_it_is_read_back_correctly():
    box = Signaller(profile="indian", trains=FROM_ASHBY).work("message_heard")
    for train in ("2A11", "2A10"):
        assert box.do("read_back", side="left", message="offer", train=train) is None
    assert [each.facts["correct"] for each in box.saw("read_back")] == [False, True]
    assert box.do("read_back", side="left", message="offer", train="2A10") == "no_message"


def test_the_telephone_replaces_the_bell_only_when_it_has_failed():
    offer = {"side": "right", "message": "offer", "train": "2A10"}
    assert Signaller(trains=FROM_HERE).do("say", **offer) == "not_by_telephone"
    box = Signaller(trains=FROM_HERE, faults=[{"fault": "instruments_failed", "box": "Cawood"}])
    box.wait(1)
    assert box.do("tap", side="right") == box.do("ring", side="right", code="1") == "bell_dead"
    assert box.do("turn", side="right", to="line_clear") == "instrument_dead"
    box.work("train_left")
    assert (len(box.saw("driver_authorised")), box.dangers) == (1, [])


def test_a_token_needs_both_boxes_and_frees_the_starter():
    box = Signaller(sections=["absolute", "token"], trains=FROM_HERE)
    assert box.do("withdraw_token", side="right") == "token_locked"
    assert box.do("release_token", side="right") == "not_asked"
    box.work("take_token")
    assert box.do("pull", lever=3) == "token_needed"
    assert box.do("withdraw_token", side="right") is box.do("pull", lever=3) is None
    assert box.do("withdraw_token", side="right") == "token_locked"
    assert box.do("release_token", side="right") == "token_out"
    assert box.do("restore_token", side="right") == "token_in_use"


def test_an_axle_counter_does_the_work_of_two_bell_codes():
    box = Signaller(profile="indian", sections=["axle_counter", "absolute"], trains=FROM_ASHBY)
    box.work("counter_changed", to="train_on_line")
    assert box.do("turn", side="left", to="normal") == "axles_counted"
    box.work("counter_changed", to="normal").wait(10)
    codes = {
        e.facts["code"] for e in box.events if e.facts.get("side") == "left" and "code" in e.facts
    }
    assert codes == {"1", "2"}
