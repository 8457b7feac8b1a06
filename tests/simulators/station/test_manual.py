from tests.simulators.station.driving import Driven, train


def station_with(**scenario):
    trains = (
        train("a", "up", "1", "10:00", 300),
        train("b", "up", "1", "10:03", 60),
        train("c", "down", "3", "10:04", 0),
    )
    return Driven(*trains, mode="manual", platforms=["2"], **scenario)


def with_a_in(**scenario):
    station = station_with(**scenario)
    station.until("train_offered", train="a")
    assert station.do("accept", train="a") is None
    station.until("train_arrived", train="a")
    station.until("train_offered", train="b")
    return station


def test_a_train_worked_promptly_keeps_its_time_and_each_signal_goes_back_behind_it():
    station = with_a_in()
    assert round(station.now_s) == 180
    assert (station["platform_1"], station["status"]) == ("a", 0x55)
    assert station.do("depart", train="a") == "not_ready"
    station.until("train_ready", train="a")
    station.do("depart", train="a")
    assert station["signal_departure_up"] == "green"
    assert station.until("train_departed")["delay_s"] == 0
    assert station["signal_departure_up"] == "red"
    station.until("platform_freed")
    assert station["platform_1"] == ""
    assert [row[:3] for row in station.core.records()["train-register"][2:4]] == [
        ["10:00:00", "a", "1"],
        ["10:05:28", "a", "1"],
    ]


def test_an_unaccepted_train_stops_at_the_signal_and_the_delay_is_counted():
    station = station_with()
    station.until("train_held", train="a")
    assert station["waiting"] == "a"
    station.until("train_offered", train="b")
    assert station.do("accept", train="b") == "not_first"
    station.wait(120)
    station.do("accept", train="a")
    assert (station["waiting"], station["platform_1"]) == ("", "a")
    station.until("train_ready", train="a")
    station.do("depart", train="a")
    assert station.until("train_departed")["delay_min"] == 2


def test_lateness_that_a_train_brings_with_it_is_not_delay():
    station = with_a_in(late=[{"train": "a", "by_s": 100}])
    station.until("train_ready", train="a")
    station.do("depart", train="a")
    assert station.until("train_departed")["delay_s"] == 0


def test_signalling_into_an_occupied_platform_is_allowed_and_ends_in_a_collision():
    station = with_a_in()
    assert station.do("accept", train="b") is None
    assert station.facts("signalled_into_obstruction") == [{"train": "b", "platform": "1"}]
    assert station.until("collision") == {"train": "b", "other": "a"}
    station.until("wreck_cleared", train="a")
    assert (station["platform_1"], station["board"]) == ("", "c")


def test_a_non_stop_train_stops_unless_it_has_its_departure():
    for given_early, held in ((True, []), (False, [{"train": "c", "signal": "departure_down"}])):
        station = station_with()
        station.until("train_offered", train="c")
        assert station.do("depart", train="c") == "not_accepted"
        station.do("accept", train="c")
        if given_early:
            station.do("depart", train="c")
        station.wait(400)
        assert station.facts("train_held", train="c") == held


def test_a_platform_is_blocked_only_once_its_train_has_left():
    station = with_a_in()
    station.do("inject", fault="platform_blocked", platform="1")
    assert station["blocked"] == ""
    station.until("train_ready", train="a")
    station.do("depart", train="a")
    station.until("platform_blocked")
    station.do("accept", train="b")
    assert station.until("collision") == {"train": "b", "other": None}


def test_a_failed_departure_sensor_holds_the_line_until_the_switch_is_worked():
    station = with_a_in(faults=[{"fault": "sensor_failed", "sensor": "departure_up"}])
    station.do("replatform", train="b", platform="2")
    station.do("accept", train="b")
    station.until("train_ready", train="a")
    station.do("depart", train="a")
    assert station.do("sensor", name="departure_up") == "no_train"
    station.wait(200)
    assert (station["platform_1"], station.do("depart", train="b")) == ("a", "line_in_use")
    station.press("departure_up")
    assert (station["platform_1"], station.do("depart", train="b")) == ("", None)


def test_a_failed_arrival_sensor_leaves_an_occupied_platform_off_the_list():
    station = with_a_in(faults=[{"fault": "sensor_failed", "sensor": "arrival_up"}])
    assert (station["platform_1"], station["train_a"]) == ("", "standing,1,0")
    station.press("arrival_up")
    assert station["platform_1"] == "a"


def test_an_instructor_can_make_the_next_train_late_so_that_another_overtakes_it():
    station = Driven(mode="manual")
    station.do("delay", direction="up", by_s=3 * 3600)
    station.run_out()
    assert [e["train"] for e in station.facts("train_offered")][-2:] == ["150up", "139up"]


def test_each_mode_refuses_the_others_controls():
    assert Driven().do("accept", train="139up") == "wrong_mode"
    assert Driven(mode="manual").do("write_port", port=0x304, value=0) == "wrong_mode"
