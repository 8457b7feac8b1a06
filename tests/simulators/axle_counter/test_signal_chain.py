import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulators.axle_counter.equipment import signal_chain as chain
from simulators.axle_counter.equipment.signal_chain import (
    ZONE_STEPS,
    Setting,
    shape_of,
    slow_sweep,
    sweep,
)
from simulators.axle_counter.trains.vehicles import VEHICLES
from tests.simulators.axle_counter.bench import Bench, train

WHEELS = [vehicle.wheel for vehicle in VEHICLES.values()]


@pytest.mark.parametrize(
    ("error_mm", "shape", "counts"),
    [(-10, "inadequate", 0), (-1, "full", 1), (0, "wide_full", 1), (12, "double", 2)],
)
def test_alignment_gives_each_shape_and_its_count_for_every_wheel(error_mm, shape, counts):
    setting = Setting(error_mm)
    assert shape_of(slow_sweep(setting)) == shape
    for wheel in WHEELS:
        for kmh in (5, 80, 160):
            assert sweep(setting, wheel, -ZONE_STEPS, ZONE_STEPS, kmh).counts == (1,) * counts
            assert sweep(setting, wheel, ZONE_STEPS, -ZONE_STEPS, kmh).counts == (-1,) * counts


def test_the_wide_dip_rises_by_less_than_five_percent_at_its_centre():
    assert 0.01 < slow_sweep(Setting()).centre_v / chain.CARRIER_PEAK_V < 0.05


def test_the_count_follows_the_thresholds_and_not_the_name_of_the_shape():
    assert slow_sweep(Setting(-9, 1.2, 1.5)).counts == (1,)
    assert slow_sweep(Setting(12, 0.6, 1.5)).counts == (1,)
    assert slow_sweep(Setting(4)).counts == (1,)
    assert slow_sweep(Setting(4, 0.3, 0.35)).counts == (1, 1)


def test_the_trigger_holds_its_state_between_the_thresholds():
    states = [False]
    for level_v in (2.5, 0.7, 0.5, 0.7, 0.85, 1.0, 0.7):
        states.append(chain.triggered(states[-1], level_v, Setting()))
    assert states[1:] == [False, False, True, True, True, False, False]


@given(
    st.sampled_from(WHEELS),
    st.lists(st.integers(1 - ZONE_STEPS, ZONE_STEPS - 1), max_size=8),
    st.sampled_from([-ZONE_STEPS, ZONE_STEPS]),
)
def test_a_wheel_that_rocks_on_the_head_counts_only_if_it_ends_up_across(wheel, turns, last):
    at, logic, net = -ZONE_STEPS, chain.AT_REST, 0
    for step in [*turns, last]:
        done = sweep(Setting(), wheel, at, step, 5, logic)
        at, logic, net = step, done.logic, net + sum(done.counts)
    assert net == (last > 0)


def test_a_marginal_head_counts_the_locomotive_and_loses_the_coaches():
    bench = Bench(train())
    bench.do("adjust", end="a", alignment_mm=-6)
    bench.do("dispatch", end="a")
    assert bench.until("counts_compared") == {
        "verdict": "coach_added",
        "count_in": 6,
        "count_out": 22,
    }


def test_the_test_wheel_reaches_the_scope_but_not_the_evaluator():
    bench = Bench(faults=[{"fault": "misaligned_head", "end": "b", "offset_mm": 12}])
    bench.do("test_head", end="b")
    assert bench.facts("head_tested") == [
        {"end": "b", "shape": "double", "counts": 2, "speed_kmh": 5, "chatters": False}
    ]
    assert "double" not in bench.core.timeline.events[-1].text
    assert bench.shows("test_centre_b", "alignment_b", "section") == (1.3, 0, "clear")
    assert len(bench.shows("trace_b_0")) == 2 * ZONE_STEPS * chain.TRACE_WIDTH
    bench.do("adjust", end="b", alignment_mm=-12)
    assert bench.shows("dip_b", "faults") == ("wide_full", 0)


def test_thresholds_cannot_cross():
    bench = Bench()
    assert bench.do("adjust", end="a", lower_v=0.9) == "thresholds_crossed"
    assert bench.shows("lower_a", "upper_a") == (0.6, 0.9)
