import json

import pytest

from simulators.kernel.errors import InputError
from tests.simulators.axle_counter.bench import Bench, rake, train

both_ways = pytest.mark.parametrize(("near", "far"), ["ab", "ba"])


def started(near, **order):
    bench = Bench(train(near, **order), select=near)
    assert bench.do("dispatch", end=near) is None
    return bench


@both_ways
@pytest.mark.parametrize(
    ("vehicles", "axles", "kmh"),
    [
        (rake(coach=4), 22, 160),
        (rake("loco_4", van=3), 10, 15),
        (rake("loco_4", wagon=99), 400, 60),
    ],
)
def test_a_train_crosses_with_the_siren_sounding(near, far, vehicles, axles, kmh):
    bench = started(near, vehicles=vehicles, speed_kmh=kmh)
    assert bench.shows(f"signal_{near}", "siren") == ("green", False)
    bench.until("train_entered")
    assert bench.shows("signal_a", "signal_b", "siren") == ("red", "red", True)
    assert bench.until("train_arrived") == {"train": "T", "end": far, "complete": True}
    assert bench.shows("count_in", "count_out", "siren") == (axles, axles, True)
    assert bench.until("counts_compared")["verdict"] == "crossed"
    assert bench.shows(f"signal_{near}", "siren", "lcd_1") == ("yellow", False, "TRAIN CROSSED")
    bench.wait(3)
    assert bench.shows(f"signal_{near}", f"signal_{far}", "count_in") == ("green", "red", 0)


@both_ways
@pytest.mark.parametrize("fetch_from", ["a", "b"])
def test_a_coach_left_behind_is_fetched_from_either_end(near, far, fetch_from):
    bench = started(near, parts={"vehicles": 1})
    assert bench.until("train_arrived") == {"train": "T", "end": far, "complete": False}
    bench.wait(600)
    assert bench.shows("lcd_1", "lcd_2", "count_out", "siren") == ("TRAIN NOT", "CROSSED", 18, True)
    assert bench.do("send_engine", end=fetch_from) is None
    assert bench.until("train_arrived")["end"] == fetch_from
    assert bench.until("counts_compared") == {"verdict": "crossed", "count_in": 26, "count_out": 26}
    assert bench.shows("vehicles_in_section", "resets") == (0, 0)


def test_an_engine_stops_short_of_coaches_that_were_still_rolling_when_it_set_out():
    order = train(speed_kmh=160, parts={"at_m": 4000})
    bench = Bench(order, length_m=5000)
    bench.do("dispatch", end="a")
    bench.until("train_arrived")
    bench.wait(3)
    assert bench.do("send_engine", end="b") is None
    assert bench.until("vehicles_coupled")["axles"] == 4


@both_ways
def test_a_coach_added_holds_the_signals_whatever_is_counted_later(near, far):
    bench = started(near, stops=[{"at_m": 900, "attach": [{"kind": "coach"}]}])
    assert bench.until("counts_compared")["count_out"] == 26
    bench.do("wheels", end=far, way="in", count=4)
    bench.wait(60)
    assert bench.shows("lcd_1", "lcd_2", "count_in") == ("COACH ADDED", "RESET ?", 26)
    assert bench.signals == ("red", "red")


@both_ways
@pytest.mark.parametrize(("at_m", "axles"), [(5, 3), (300, 22)])
def test_a_shunt_goes_in_and_comes_back(near, far, at_m, axles):
    bench = started(near, stops=[{"at_m": at_m, "then": "back"}])
    compared = bench.until("counts_compared")
    assert compared == {"verdict": "crossed", "count_in": axles, "count_out": axles}
    assert bench.shows("train_T", f"signal_{far}") == (near, "red")


@pytest.mark.parametrize("end", "ab")
def test_a_wheel_that_stands_on_the_head_and_rolls_back_counts_nothing(end):
    bench = started(end, stops=[{"at_m": 0, "stay_s": 100, "then": "back"}])
    bench.wait(90)
    assert bench.facts("wheel_on_head") == [{"end": end}]
    assert bench.shows("count_in", "section") == (0, "occupied")
    assert bench.do("reset") == bench.do("test_head", end=end) == "wheel_on_head"
    assert bench.until("section_cleared") == {"by": "roll_back"}
    assert bench.facts("counts_compared") == bench.facts("miscounted") == []


@both_ways
def test_a_train_stands_on_the_far_head_and_goes_on(near, far):
    bench = started(near, stops=[{"at_m": 2000, "stay_s": 100}])
    assert bench.until("wheel_on_head") == {"end": far}
    assert bench.until("counts_compared") == {"verdict": "crossed", "count_in": 22, "count_out": 22}


@both_ways
def test_an_opposing_train_is_refused_from_the_moment_the_first_is_started(near, far):
    bench = Bench(train(near), train(far, "U"), select=near)
    assert bench.do("dispatch", end=far, caution=True) == "signal_not_green"
    bench.do("dispatch", end=near)
    assert bench.do("select", end=far) == "train_starting"
    bench.until("train_entered")
    assert bench.do("select", end=far) == "section_not_clear"
    assert bench.do("dispatch", end=far) == "signal_not_green"
    assert bench.do("dispatch", end=far, caution=True) == "train_running"
    assert bench.do("send_engine", end=far) == "train_running"


def test_the_panel_keeps_back_what_has_not_been_found():
    bench = Bench(train(parts={}), view="reported")

    def drawn():
        return [json.loads(v) for k, v in bench.core.panel().items() if k.startswith("consist_")]

    bench.do("dispatch", end="a")
    bench.wait(300)
    assert drawn() == []
    assert [e.secret for e in bench.core.timeline.events if e.kind == "train_parted"] == [True]
    bench.do("verify")
    assert bench.until("line_verified") == {"clear": False}
    assert [(each["state"], each["vehicles"]) for each in drawn()] == [("left", "p")]


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ({"vehicles": rake(wagon=99)}, "402 axles, and the most is 400"),
        ({"vehicles": [{"kind": "coach"}]}, "needs a locomotive"),
        ({"vehicles": []}, "needs a locomotive"),
        ({"stops": [{"at_m": 500}, {"at_m": 400}]}, "stops in order"),
        ({"stops": [{"at_m": 2001}]}, "within the section"),
        ({"stops": [{"at_m": 5, "then": "back"}, {"at_m": 9}]}, "turned back"),
        ({"stops": [{"at_m": 60, "attach": [{"kind": "van"}]}]}, "cannot attach"),
        ({"parts": {"vehicles": 5}}, "cannot leave 5 of its 5"),
        ({"parts": {"at_m": 1990}}, "cannot part at 1990 m"),
        ({"parts": {}, "stops": [{"at_m": 1500}]}, "after its last stop"),
        ({"name": "Engine"}, "is the light engine"),
        ({"speed_kmh": 0}, "speed_kmh"),
    ],
)
def test_an_impossible_train_is_refused_with_the_cause(order, cause):
    with pytest.raises(InputError, match=cause):
        Bench(train(**order))
