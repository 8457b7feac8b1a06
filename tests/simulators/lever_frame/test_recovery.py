"""Whatever has been done, the line can be cleared, and no two trains meet unreported."""

from itertools import combinations
from random import Random

import pytest

from simulators.lever_frame.actions import ClearLine, HalfStroke, LiftCatch, Repair, TellDriver
from simulators.lever_frame.core import SignalBox
from simulators.lever_frame.drivers import destinations
from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.scenario import Scenario
from tests.simulators.lever_frame.signaller import Signaller

ACCIDENTS = {"derailed", "ran_through", "collision"}
# Trains that are close together are checked five times a second.
UNSEEN_M = 7
SEEDS = range(25)


def wait(box, to_ms):
    """Advance, and at every event check that trains which overlap are reported as colliding."""
    while box.timeline.now_ms < to_ms:
        due_ms = box.next_due_ms()
        box.advance(to_ms if due_ms is None else min(due_ms, to_ms))
        now_ms = box.timeline.now_ms
        for one, other in combinations(box.traffic.journeys.values(), 2):
            taken = box.frame.plan.fouled_by(one.train.spans(now_ms))
            if any(
                min(a.high_m, b.high_m) - max(a.low_m, b.low_m) > UNSEEN_M
                for a in taken
                for b in other.train.spans(now_ms)
                if a.track == b.track
            ):
                struck = [e.facts for e in box.timeline.events if e.kind == "collision"]
                assert {one.name, other.name} in [{f["train"], f["other"]} for f in struck]
    box.advance(to_ms)


def muddle(box, signaller, chance):
    """Send trains, clear routes with no thought for them, press things, and cause faults."""
    plan, services = box.frame.plan, [send for _, send in box.frame.services]
    for _ in range(chance.randint(10, 45)):
        roll, trains = chance.random(), [each.name for each in signaller.journeys()]
        if roll < 0.25 and len(trains) < 4:
            box.apply(chance.choice(services))
        elif roll < 0.6:
            signal = chance.choice([each for each in plan.signals if each.reads])
            for lever in chance.choice(signal.reads).reversed:
                signaller.set_points({lever: "reversed"})
            signaller.clear(signal.lever)
        elif roll < 0.7:
            signaller.put_back("distant", "signal")
        elif roll < 0.85:
            box.apply(chance.choice(box.controls()))
        elif roll < 0.9:
            box.apply(chance.choice(list(box.faults().values())))
        elif roll < 0.93:
            box.apply(Repair())
        elif roll < 0.95:
            box.apply(chance.choice([LiftCatch, HalfStroke])(chance.choice(list(signaller.types))))
        elif trains:
            box.apply(TellDriver(chance.choice(trains), chance.choice(destinations(plan))))
        wait(box, box.timeline.now_ms + chance.choice([0, 900, 9000, 40_000, 90_000]))


def accidents(box):
    return [event.text for event in box.timeline.events if event.kind in ACCIDENTS]


def recovers(name, seed):
    """Returns how many trains the signaller found stranded. A wreck has to be taken off first."""
    chance = Random(f"{name} {seed}")
    has_points = bool(FRAMES[name].plan.turnouts)
    mechanism = chance.choice(["cam_plate", "rocker"])
    box = SignalBox(Scenario(name, mechanism=mechanism, drive_circuit=has_points), seed)
    signaller = Signaller(box, wait)
    muddle(box, signaller, chance)
    while box.apply(Repair()) is None:
        signaller.settle()
    signaller.settle()
    signaller.put_back("distant", "signal")
    signaller.settle()
    stranded = len(signaller.journeys())
    if any(each.status == "wrecked" for each in signaller.journeys()):
        assert accidents(box)
        box.apply(ClearLine())
        box.apply(box.frame.services[0][1])
        stranded = 0
    before = accidents(box)

    signaller.clear_the_line()

    state = box.state()
    assert accidents(box) == before
    assert (state["trains"], state["expected"]) == ("", "")
    assert (state["the_frame"], state["alarm"], state["lcd_1"]) == ("normal", "none", "frame ready")
    return stranded


@pytest.mark.slow
@pytest.mark.parametrize("name", FRAMES)
def test_a_signaller_can_get_every_train_away_and_every_lever_back(name):
    assert sum(recovers(name, seed) for seed in SEEDS) >= 3
