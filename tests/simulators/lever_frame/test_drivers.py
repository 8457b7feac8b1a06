import pytest

from simulators.kernel.errors import OutOfRangeError
from simulators.lever_frame.actions import Pull, Replace, TellDriver, Trip
from simulators.lever_frame.core import SignalBox
from simulators.lever_frame.scenario import Scenario, TrainOrder


def order(name, start, to, kind="goods", **more):
    return TrainOrder(name, start, (Trip(to, **more),), kind)


def box_with(frame, *trains):
    return work(SignalBox(Scenario(frame, trains=trains), 0))


def work(box, *actions):
    """Everything comes to rest after each action."""
    box.advance(box.timeline.now_ms + 200_000)
    for action in actions:
        assert box.apply(action) is None
        box.advance(box.timeline.now_ms + 200_000)
    return box


def test_two_trains_that_wait_for_each_other_can_be_parted():
    box = box_with("hollin-yard", order("8G", "main", "siding 1"), order("0L", "siding 1", "B"))
    work(box, TellDriver("8G", "siding 3"), Pull(5), Pull(7), Pull(6))
    work(box, Replace(6), Replace(7), Pull(4), Pull(3))
    assert (box.state()["train_8G"], box.state()["train_0L"]) == ("siding 3", "B")
    assert not {"danger", "wrong_route"} & {event.kind for event in box.timeline.events}


def test_a_train_at_a_dead_end_sets_back_and_still_obeys_its_disc():
    box = work(box_with("hollin-yard", order("8G", "main", "siding 2")), Pull(5), Pull(6))
    work(box, Replace(6), TellDriver("8G", "main"))
    assert box.timeline.events[-1].text == "8G is standing at signal 4."
    assert work(box, Pull(4)).state()["train_8G"] == "main"


def test_a_move_with_no_signal_in_front_of_it_needs_its_line_set_and_empty():
    box = work(box_with("shunt-neck", order("2B", "A", "platform")), Pull(2), Replace(2), Pull(5))
    assert "Points 5 are not set" in box.apply(TellDriver("2B", "B")).why
    assert work(box, Replace(5), Pull(3), TellDriver("2B", "B")).state()["train_2B"] == "B"

    box = box_with("shunt-neck", order("2B", "A", "platform"), order("8G", "main", "siding"))
    assert "8G is on the line" in work(box, Pull(2), Replace(2)).apply(TellDriver("2B", "B")).why


def test_a_train_is_never_sent_back_down_the_wrong_line():
    box = box_with("junction", order("2B", "A", "B"))
    assert box.apply(TellDriver("2B", "A")).rule == "no_way"
    with pytest.raises(OutOfRangeError, match="only to: "):
        box_with("shunt-neck").apply(TellDriver("2B", "A"))


def test_only_a_standing_train_can_be_told():
    box = SignalBox(Scenario(trains=(order("2B", "A", "B"),)), 0)
    box.advance(1000)
    assert box.apply(TellDriver("2B", "platform")).rule == "not_ready"
    assert box.apply(TellDriver("9Z", "platform")).rule == "no_train"
