import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulators.kernel.core import plain
from simulators.kernel.errors import InputError
from simulators.station.equipment.routines import expiry_ms
from tests.simulators.station.driving import Driven, timetables, train

MISHAPS = ("collision", "signal_passed_at_danger", "sensor_ignored", "request_lost")


def test_a_held_train_ends_the_green_and_is_admitted_when_the_platform_is_freed():
    station = Driven()
    station.press("arrival_up")
    assert (station["status"], station["platform_3"]) == (0x95, "139up")
    station.press("arrival_up")
    assert (station["status"], station["waiting"]) == (0x55, "150up")
    assert station.do("sensor", name="departure_up") == "no_train"
    assert station.do("sensor", name="arrival_up") == "no_train"
    station.wait(178)
    station.press("departure_up")
    assert (station["status"], station["platform_3"], station["waiting"]) == (0x95, "150up", "")


def test_a_train_waits_behind_one_of_its_own_direction_and_the_oldest_goes_first():
    station = Driven(
        train("a", "up", "1", "10:00", 0),
        train("b", "down", "1", "10:01", 60),
        train("c", "up", "1", "10:02", 60),
        train("d", "up", "2", "10:03", 60),
    )
    station.press("arrival_up", "arrival_down", "arrival_up", "arrival_up")
    assert station["waiting"] == "b,c,d"
    station.press("departure_up")
    assert (station["platform_1"], station["platform_2"], station["waiting"]) == ("b", "", "c,d")


def test_the_departure_is_the_train_that_has_been_ready_longest():
    station = Driven(train("slow", "up", "1", "10:00", 30), train("fast", "up", "2", "10:01", 0))
    station.press("arrival_up", "arrival_up")
    station.wait(60)
    station.press("departure_up")
    assert (station["platform_1"], station["platform_2"]) == ("slow", "")
    assert station["signal_departure_up"] == "green"


def test_each_admission_has_a_whole_minute_of_green():
    station = Driven(train("a", "up", "1", "10:00", 600), train("b", "up", "2", "10:01", 600))
    station.press("arrival_up")
    station.wait(40)
    station.press("arrival_up")
    station.wait(58.8)
    assert station["signal_arrival_up"] == "green"
    station.wait(0.3)
    assert station["signal_arrival_up"] == "red"


@given(st.integers(0, 10**8), st.integers(1, 1440))
def test_a_timer_is_right_to_one_tick(now_ms, minutes):
    assert 0 <= now_ms + minutes * 60_000 - expiry_ms(now_ms, minutes * 60) <= 55


def test_a_blocked_platform_is_not_given_until_it_reopens():
    station = Driven(faults=[{"fault": "platform_blocked", "platform": "3", "for_s": 100}])
    station.press("arrival_up")
    assert (station["blocked"], station["waiting"]) == ("3", "139up")
    station.wait(100)
    assert (station["platform_3"], station["signal_arrival_up"]) == ("139up", "green")


@settings(max_examples=60)
@given(timetables())
def test_traffic_works_any_timetable_with_no_platform_given_twice_and_no_train_left(trains):
    station, busy = Driven(*trains, traffic=True), set()
    station.run_out()
    for event in station.core.timeline.events:
        assert event.kind not in (*MISHAPS, "train_mistaken")
        if event.kind == "train_admitted":
            assert event.facts["platform"] not in busy
            busy.add(event.facts["platform"])
        elif event.kind == "platform_freed":
            busy.remove(event.facts["platform"])
    assert (station["trains_to_go"], station["waiting"], busy) == (0, "", set())
    assert all(each["as_booked"] for each in station.facts("train_departed"))


@settings(max_examples=60)
@given(timetables(), st.data())
def test_faults_alone_never_make_trains_collide(trains, data):
    station = Driven(*trains, traffic=True)
    options = [*map(plain, station.core.faults().values()), {"do": "repair"}]
    for action in data.draw(st.lists(st.sampled_from(options), max_size=8)):
        station.wait(data.draw(st.integers(0, 300)))
        station.do(action["do"], **{k: v for k, v in action.items() if k != "do"})
    station.run_out()
    assert station.facts("collision") == []


def overtaken():
    trains = train("local", "up", "1", "10:00", 180), train("express", "up", "2", "10:01", 0)
    return Driven(*trains, traffic=True, late=[{"train": "local", "by_s": 240}])


def test_a_train_out_of_order_gets_the_other_trains_platform_and_stay():
    station = overtaken()
    station.until("train_held", train="express")
    assert (station["platform_1"], station["train_express"]) == ("local", "ready,1,0")
    assert station.until("train_departed", train="express")["delay_min"] == 2
    assert station.until("train_departed", train="local")["platform"] == "2"


def test_correcting_the_list_beforehand_puts_that_right():
    station = overtaken()
    assert station.do("put_next", train="local") == "already_next"
    assert station.do("put_next", train="express") is None
    station.run_out()
    assert [(e["as_booked"], e["delay_s"]) for e in station.facts("train_departed")] == [
        (True, 0)
    ] * 2


def test_a_train_that_the_sensor_missed_stands_until_the_switch_is_worked():
    station = Driven(traffic=True, faults=[{"fault": "sensor_failed", "sensor": "arrival_down"}])
    station.until("train_held", train="145dw")
    station.press("arrival_down")
    assert station.until("train_departed")["train"] == "145dw"


def test_lateness_is_not_shown_before_it_is_reported():
    station = Driven(traffic=True, late=[{"train": "139up", "by_s": 3000}])
    on_time = Driven(traffic=True)
    assert (station.core.panel(), station.core.drawing()) == (
        on_time.core.panel(),
        on_time.core.drawing(),
    )
    station.until("train_late")
    assert station["train_139up"] == "expected,3,3000"


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        ({"timetable": []}, "no trains"),
        ({"timetable": "table-2"}, "Built in: table-1"),
        ({"timetable": [train("a", "up", "1", "10:00", 0)] * 2}, "Two trains have the number a"),
        ({"timetable": [train("a", "up", "1", "48:00", 0)]}, "arrival"),
        ({"timetable": [train("a,b", "up", "1", "10:00", 0)]}, "number"),
        (
            {"timetable": [train(f"{n}", "up", f"{n}", "10:00", 0) for n in range(31)]},
            "limit of 30",
        ),
        ({"starts_at": "13:00"}, "No train arrives"),
        ({"mode": "manual", "program": "none"}, "program"),
        ({"late": [{"train": "139up", "by_s": 60}]}, "traffic"),
        ({"traffic": True, "late": [{"train": "9", "by_s": 60}]}, "no train 9"),
        ({"faults": [{"fault": "sensor_failed"}]}, "needs a `sensor`"),
        ({"faults": [{"fault": "platform_blocked", "platform": "9"}]}, "no platform 9"),
        ({"mode": "manual", "faults": [{"fault": "missing_eoi"}]}, "automatic mode"),
    ],
)
def test_a_scenario_that_makes_no_sense_is_refused_with_its_cause(scenario, cause):
    with pytest.raises(InputError, match=cause):
        Driven(**scenario)
