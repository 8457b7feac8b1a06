"""Trains and vehicles that make the counts and the tail lamp tell different stories."""

import pytest

from simulators.kernel.errors import InputError
from tests.simulators.axle_counter.bench import Bench, train

WAGONS = [{"kind": "wagon", "count": 2}]


def test_coaches_put_into_a_siding_leave_the_counts_short_and_the_line_clear():
    bench = Bench(train(stops=[{"at_m": 900, "detach": 2}]))
    bench.do("dispatch", end="a")
    assert bench.until("counts_compared") == {
        "verdict": "not_crossed",
        "count_in": 22,
        "count_out": 14,
    }
    assert bench.facts("vehicles_detached") == [{"train": "T", "axles": 8}]
    assert bench.shows("vehicles_in_section") == 0


def test_a_train_that_loses_its_lamp_arrives_complete_without_it():
    bench = Bench(train(loses_lamp=True))
    bench.do("dispatch", end="a")
    assert bench.until("train_arrived")["complete"]
    assert "WITHOUT its tail lamp" in bench.core.timeline.events[-1].text


@pytest.mark.parametrize("at_any_speed", [True, False])
def test_a_train_parts_at_caution_only_if_its_order_says_so(at_any_speed):
    bench = Bench(train(parts={"at_any_speed": at_any_speed}))
    bench.do("dispatch", end="a", caution=True)
    assert bench.until("train_arrived")["complete"] is not at_any_speed


@pytest.mark.parametrize("end", ["a", "b"])
def test_stray_vehicles_are_hidden_until_found_and_come_out_as_extra_axles(end):
    bench = Bench(strays=[{"vehicles": WAGONS, "at_m": 500}], view="reported", select=end)
    assert "consist_0" not in bench.core.panel()
    bench.do("verify")
    assert bench.until("line_verified") == {"clear": False}
    assert '"state":"left"' in bench.core.panel()["consist_0"]
    bench.do("send_engine", end=end)
    assert bench.until("counts_compared") == {
        "verdict": "coach_added",
        "count_in": 4,
        "count_out": 12,
    }


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        ({"strays": [{"vehicles": WAGONS, "at_m": 1940}]}, "cannot stand at 1940 m"),
        ({"strays": [{"vehicles": WAGONS, "at_m": 10}]}, "cannot stand at 10 m"),
        ({"trains": [train(stops=[{"at_m": 900, "detach": 5}])]}, "cannot detach 5 of its 5"),
        ({"trains": [train(stops=[{"at_m": 60, "detach": 1}])]}, "cannot detach vehicles at 60 m"),
        (
            {"trains": [train(stops=[{"at_m": 900, "detach": 4}], parts={"vehicles": 1})]},
            "cannot leave 1 of its 1",
        ),
    ],
)
def test_what_cannot_be_done_on_the_line_is_refused_with_its_cause(scenario, cause):
    with pytest.raises(InputError, match=cause):
        Bench(**scenario)
