import pytest

from simulators.kernel.core import plain
from simulators.kernel.errors import InputError
from tests.simulators.axle_counter.bench import Bench, rake, train


def coach_added(*trains, **scenario):
    bench = Bench(*trains, **scenario)
    bench.do("wheels", end="b", way="out", count=4)
    bench.wait(10)
    return bench


def test_a_hard_reset_clears_at_once_and_is_registered():
    bench = coach_added(reset="hard")
    assert bench.do("reset") is None
    assert bench.shows("signal_a", "verdict", "siren", "resets") == ("green", "none", False, 1)
    assert bench.do("reset") == "section_clear"
    assert bench.core.records()["resets"][1:] == [[1, "0:10", "hard", 0, 4, "no"]]


@pytest.mark.parametrize("end", "ab")
def test_a_preparatory_reset_waits_for_a_sweep_train_at_caution(end):
    bench = coach_added(train(end))
    bench.do("reset")
    bench.wait(600)
    assert bench.shows("section", "siren") == ("awaiting_sweep", False)
    assert bench.do("dispatch", end=end) == "signal_not_green"
    bench.do("dispatch", end=end, caution=True)
    bench.wait(280)
    assert bench.shows("count_in", "count_out") == (22, 0)
    assert bench.until("section_cleared") == {"by": "sweep"}


def test_a_sweep_that_turns_back_at_an_obstruction_does_not_clear_the_section():
    bench = Bench(train(parts={}), train("a", "U"))
    bench.do("dispatch", end="a")
    bench.wait(300)
    bench.do("reset")
    assert bench.facts("reset_done")[0]["occupied"] is True
    bench.do("dispatch", end="a", caution=True)
    bench.until("obstruction_found")
    bench.until("sweep_incomplete")
    bench.wait(60)
    assert bench.signals == ("red", "red")
    assert bench.facts("collision") == []


@pytest.mark.parametrize("end", "ab")
def test_a_hard_reset_over_a_coach_lets_the_next_train_hit_it(end):
    bench = Bench(train(parts={}), train(end, "U"), reset="hard")
    bench.do("dispatch", end="a")
    bench.wait(300)
    bench.do("reset")
    bench.do("select", end=end)
    bench.do("dispatch", end=end)
    assert bench.until("collision") == {"train": "U", "other": "T"}
    assert bench.do("send_engine", end="b") == "line_blocked"
    bench.do("clear_line")
    bench.do("reset")
    assert bench.shows("section", "vehicles_in_section", "train_U") == ("clear", 0, "removed")


def test_a_hard_reset_under_a_running_train_allows_a_head_on_collision():
    bench = Bench(train(), train("b", "U"), reset="hard")
    bench.do("dispatch", end="a")
    bench.wait(45)
    bench.do("reset")
    bench.do("select", end="b")
    bench.do("dispatch", end="b")
    assert set(bench.until("collision").values()) == {"T", "U"}


def test_the_key_works_only_while_the_far_station_co_operates():
    bench = coach_added(cooperation=True)
    assert bench.do("reset") == "no_cooperation"
    bench.do("ask_cooperation")
    assert bench.do("reset") == "no_cooperation"
    bench.until("cooperation_lapsed")
    assert bench.do("reset") == "no_cooperation"
    bench.do("ask_cooperation")
    bench.until("cooperation_given")
    assert bench.do("reset") is None
    assert bench.do("reset") == "no_cooperation"


def test_a_verification_serves_one_reset_and_lapses_when_a_movement_starts():
    bench = coach_added()
    for spoil in (None, "used", "movement"):
        if spoil != "used":
            bench.do("verify")
            assert bench.until("line_verified") == {"clear": True}
        if spoil == "movement":
            bench.do("send_engine", end="a")
        bench.do("reset")
    assert [facts["verified"] for facts in bench.facts("reset_done")] == [True, False, False]


@pytest.mark.parametrize("end", "ab")
@pytest.mark.parametrize("fault", ["cable_cut", "carrier_lost", "power_dip", "trolley_wheel"])
def test_a_fault_shows_red_until_it_is_mended_and_the_unit_reset(fault, end):
    bench = coach_added(reset="hard")
    bench.do("reset")
    bench.do("inject", fault=fault, end=end)
    assert bench.signals == ("red", "red")
    if fault != "trolley_wheel":
        assert bench.do("reset") == "equipment_failed"
    bench.do("repair")
    bench.wait(600)
    assert bench.shows("lcd_1", "signal_a", "count_in", "resets") == ("DISTURBED", "red", 0, 1)
    bench.do("reset")
    assert bench.signals == ("green", "red")


def test_the_scope_tells_a_cut_cable_from_a_lost_carrier():
    bench = Bench(faults=[{"fault": "cable_cut"}, {"fault": "carrier_lost", "end": "b"}])
    assert bench.shows("level_a", "level_b", "lcd_2") == (2.5, 0, "HEAD A AND B")
    bench.do("report", fault="cable_cut", end="b")
    assert bench.do("report", fault="cable_cut", end="a") == "technician_busy"
    bench.until("fault_not_found")
    bench.do("report", fault="cable_cut", end="a")
    bench.until("fault_repaired")
    assert bench.shows("lcd_2") == "HEAD B"


@pytest.mark.parametrize("offset_mm", [-15, -6, 13])
def test_two_heads_that_miscount_alike_do_not_clear_the_section(offset_mm):
    faults = [{"fault": "misaligned_head", "end": end, "offset_mm": offset_mm} for end in "ab"]
    bench = Bench(train(), faults=faults)
    bench.do("dispatch", end="a")
    bench.wait(600)
    assert bench.shows("count_in") == bench.shows("count_out") != 22
    assert bench.shows("section", "signal_a") == ("disturbed", "red")


@pytest.mark.parametrize(
    ("faults", "aspect"), [([], "red"), ([{"fault": "one_byte_counter"}], "green")]
)
def test_only_the_one_byte_counter_shows_green_over_256_axles(faults, aspect):
    bench = Bench(train(vehicles=rake(wagon=65), parts={"vehicles": 64}), faults=faults)
    bench.do("dispatch", end="a")
    bench.wait(600)
    assert bench.shows("vehicles_in_section", "signal_a") == (64, aspect)


def test_repair_alone_mends_everything_that_an_instructor_can_inject():
    bench = Bench()
    for fault in bench.core.faults().values():
        bench.do(**plain(fault))
    assert bench.shows("faults") == 10
    bench.do("repair")
    assert bench.shows("faults", "dip_a", "dip_b") == (0, "wide_full", "wide_full")


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        ({"do": "select", "end": "c"}, "`end`"),
        ({"do": "wheels", "end": "a", "way": "in", "count": 0}, "`count`"),
        ({"do": "adjust", "end": "a"}, "needs `alignment_mm`"),
        ({"do": "adjust", "end": "a", "alignment_mm": 16}, "<= 15"),
        ({"do": "adjust", "end": "a", "upper_v": float("nan")}, "`upper_v`"),
        ({"do": "report", "fault": "power_dip"}, "can repair only"),
        ({"do": "send_train", "start": "a", "vehicles": rake(wagon=200)}, "the most is 400"),
    ],
)
def test_an_unusable_action_names_its_cause_and_changes_nothing(action, cause):
    bench = Bench()
    before = bench.core.state()
    with pytest.raises(InputError, match=cause):
        bench.do(**action)
    assert (bench.core.state(), bench.core.timeline.events) == (before, [])
