from collections import Counter

import pytest

from simulators.nx.track.plan import plan_of
from simulators.nx.trains.timetable import day_of_trains
from tests.nx import Desk, passing_loop, train


def day(seed, from_s=0):
    return list(day_of_trains(plan_of("diamond-street"), seed, from_s))


def test_the_day_has_337_trains_and_most_run_in_two_rush_hours():
    orders = day(1)
    assert Counter(order.start in ("T3", "T4") for order in orders) == {True: 169, False: 168}
    assert len({order.name for order in orders}) == 337
    rush = [order for order in orders if order.at_s // 3600 in (6, 7, 8, 16, 17, 18)]
    assert len(rush) > 337 / 2
    assert day(1) == orders != day(2)


def test_a_day_joined_part_way_through_has_the_same_trains():
    later = [(order.name, order.at_s + 27_000) for order in day(1, 27_000)]
    assert later == [(order.name, order.at_s) for order in day(1) if order.at_s >= 27_000]


def test_a_train_brakes_for_a_signal_and_reports_its_delay():
    desk = Desk(trains=[train("1", "T4", "N4")], clock="09:00")
    held = desk.until_event("train_held")
    # 1,195 m at 70 km/h, of which the last 270 m are braking at 0.7 m/s².
    assert held.at_ms == pytest.approx(75_350, abs=50)
    desk.wait(60)
    desk.set("8R", "16R")
    desk.set("16R", "N4")
    delay_s = desk.until_event("train_left").facts["delay_s"]
    # The stand, and 14 s lost in braking and 16 s in starting.
    assert delay_s == pytest.approx(60 + 14 + 16, abs=2)
    sheet = desk.core.records()["train-sheet"]
    assert sheet[1][:5] + sheet[1][-1:] == ["1", "T4", "N4", "09:00:00", "N4", delay_s]


def test_a_train_keeps_to_a_crossovers_limit_until_its_tail_is_clear():
    desk = Desk(trains=[train("1", "T4", "N3")])
    desk.set("8R", "14R")
    desk.set("14R", "N3")
    (running,) = desk.core.traffic.trains()
    over, elsewhere = [], []
    while desk.core.traffic.trains():
        speeds = over if 1380 <= running.head_m <= 1470 + 100 else elsewhere
        speeds.append(running.motion.at(desk.now_ms).speed_mps * 3.6)
        desk.wait(0.2)
    assert max(over) == pytest.approx(40, abs=0.1)
    assert max(elsewhere) == pytest.approx(70, abs=0.1)
    assert desk.events("train_left")[0].facts["delay_s"] == 0


def test_wrong_routing_is_reported_once_at_the_signal_that_did_it():
    desk = Desk(trains=[train("1", "T3", "N4")])
    for route in (("34R", "6R"), ("6R", "14R"), ("14R", "N3")):
        desk.set(*route)
    assert desk.until_event("train_left").facts["as_booked"] is False
    assert [event.facts["signal"] for event in desk.events("wrong_route")] == ["6R"]


def test_a_train_is_held_back_while_a_route_is_set_against_it():
    desk = Desk(trains=[train("1", "N1", "T1", 20)])
    desk.set("2R", "N1")
    desk.wait(100)
    assert desk.events("train_entered") == []
    desk.do("cancel", signal="2R")
    desk.until_event("train_entered")


def test_trains_that_could_meet_nose_to_nose_go_one_after_the_other():
    trains = [train("1", "West", "East"), train("2", "East", "West")]
    desk = Desk(layout=passing_loop(), trains=trains, automatic=True)
    desk.until_event("train_left", 2)
    order = [
        (each.kind, each.facts["train"]) for each in desk.events("train_entered", "train_left")
    ]
    assert order[1:3] == [("train_left", "1"), ("train_entered", "2")]


def test_taking_the_trains_off_frees_what_they_held():
    desk = Desk()
    desk.do("send_train", start="T4", to="N3")
    desk.set("8R", "14R")
    desk.until_event("train_passed")
    desk.do("clear_line")
    desk.wait(5)
    assert desk["routes_locked"] == 0
    assert not [name for name in desk.core.panel() if name.startswith(("train_", "berth_"))]
    desk.set("8R", "16R")


def test_the_same_things_happen_whatever_the_size_of_the_steps():
    whole, cut = (Desk(3, traffic="day", clock="07:30", automatic=True) for _ in range(2))
    whole.wait(600)
    for _ in range(6000):
        cut.wait(0.1)
        cut.core.panel()
    assert whole.events("train_left")
    assert cut.core.timeline.events == whole.core.timeline.events
    assert cut.core.panel() == whole.core.panel()
