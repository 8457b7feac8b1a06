import pytest

from simulators.kernel.errors import InputError
from tests.simulators.station.driving import Driven, train


def bench(gain=500, hold_s=0, **scenario):
    trains = (train(f"t{n}", "up", f"{n}", f"10:0{n}", 600) for n in range(1, 9))
    return Driven(*trains, piezo={"mv_per_tonne": 1, "gain": gain, "hold_s": hold_s}, **scenario)


def counted(station, vehicle, speed_kmh):
    """How many trains the PC takes a vehicle for."""
    before = len(station.facts("train_admitted"))
    assert station.do("send_vehicle", vehicle=vehicle, speed_kmh=speed_kmh) is None
    while station["testing"]:
        station.wait(0.1)
    counts = len(station.facts("train_admitted")) - before
    assert station.facts("vehicle_measured")[-1]["counts"] == counts
    return counts


@pytest.mark.parametrize(
    ("vehicle", "speed_kmh", "reading"),
    [
        ("railcar", 15, ["4.80", "2.40"]),
        ("locomotive", 15, ["12.00", "5.00"]),
        ("railcar", 48, ["7.38", "3.69"]),
        ("other_line", 15, ["1.20", "0.60"]),
        ("locomotive", 0, ["0.00", "0.00"]),
    ],
)
def test_the_pulse_grows_with_weight_and_speed_up_to_the_supply(vehicle, speed_kmh, reading):
    station = bench()
    counted(station, vehicle, speed_kmh)
    assert station["trace"].split(",")[1:3] == reading


@pytest.mark.parametrize(("hold_s", "counts"), [(0, 4), (1, 2), (2.3, 2), (2.4, 1)])
def test_each_axle_is_a_train_unless_the_hold_time_bridges_the_gap(hold_s, counts):
    assert counted(bench(hold_s=hold_s), "railcar", 15) == counts


@pytest.mark.parametrize(
    ("gain", "counts"), [(416, (0, 0)), (417, (1, 0)), (1030, (1, 0)), (1031, (1, 1))]
)
def test_too_little_gain_misses_a_train_and_too_much_hears_the_other_line(gain, counts):
    heard = (counted(bench(gain, 3), *each) for each in (("railcar", 15), ("other_line", 80)))
    assert tuple(heard) == counts


def test_a_hold_time_that_is_too_long_joins_two_trains_into_one():
    station = bench(hold_s=20)
    assert [counted(station, "railcar", 40), counted(station, "railcar", 40)] == [1, 0]
    station.wait(19)
    assert station["lines"] == 1
    station.wait(1)
    assert (station["lines"], counted(station, "railcar", 40)) == (0, 1)


def test_a_failed_sensor_gives_nothing():
    station = bench(faults=[{"fault": "sensor_failed", "sensor": "arrival_up"}])
    assert counted(station, "locomotive", 60) == 0


def test_nothing_is_changed_while_a_vehicle_is_passing():
    station = bench()
    station.do("send_vehicle", vehicle="railcar", speed_kmh=5)
    assert station.do("set_amplifier", gain=9, hold_s=1) == "testing"
    assert station.do("send_vehicle", vehicle="railcar", speed_kmh=5) == "testing"
    assert station.core.under_way() == "A vehicle is still passing the sensor."


def test_it_needs_a_sensor_and_a_line_with_no_traffic():
    assert Driven().do("set_amplifier", gain=9, hold_s=1) == "no_piezo"
    with pytest.raises(InputError, match="test track"):
        bench(traffic=True)
