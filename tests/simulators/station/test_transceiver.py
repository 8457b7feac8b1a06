import pytest

from simulators.kernel.errors import InputError
from tests.simulators.station.driving import Driven

LATCH, MASK = 0x304, 0x301


def test_it_carries_a_write_to_the_card_and_a_read_to_the_slot():
    station = Driven()
    station.write(MASK, 0xF4)
    assert station["transceiver"] == "0,1,244,244"
    assert station.read(MASK) == 0xF4
    assert (station["transceiver"], station["bus_sides"]) == ("0,0,244,244", "same")


def test_it_keeps_the_card_off_the_bus_for_any_other_address():
    station = Driven()
    station.write(0x2F8, 0x12)
    assert (station["transceiver"], station["bus_sides"]) == ("1,1,18,255", "apart")


@pytest.mark.parametrize(
    ("fault", "latched", "read"),
    [
        ({"fault": "data_line_low", "line": 0}, 0x0E, 0xF0),
        ({"fault": "data_line_low", "line": 6}, 0x0F, 0xB0),
        ({"fault": "data_line_high", "line": 0}, 0x0F, 0xF1),
        ({"fault": "data_line_high", "line": 6}, 0x4F, 0xF0),
        ({"fault": "enable_broken"}, 0xFF, 0xFF),
        ({"fault": "direction_broken"}, 0x0F, 0xFF),
    ],
)
def test_each_fault_spoils_its_own_bytes_until_it_is_mended(fault, latched, read):
    station = Driven()
    station.do("inject", **fault)
    station.write(LATCH, 0x0F)
    assert (station["latch"], station.read(MASK)) == (latched, read)
    station.do("repair")
    station.write(LATCH, 0x0F)
    assert (station["latch"], station.read(MASK)) == (0x0F, 0xF0)


@pytest.mark.parametrize("fault", ["data_line_low", "data_line_high"])
@pytest.mark.parametrize("line", range(8))
def test_one_stuck_line_can_turn_a_dark_signal_green_but_never_a_red_one(fault, line):
    station = Driven(program="none", faults=[{"fault": fault, "line": line}])
    station.write(LATCH, 0xAA)
    assert station.facts("signal_changed") == []
    station.write(LATCH, 0xFF)
    assert len(station.facts("signal_changed")) == (fault == "data_line_low" and line % 2)


def test_after_any_fault_of_the_bus_the_card_can_be_started_again():
    for action in Driven().core.faults().values():
        station = Driven()
        station.core.apply(action)
        for name in ("arrival_down", "departure_down"):
            station.do("sensor", name=name)
            station.wait(1)
        station.do("repair")
        station.write(0x300, 0x13)
        station.write(MASK, 0x00, 0x00, 0xF0)
        station.do("sensor", name="arrival_up")
        assert station["platform_3"] == "139up", action


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        ({"faults": [{"fault": "data_line_low"}]}, "needs a `line`"),
        ({"faults": [{"fault": "data_line_low", "line": 8}]}, "line"),
        ({"faults": [{"fault": "enable_broken"}], "traffic": True}, "for the bench"),
    ],
)
def test_a_fault_that_makes_no_sense_is_refused_with_its_cause(scenario, cause):
    with pytest.raises(InputError, match=cause):
        Driven(**scenario)
