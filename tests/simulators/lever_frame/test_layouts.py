"""Trains on the larger track plans."""

import pytest

from simulators.lever_frame.actions import Pull, Replace, Trip
from simulators.lever_frame.core import SignalBox
from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.interlocking.table import Rule
from simulators.lever_frame.proof.planner import strokes_to_reverse
from simulators.lever_frame.scenario import Scenario, TrainOrder
from simulators.lever_frame.track.route import intended

MISHAPS = {"derailed", "ran_through", "collision", "wrong_route", "signal_passed_at_danger"}


def box_with(frame, *trains, pulled=()):
    orders = [
        TrainOrder(f"T{n}", a, (Trip(b),), at_s=at_s) for n, (a, b, at_s) in enumerate(trains)
    ]
    return SignalBox(Scenario(frame, pulled, tuple(orders)), 0)


def run_until(box, *kinds):
    seen = len(box.timeline.events)
    while (due_ms := box.next_due_ms()) is not None:
        box.advance(due_ms)
        if found := [event for event in box.timeline.events[seen:] if event.kind in kinds]:
            return found[0]
    return None


@pytest.mark.parametrize(
    ("name", "service"),
    [
        pytest.param(name, service, id=f"{name}: {label}")
        for name, frame in FRAMES.items()
        for label, service in frame.services
    ],
)
def test_every_service_can_be_signalled_to_its_end(name, service):
    frame, box, pulled = FRAMES[name], SignalBox(Scenario(name), 0), ()
    box.apply(service)
    goals = [trip.to for trip in service.trips]
    # Wait for the train to stand at a signal, put the frame back, and give it the road.
    while event := run_until(box, "train_held", "train_arrived"):
        if event.kind == "train_arrived":
            goals.pop(0)
            continue
        signal = frame.plan.signal[event.facts["signal"]]
        reading = next(
            each
            for each in signal.reads
            if len(signal.reads) == 1
            or frame.plan.way_to(intended(frame.plan, signal, each).ways[-1], 0, goals[0])
        )
        assert not any(box.apply(Replace(lever)) for lever in pulled[::-1])
        pulled = strokes_to_reverse(frame.table, (signal.lever, *reading.reversed))
        assert not any(box.apply(Pull(lever)) for lever in pulled)
    assert not MISHAPS & {event.kind for event in box.timeline.events}
    assert list(box.traffic.whereabouts().values()) == [service.trips[-1].to]


def test_a_driver_takes_whichever_arm_is_clear():
    box = box_with("junction", ("A", "C", 0), pulled=(1,))
    assert run_until(box, "train_at_signal").facts["signal"] == 1
    assert run_until(box, "wrong_route").text == "T0 was not meant to go to B."


@pytest.mark.parametrize(("later_s", "collide"), [(0, True), (15, False)])
def test_trains_collide_on_a_diamond_only_if_they_are_there_together(later_s, collide):
    trains = (
        TrainOrder("T0", "A", (Trip("B"),)),
        TrainOrder("T1", "C", (Trip("D"),), at_s=later_s),
    )
    unlocked = (Rule(1, normal=(3,)),)
    box = SignalBox(Scenario("flat-crossing", (1, 3), trains, without=unlocked), 0)
    assert bool(run_until(box, "collision")) is collide


def test_clearing_a_signal_across_a_train_on_the_diamond_is_noticed():
    box = box_with("flat-crossing", ("A", "B", 0), pulled=(1,))
    run_until(box, "train_passed")
    box.apply(Replace(1))
    box.advance(box.timeline.now_ms + 7000)
    box.apply(Pull(3))
    assert run_until(box, "cleared_onto_train").facts["signal"] == 3


def test_opening_the_gates_in_front_of_a_train_wrecks_it():
    box = box_with("marlbrook", ("A", "B", 0), pulled=(25, 24, 10, 2))
    while run_until(box, "train_at_signal").facts["signal"] != 2:
        pass
    for lever in (2, 24, 25):
        assert box.apply(Replace(lever)) is None
    assert run_until(box, "collision").facts["other"] == "gates"


def test_a_single_line_sends_no_train_against_one_that_is_coming():
    box = box_with("flat-crossing", ("A", "B", 0), ("B", "A", 5), pulled=(1,))
    box.advance(600_000)
    told = [(e.kind, e.facts["train"]) for e in box.timeline.events if "train" in e.facts]
    assert told.index(("train_left", "T0")) < told.index(("train_entered", "T1"))
    assert not MISHAPS & {kind for kind, _ in told}
