import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulators.kernel.errors import OutOfRangeError
from simulators.lever_frame.actions import Inject, Pull, Repair, Replace, Report
from simulators.lever_frame.core import SignalBox
from simulators.lever_frame.interlocking.table import Lever, LockingTable, Rule
from simulators.lever_frame.scenario import Scenario


def work(*steps, seed=0, **scenario):
    """Each step is an action, or a number of milliseconds to wait."""
    box = SignalBox(Scenario(**scenario), seed)
    for step in steps:
        if isinstance(step, int):
            box.advance(box.timeline.now_ms + step)
        else:
            assert box.apply(step) is None
    return box


def times(box, kind):
    return [event.at_ms for event in box.timeline.events if event.kind == kind]


def test_a_closing_reed_is_believed_once_after_its_bounce():
    delays = [times(work(Pull(2), 100, seed=seed), "signal_changed") for seed in range(40)]
    assert {tuple(each) for each in delays} == {(10,), (20,), (30,)}


def test_an_opening_reed_is_believed_at_once():
    assert work(Pull(2), 100, Replace(2)).panel()["signal_2"] == "danger"


def test_levers_pulled_in_one_instant_raise_no_alarm():
    for seed in range(30):
        box = work(Pull(2), Pull(3), Pull(1), 100, seed=seed)
        assert not times(box, "alarm_raised")
        assert (box.panel()["lcd_1"], box.panel()["beeps"]) == ("route is clear", 1)


def test_a_shunt_signal_waits_for_its_points():
    early = work(Pull(5), Pull(6), 500).panel()
    assert (early["points_5"], early["signal_6"]) == ("moving", "danger")
    late = work(Pull(5), Pull(6), 2000).panel()
    assert (late["points_5"], late["signal_6"]) == ("reversed", "clear")
    assert late["lcd_1"] == "route is clear"


def test_the_motor_gets_a_50_ms_pulse_and_then_rests_for_two_seconds():
    box = work(Pull(5), 300, Replace(5), 5000)
    first, second = times(box, "points_pulsed")
    assert second - first == 2050
    assert box.panel()["points_5"] == "normal"
    assert work(Pull(5), first + 49).panel()["winding_5"] == "reversed"
    assert work(Pull(5), first + 50).panel()["winding_5"] == "off"


@pytest.mark.parametrize(
    ("fault", "symptoms"),
    [
        ("reed_stuck", {"led_5": "normal", "lcd_1": "channels differ", "points_5": "normal"}),
        ("channel_disagreement", {"led_5": "reversed", "lcd_1": "channels differ"}),
        ("magnet_gap", {"led_5": "normal", "lcd_1": "reading invalid"}),
        ("winding_burnt_out", {"points_5": "normal", "lcd_2": "not detected"}),
        ("points_obstructed", {"points_5": "moving", "lcd_2": "not detected"}),
    ],
)
def test_each_fault_shows_its_symptoms_and_a_report_mends_it(fault, symptoms):
    broken = (Inject(fault, 5), Pull(5), Pull(6), 3000)
    panel = work(*broken).panel()
    assert {name: panel[name] for name in symptoms} == symptoms
    assert panel["signal_6"] == "danger"
    assert work(*broken, Report(fault, 5), 13_000).panel()["signal_6"] == "clear"


def test_a_wrong_report_mends_nothing():
    box = work(Inject("reed_stuck", 2), Report("reed_stuck", 3), 20_000)
    assert times(box, "fault_not_found")
    assert box.state()["the_equipment"] == "faulty"


@pytest.mark.parametrize(("gap_mm", "aspect"), [(15, "clear"), (15.5, "danger")])
def test_the_magnet_must_come_within_15_mm(gap_mm, aspect):
    assert work(Inject("magnet_gap", 2, gap_mm=gap_mm), Pull(2), 100).panel()["signal_2"] == aspect


def test_a_dark_home_signal_holds_the_distant_at_caution():
    panel = work(Inject("lamp_out", 2), 0, reversed=(2, 3, 1)).panel()
    assert (panel["lamp_2"], panel["signal_2"], panel["signal_1"]) == (False, "danger", "caution")


def test_a_fault_must_suit_its_lever():
    with pytest.raises(OutOfRangeError, match="Lever 2 cannot have the fault"):
        work(Inject("points_obstructed", 2))


def test_with_no_plan_a_signal_waits_for_points_held_through_its_lock():
    levers = (Lever(1), Lever(2, "lock"), Lever(3, "points"))
    frame = LockingTable(levers, (Rule(1, reversed=(2,)), Rule(2, both_ways=(3,))))
    route = (Pull(3), Pull(2), Pull(1))
    assert work(*route, 500, frame=frame).panel()["signal_1"] == "danger"
    assert work(*route, 2000, frame=frame).panel()["signal_1"] == "clear"


@given(st.data())
def test_no_single_fault_clears_a_signal_that_should_be_on(data):
    box = work()
    fault = data.draw(st.sampled_from(list(box.faults().values())))
    strokes = [kind(lever) for kind in (Pull, Pull, Replace) for lever in range(1, 7)]
    choices = st.sampled_from([*strokes, fault, fault, Repair()])
    for action in data.draw(st.lists(choices, min_size=20, max_size=40)):
        box.apply(action)
        box.advance(box.timeline.now_ms + data.draw(st.sampled_from([0, 15, 700, 3000])))
        panel = box.panel()
        clear = {n for n in (1, 2, 3, 4, 6) if panel[f"signal_{n}"] == "clear"}
        assert all(panel[f"lever_{n}"] == "reversed" for n in clear)
        assert 1 not in clear or {2, 3} <= clear
        assert 2 not in clear or panel["points_5"] == "normal"
        assert not clear & {4, 6} or panel["points_5"] == "reversed"
