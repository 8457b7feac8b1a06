import pytest

from tests.simulators.station.driving import Driven, train

OTHER = {"up": "down", "down": "up"}


def accepted(way="up", stay_s=60, **scenario):
    """Train a has its route into platform 2, and is not yet in sight."""
    trains = train("a", way, "2", "09:00", stay_s), train("b", OTHER[way], "2", "09:02", 60)
    station = Driven(*trains, mode="manual", platforms=["1", "3"], **scenario)
    station.until("train_offered", train="a")
    assert station.do("accept", train="a") is None
    return station


def held(after_sensor_s, **scenario):
    station = accepted(**scenario)
    station.until("train_at_sensor", train="a")
    station.wait(after_sensor_s)
    assert station.do("hold", train="a") is None
    return station


def test_a_route_is_freed_at_once_only_if_no_train_is_approaching():
    station = accepted()
    assert station.do("replatform", train="a", platform="1") == "route_set"
    station.do("hold", train="a")
    assert (station["lock_arrival_up"], station.facts("route_approach_locked")) == ("free", [])
    assert station.do("replatform", train="a", platform="1") is None


@pytest.mark.parametrize("after_sensor_s", [0, 5, 10])
def test_the_signal_goes_back_and_the_route_stays_locked_until_the_train_stands(after_sensor_s):
    station = held(after_sensor_s)
    assert (station["signal_arrival_up"], station["lock_arrival_up"]) == ("red", "approach_locked")
    assert station.do("replatform", train="a", platform="1") == "approach_locked"
    assert station.do("accept", train="b") == "route_conflict"
    station.until("train_held", train="a")
    assert station.facts("route_released") == [{"train": "a", "platform": "2"}]
    assert station.do("replatform", train="a", platform="1") is None
    assert station.dangers() == []


def test_the_signal_of_an_approach_locked_route_can_be_cleared_again():
    station = held(1)
    assert station.do("accept", train="a") is None
    assert station.until("train_arrived") == {"train": "a", "platform": "2"}
    assert station.dangers() == []


def test_a_train_that_cannot_stop_keeps_its_route_until_it_is_behind_the_signal_again():
    station = held(14)
    station.until("overrun_stopped")
    assert (station["train_a"], station.dangers()) == ("overrun,2,0", ["signal_snatched"])
    assert station.do("accept", train="a") == "overrun"
    assert station.do("replatform", train="a", platform="1") == "approach_locked"
    station.until("train_set_back")
    assert station.do("replatform", train="a", platform="1") is None
    station.do("accept", train="a")
    assert station.until("train_arrived")["platform"] == "1"


def test_a_late_hold_is_right_in_an_emergency_and_prevents_the_collision():
    station = Driven(
        train("a", "up", "1", "09:00", 60),
        mode="manual",
        faults=[{"fault": "platform_blocked", "platform": "1"}],
    )
    station.until("train_offered")
    station.script("accept", train="a")
    station.until("train_at_sensor")
    station.wait(16)
    station.do("hold", train="a")
    station.run_out()
    assert (station.facts("collision"), station.dangers()) == ([], [])


@pytest.mark.parametrize(("wait_s", "lock"), [(0, "free"), (8, "approach_locked")])
def test_a_train_that_has_drawn_on_to_the_points_keeps_its_route_out(wait_s, lock):
    station = accepted()
    station.until("train_ready", train="a")
    station.do("depart", train="a")
    station.wait(wait_s)
    assert station.do("hold", train="a") is None
    station.wait(60)
    assert (station["signal_departure_up"], station["lock_departure_up"]) == ("red", lock)
    assert station.do("depart", train="a") is None
    station.until("platform_freed", train="a")


def test_a_train_that_passes_the_departure_signal_at_red_stops_and_is_then_counted_out():
    station = accepted(stay_s=0)
    station.do("depart", train="a")
    station.until("train_in", train="a")
    station.wait(15)
    assert station.do("hold", train="a") is None
    station.until("overrun_stopped")
    station.until("platform_freed", train="a")
    assert (station["routes_locked"], station.dangers()) == (0, ["signal_snatched"])


@pytest.mark.parametrize("way", OTHER)
@pytest.mark.parametrize("platform", "123")
@pytest.mark.parametrize("first", ["depart", "accept"])
def test_a_way_in_and_a_way_out_conflict_unless_each_keeps_to_its_own_side(way, platform, first):
    station = accepted(way)
    station.until("train_ready", train="a")
    station.do("replatform", train="b", platform=platform)
    orders = [("depart", "a"), ("accept", "b")][:: 1 if first == "depart" else -1]
    rules = [station.do(order, train=number) for order, number in orders]
    is_apart = platform == {"up": "3", "down": "1"}[way]
    assert rules == [None, None if is_apart else "route_conflict"]


def test_a_route_out_is_free_once_its_train_has_reached_the_departure_sensor():
    station = accepted()
    station.until("train_ready", train="a")
    station.do("depart", train="a")
    station.until("train_departed")
    assert station.do("accept", train="b") == "route_conflict"
    station.until("train_at_sensor", sensor="departure_up")
    assert station.do("accept", train="b") is None


def test_a_train_runs_into_the_back_of_one_that_starts_too_late_to_get_away():
    station = Driven(
        train("a", "up", "1", "09:00", 30), train("b", "up", "1", "09:02", 0), mode="manual"
    )
    station.until("train_offered", train="a")
    station.do("accept", train="a")
    station.until("train_ready", train="a")
    station.do("accept", train="b")
    station.until("train_at_sensor", train="b")
    station.wait(29)
    station.do("depart", train="a")
    assert station.until("collision") == {"train": "b", "other": "a"}


def crossing_in_automatic(arrival, *more):
    """The later trains put platform 1 on the up side, so that the first two cross."""
    return Driven(
        train("out", "down", "1", "09:00", 120),
        train("in", "up", "3", arrival, 60),
        *more,
        *(train(f"u{n}", "up", "1", f"1{n}:00", 0) for n in range(5)),
        traffic=True,
    )


def test_in_automatic_an_admitted_train_waits_at_green_until_its_way_is_free():
    station = crossing_in_automatic("09:02:05")
    assert station.until("train_gives_way") == {"train": "in", "other": "out"}
    station.until("train_held", train="in")
    assert (station["signal_arrival_up"], station["platform_3"]) == ("green", "in")
    station.run_out()
    assert (station["trains_to_go"], station.facts("collision")) == (0, [])


def test_in_automatic_a_ready_train_waits_for_one_that_is_running_in_across_its_path():
    station = crossing_in_automatic("09:01:50")
    assert station.until("train_gives_way") == {"train": "out", "other": "in"}
    station.until("train_departed", train="out")
    assert station.facts("train_in", train="in")


def test_a_train_that_waits_longer_than_its_minute_keeps_its_green_until_it_has_passed():
    station = crossing_in_automatic("09:02:05", train("second", "down", "2", "09:01", 61))
    station.until("train_admitted", train="in")
    station.wait(65)
    assert (station["train_in"], station["signal_arrival_up"]) == ("giving_way,3,0", "green")
    station.until("train_in", train="in")
    assert station["signal_arrival_up"] == "red"
    assert station.facts("signal_passed_at_danger") == []


@pytest.mark.parametrize("way", OTHER)
def test_the_next_train_takes_its_green_once_a_missed_departure_is_counted_by_hand(way):
    station = Driven(
        train("a", way, "1", "09:00", 30),
        train("b", way, "2", "09:03", 90),
        traffic=True,
        faults=[{"fault": "sensor_failed", "sensor": f"departure_{way}"}],
    )
    station.run_out()
    station.press(f"departure_{way}")
    assert station.until("train_departed", train="b")


def test_correcting_the_lists_lets_in_a_train_that_the_pc_had_counted_too_soon():
    station = Driven(train("a", "up", "1", "09:00", 60), traffic=True)
    station.script("sensor", name="arrival_up")
    station.until("train_at_sensor")
    assert station.do("correct_lists") == "train_moving"
    station.run_out()
    assert (station["train_a"], station["platform_1"]) == ("held,1,0", "a")
    assert station.do("correct_lists") is None
    station.run_out()
    assert (station["trains_to_go"], station["platform_1"], station.dangers()) == (0, "", [])


def test_correcting_the_lists_keeps_the_order_of_the_trains_to_come():
    trains = (train(name, "up", "1", f"1{n}:00", 60) for n, name in enumerate("ab"))
    station = Driven(*trains, traffic=True)
    station.do("put_next", train="b")
    station.do("correct_lists")
    assert station["next_up"] == "b"
    assert Driven().do("correct_lists") == "no_train"
