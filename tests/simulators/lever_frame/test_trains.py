import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulators.kernel.errors import InputError
from simulators.lever_frame.actions import ClearLine, Inject, Pull, Replace, Trip
from simulators.lever_frame.core import SignalBox
from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.scenario import Scenario, TrainOrder

EXPRESS = TrainOrder("1A", "A", (Trip("B"),))
SHUNT = TrainOrder("8G", "main", (Trip("siding"),), "goods")
ACCIDENTS = {"derailed", "ran_through", "collision", "signal_passed_at_danger"}


def box_with(*trains, pulled=(), frame="shunt-neck"):
    box = SignalBox(Scenario(frame, pulled, trains), 0)
    box.advance(0)
    return box


def run_to(box, kind, **facts):
    seen = 0
    while True:
        for event in box.timeline.events[seen:]:
            if event.kind == kind and facts.items() <= event.facts.items():
                return event
        seen = len(box.timeline.events)
        assert box.next_due_ms() is not None, f"everything stopped before {kind}"
        box.advance(box.next_due_ms())


def kinds(box):
    return {event.kind for event in box.timeline.events}


def test_a_clear_run_takes_the_time_that_its_speed_gives():
    left = run_to(box_with(EXPRESS, pulled=(2, 3, 1)), "train_left")
    assert left.at_ms == pytest.approx((1000 + 72) / (60 / 3.6) * 1000, abs=2)


def test_a_train_stops_at_danger_costs_nothing_while_it_waits_and_moves_off_when_cleared():
    box = box_with(EXPRESS)
    held = run_to(box, "train_held", signal=2)
    assert box.panel()["train_1_head_m"] == 392
    assert box.next_due_ms() is None
    box.advance(held.at_ms + 30_000)
    box.apply(Pull(2))
    assert run_to(box, "train_restarted").facts["waited_s"] == 30
    assert run_to(box, "train_held", signal=3)
    assert not kinds(box) & ACCIDENTS


def test_points_moved_under_a_train_derail_it():
    box = box_with(SHUNT, pulled=(5, 6))
    run_to(box, "train_passed", signal=6)
    box.apply(Replace(6))
    box.apply(Replace(5))
    assert run_to(box, "derailed").why == "They moved under it."
    assert box.state()["train_8G"] == "wrecked"


def test_a_short_engine_between_the_ends_of_the_crossover_is_not_clear_of_it():
    box = box_with(TrainOrder("0L", "siding", (Trip("B"),), "engine"), pulled=(5, 4, 3))
    while box.panel()["train_1_path"] != "crossover+":
        box.advance(box.next_due_ms())
    assert "train_cleared_points" not in kinds(box)


def test_the_model_frame_lets_a_train_run_through_the_crossover():
    box = box_with(EXPRESS, pulled=(2, 3, 1), frame="shunt-neck-model")
    run_to(box, "train_passed", signal=2)
    assert box.apply(Pull(5)) is None
    assert run_to(box, "ran_through")


def test_a_signal_put_back_too_late_to_stop_is_passed_at_danger():
    box = box_with(EXPRESS, pulled=(2, 3, 1))
    box.advance(21_000)
    box.apply(Replace(1))
    box.apply(Replace(2))
    assert run_to(box, "signal_taken_away").facts["cause"] == "lever"
    assert run_to(box, "signal_passed_at_danger", signal=2)
    assert run_to(box, "train_left")


def test_a_signal_lost_to_a_fault_is_not_laid_at_the_signallers_door():
    box = box_with(EXPRESS, pulled=(2, 3, 1))
    box.advance(12_000)
    box.apply(Inject("lamp_out", 2))
    assert run_to(box, "signal_taken_away").facts["cause"] == "fault"


def test_the_frame_lets_a_train_be_signalled_into_another():
    box = box_with(SHUNT, EXPRESS)
    box.apply(Pull(2))
    assert run_to(box, "cleared_onto_train").facts == {"train": "8G", "signal": 2}
    assert run_to(box, "collision")


def test_a_shunt_stops_short_of_wagons_in_the_siding():
    stabled = TrainOrder("6K", "siding", (Trip("B"),), "goods")
    box = box_with(stabled, SHUNT, pulled=(5, 6))
    box.advance(600_000)
    assert "train_passed" in kinds(box)
    assert not kinds(box) & ACCIDENTS


def test_a_shunt_is_not_held_up_by_the_one_that_has_drawn_up_behind_it():
    engines = [TrainOrder(f"0L{n}", "siding", (Trip("B"),), "engine", at_s=n) for n in (0, 1)]
    box = box_with(*engines, pulled=(5, 4))
    box.advance(300_000)
    box.apply(Pull(3))
    box.advance(600_000)
    assert (box.state()["train_0L0"], box.state()["train_0L1"]) == ("B", "B")


def test_a_second_train_waits_until_the_first_is_past_the_home():
    box = box_with(EXPRESS, TrainOrder("2B", "A", (Trip("B"),), at_s=5))
    box.advance(300_000)
    assert box.state()["train_2B"] == "not yet here"
    box.apply(Pull(2))
    passed = run_to(box, "train_passed", train="1A", signal=2)
    assert run_to(box, "train_entered", train="2B").at_ms > passed.at_ms


def test_a_trip_that_the_track_does_not_allow_is_refused():
    with pytest.raises(InputError, match="no way from A to 'siding' in one movement"):
        box_with(TrainOrder("1A", "A", (Trip("siding"),)))


@given(st.data())
def test_whatever_is_done_trains_never_pass_through_each_other_and_the_box_comes_to_rest(data):
    box = box_with()
    services = [send for _, send in FRAMES["shunt-neck"].services]
    strokes = [kind(lever) for kind in (Pull, Pull, Replace) for lever in range(1, 7)]
    choices = st.sampled_from([*strokes, *services, ClearLine()])
    for action in data.draw(st.lists(choices, min_size=30, max_size=60)):
        box.apply(action)
        box.advance(box.timeline.now_ms + data.draw(st.sampled_from([0, 900, 7000, 25_000])))
        whole = [j.train for j in box.traffic.journeys.values() if j.status != "wrecked"]
        spans = [span for train in whole for span in train.spans(box.timeline.now_ms)]
        for index, one in enumerate(spans):
            for other in (each for each in spans[:index] if each.track == one.track):
                # Trains close together are checked five times a second.
                assert min(one.high_m, other.high_m) - max(one.low_m, other.low_m) < 5
    box.advance(box.timeline.now_ms + 3_600_000)
    assert box.next_due_ms() is None
