"""Many trains under way at once, and none left blocking another."""

import json

import pytest

from railtrainer.imports.layout.reader import plain_layout, read_layout
from simulators.kernel.chance import Chance
from tests.nx import Desk, passing_loop, train, ts2_terminus

TERMINUS = plain_layout(read_layout(json.dumps(ts2_terminus(12)).encode())[0])


def most_at_once(desk):
    on, most = set(), 0
    for event in desk.events("train_entered", "train_left", "train_stabled"):
        (on.add if event.kind == "train_entered" else on.discard)(event.facts["train"])
        most = max(most, len(on))
    return most


def test_all_of_forty_trains_an_hour_enter_a_terminus_and_many_stand_in_it_together():
    trains = [
        train(str(n), "in", f"B{n % 12 + 1}", n * 90, back_to="out", stay_s=600) for n in range(40)
    ]
    desk = Desk(layout=TERMINUS, trains=trains, automatic=True)
    desk.wait(4200)
    assert len({each.facts["train"] for each in desk.events("train_entered")}) == 40
    assert most_at_once(desk) >= 10
    desk.wait(3600)
    assert (desk["trains_done"], desk["trains_astray"], desk["routes_locked"]) == (80, 0, 0)


def test_generated_trains_keep_entering_a_terminus():
    desk = Desk(3, layout=TERMINUS, traffic=30, automatic=True)
    desk.wait(3800)
    assert len({each.facts["train"] for each in desk.events("train_entered")}) >= 30


def test_two_trains_cross_at_a_loop_when_they_are_booked_to():
    services = [
        {"name": "1", "start": "West", "to": "East", "at": "09:00"},
        {"name": "2", "start": "Bay", "to": "East", "at": "09:00"},
        {"name": "3", "start": "East", "to": "West", "at": "09:00", "calls": [{"track": "loop"}]},
    ]
    desk = Desk(layout=passing_loop() | {"services": services}, traffic="services", automatic=True)
    desk.wait(3600)
    assert (desk["trains_done"], desk["trains_astray"]) == (3, 0)
    assert most_at_once(desk) >= 2


@pytest.mark.parametrize("seed", range(12))
def test_trains_that_turn_back_on_a_single_line_never_block_one_another(seed):
    chance = Chance(seed, "journeys")
    journeys = [("East", "Bay", "East"), ("East", "West", None), ("West", "East", None)]
    journeys += [("Bay", "East", None), ("East", "Bay", None)]
    trains = [
        train(str(n), start, to, chance.between(0, 600), back_to=back_to)
        for n, (start, to, back_to) in enumerate(chance.pick(journeys) for _ in range(8))
    ]
    desk = Desk(layout=passing_loop(), trains=trains, automatic=True)
    desk.wait(2 * 3600)
    assert (desk["trains_to_go"], desk["trains_astray"], desk["routes_locked"]) == (0, 0, 0)
