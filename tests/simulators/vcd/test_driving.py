import pytest

from tests.simulators.vcd.driving import Driver

PATIENT = {"delay_s": 3600}


@pytest.mark.parametrize(
    ("level", "metres"), [("light", 861), ("service", 453), ("emergency", 333)]
)
def test_stopping_distances_are_those_that_the_lesson_gives(level, metres):
    driver = Driver(speed_kmh=80, times=PATIENT).do("brake", applied=True, level=level).at(200)
    assert driver["position_m"] == pytest.approx(metres, abs=1)


def test_a_penalty_cuts_the_power_and_stops_the_train():
    driver = Driver(speed_kmh=110)
    from_m = driver.at(76)["position_m"]
    assert driver.at(78)["brake_pipe_bar"] == 0
    assert driver.at(200)["position_m"] - from_m == pytest.approx(607, abs=2)
    assert (driver["controller"], driver["moving"]) == ("power", False)


@pytest.mark.parametrize(("notch", "kmh"), [(1, 30), (2, 55), (3, 80), (4, 110)])
def test_each_notch_balances_at_its_speed_from_above_or_below(notch, kmh):
    assert (
        Driver(times=PATIENT).do("controller", position="power", notch=notch).at(300)["speed_kmh"]
        == kmh
    )
    assert Driver(times=PATIENT, speed_kmh=120, notch=notch).at(900)["speed_kmh"] == kmh


def test_a_coasting_train_slows_gently():
    assert Driver(speed_kmh=80).do("controller", position="off").at(50)["speed_kmh"] == 72.8


def test_overspeed_is_reported_once_each_time_whether_by_a_board_or_by_power():
    line = {"limit_kmh": 60, "limits": [{"at_m": 3000, "kmh": 30}]}
    driver = Driver(speed_kmh=55, times=PATIENT, line=line).do(
        "controller", position="power", notch=3
    )
    assert [event.facts for event in driver.at(400).events("overspeed")] == [
        {"limit_kmh": 60, "over_kmh": 3},
        {"limit_kmh": 30, "over_kmh": 50},
    ]
    assert driver.events("limit_reached")[0].facts["obeyed"] is False


@pytest.mark.parametrize(("horn_s", "heard"), [(35, False), (37, True), (71, True), (73, False)])
def test_the_horn_counts_only_near_its_board(horn_s, heard):
    driver = Driver(speed_kmh=30, times=PATIENT, line={"whistle_boards_m": [500]})
    driver.at(horn_s).do("horn").at(200)
    assert (len(driver.events("whistled")), len(driver.events("whistle_missed"))) == (
        heard,
        not heard,
    )


SIGNALS = {"signals": [{"name": "A", "at_m": 100}, {"name": "B", "at_m": 600, "wait_s": 20}]}


def test_a_red_signal_follows_a_yellow_and_clears_for_a_train_that_waits():
    driver = Driver(speed_kmh=80, line=SIGNALS)
    assert (driver["signal"], driver["aspect"]) == ("A", "yellow")
    assert "wait_s" not in str(driver.core.drawing())
    assert driver.do("brake", applied=True).at(58)["aspect"] == "red"
    assert driver.at(60)["aspect"] == "green"


def test_the_unit_does_not_stop_a_train_at_a_red_signal():
    driver = Driver(speed_kmh=80, line=SIGNALS).at(40)
    assert len(driver.events("signal_passed_at_danger")) == 1
    assert not driver["penalty_brake"]


def stopping_for(at_m):
    line = {"stations": [{"name": "Halt", "at_m": at_m, "dwell_s": 100}]}
    return Driver(speed_kmh=80, line=line).do("brake", applied=True).at(60)


def test_a_call_at_a_station_ends_with_the_right_away():
    driver = stopping_for(460)
    assert driver.events("station_stop")[0].facts == {"station": "Halt", "error_m": 7}
    assert (driver["calling_at"], driver["cycle"]) == ("Halt", "suppressed")
    assert driver.at(140)["stations_served"] == 1


def test_moving_with_the_doors_open_forfeits_the_right_away():
    driver = stopping_for(460).do("brake", applied=False).at(300)
    assert (len(driver.events("left_early")), driver["stations_served"]) == (1, 0)


def test_a_stop_outside_the_platform_is_no_call():
    assert len(stopping_for(390).events("station_missed")) == 1
    assert stopping_for(520).events("station_stop") == []
