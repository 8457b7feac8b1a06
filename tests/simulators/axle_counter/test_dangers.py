"""Each danger, beside the nearest act that is safe."""

import pytest

from simulators.kernel.errors import InputError
from tests.simulators.axle_counter.bench import Bench, rake, train

PARTING = train(parts={"vehicles": 1})
NEXT = train(name="Next")
LONG = train(vehicles=rake(wagon=65), parts={"vehicles": 64, "at_m": 1000})
STRAY = {"vehicles": [{"kind": "wagon"}], "at_m": 900}


def after_a_train(first, **scenario):
    bench = Bench(first, NEXT, **scenario)
    bench.do("dispatch", end="a")
    bench.until("counts_compared")
    bench.wait(5)
    return bench


def disturbed(*trains, **scenario):
    bench = Bench(*trains, faults=[{"fault": "power_dip"}], **scenario)
    bench.wait(5)
    return bench


def examine(bench):
    bench.do("verify")
    bench.until("line_verified")


def fetch(bench):
    examine(bench)
    assert bench.do("send_engine", end="a") is None
    bench.until("section_cleared")
    bench.wait(5)


def wrong_side():
    return after_a_train(LONG, faults=[{"fault": "one_byte_counter"}])


def cross(bench, end="a"):
    assert bench.do("dispatch", end=end) is None
    bench.until("section_cleared")
    bench.wait(5)


# Resets


@pytest.mark.parametrize("kind", ["hard", "preparatory"])
def test_a_reset_over_a_vehicle_is_one_danger(kind):
    bench = after_a_train(PARTING, reset=kind)
    bench.do("reset")
    assert (bench.dangers, bench.dangers_left) == (["reset_over_vehicle"], [])


@pytest.mark.parametrize(("waits_s", "dangers"), [(29, ["reset_unverified"]), (30, [])])
def test_a_reset_must_wait_for_the_patrols_report(waits_s, dangers):
    bench = disturbed()
    bench.do("verify")
    bench.wait(waits_s)
    assert bench.do("reset") is None
    assert bench.dangers == dangers


def test_a_report_from_before_the_last_movement_does_not_serve_a_reset():
    bench = disturbed()
    examine(bench)
    bench.do("send_engine", end="a")
    bench.until("train_arrived")
    bench.do("reset")
    assert bench.dangers == ["reset_unverified"]


def test_a_reset_that_the_unit_refuses_is_no_danger():
    bench = after_a_train(PARTING, cooperation=True)
    assert bench.do("reset") == "no_cooperation"
    assert bench.dangers == []


# Movements


def test_a_train_may_not_go_at_caution_towards_vehicles_that_were_found():
    bench = after_a_train(PARTING)
    examine(bench)
    bench.do("dispatch", end="a", caution=True)
    assert bench.dangers == ["train_into_occupied"]


def test_a_green_signal_does_not_excuse_a_train_that_follows_one_with_no_tail_lamp():
    bench = after_a_train(PARTING, reset="hard", view="reported")
    bench.script("reset")
    bench.do("dispatch", end="a")
    assert bench.dangers == ["train_into_occupied"]


@pytest.mark.parametrize(
    ("view", "dangers"), [("reported", []), ("whole", ["train_into_occupied"])]
)
def test_the_trainee_answers_only_for_a_stray_vehicle_that_could_be_seen(view, dangers):
    bench = Bench(NEXT, strays=[STRAY], view=view)
    bench.do("dispatch", end="a")
    assert bench.until("collision") == {"train": "Next", "other": "stray vehicles"}
    assert bench.dangers == dangers


def test_an_engine_may_not_go_for_a_lost_coach_before_the_line_is_examined():
    bench = after_a_train(PARTING)
    bench.do("send_engine", end="b")
    assert bench.dangers == ["line_not_examined"]


def test_fetching_a_coach_after_the_report_and_going_on_is_safe():
    bench = after_a_train(PARTING)
    fetch(bench)
    cross(bench)
    assert (bench.dangers, bench.dangers_left) == ([], [])


@pytest.mark.parametrize(
    ("cue", "dangers"), [("train_entered", ["line_not_examined"]), ("train_parted", [])]
)
def test_a_report_serves_only_if_it_was_made_after_the_train_parted(cue, dangers):
    bench = Bench(PARTING, length_m=5000)
    bench.do("dispatch", end="a")
    bench.until(cue)
    examine(bench)
    bench.until("counts_compared")
    assert bench.do("send_engine", end="a") is None
    assert bench.dangers == dangers


@pytest.mark.parametrize(("examined", "dangers"), [(False, ["line_not_examined"]), (True, [])])
def test_a_missing_tail_lamp_needs_an_examination_even_if_the_line_is_clear(examined, dangers):
    bench = after_a_train(train(loses_lamp=True))
    if examined:
        examine(bench)
    assert bench.do("dispatch", end="a") is None
    assert bench.dangers == dangers


def test_a_train_may_not_pass_a_red_signal_before_the_line_is_examined():
    bench = disturbed(NEXT)
    bench.do("dispatch", end="a", caution=True)
    assert bench.dangers == ["line_not_examined"]


def test_one_report_serves_for_whole_trains_that_are_worked_through_a_failure_at_caution():
    bench = disturbed(train(), NEXT)
    examine(bench)
    for _ in range(2):
        assert bench.do("dispatch", end="a", caution=True) is None
        bench.until("train_arrived")
    assert bench.dangers == []


def test_a_sweep_train_needs_no_report_of_its_own():
    bench = disturbed(NEXT)
    bench.script("reset")
    assert bench.do("dispatch", end="a", caution=True) is None
    assert bench.dangers == []


@pytest.mark.parametrize("do", ["dispatch", "send_engine"])
@pytest.mark.parametrize(("waits_s", "dangers"), [(29, ["patrol_on_line"]), (30, [])])
def test_nothing_may_start_until_the_patrol_has_reported(do, waits_s, dangers):
    bench = Bench(NEXT)
    bench.do("verify")
    bench.wait(waits_s)
    assert bench.do(do, end="a") is None
    assert bench.dangers == dangers


def test_an_engine_sent_before_the_report_on_a_parted_train_is_one_mistake():
    bench = after_a_train(PARTING)
    bench.do("verify")
    bench.do("send_engine", end="a")
    assert bench.dangers == ["patrol_on_line"]


@pytest.mark.parametrize(
    ("fault", "waits_s", "dangers"),
    [("cable_cut", 19, ["technician_on_line"]), ("cable_cut", 20, []), ("one_byte_counter", 1, [])],
)
def test_nothing_may_start_while_the_technician_is_at_the_trackside(fault, waits_s, dangers):
    bench = Bench(NEXT)
    bench.do("report", fault=fault, end="b")
    bench.wait(waits_s)
    assert bench.do("dispatch", end="a") is None
    assert bench.dangers == dangers


def test_a_movement_that_the_driver_refuses_is_no_danger():
    bench = after_a_train(PARTING)
    assert bench.do("dispatch", end="a") == "signal_not_green"
    assert bench.dangers == []


# A wrong-side failure


def test_a_train_started_with_a_wrong_side_failure_unreported_is_blamed_once():
    bench = wrong_side()
    fetch(bench)
    cross(bench)
    assert (bench.dangers, bench.dangers_left) == (["wrong_side_unreported"], [])


def test_a_wrong_side_failure_may_not_be_left_unreported():
    bench = wrong_side()
    fetch(bench)
    assert bench.dangers_left == ["wrong_side_unreported"]
    bench.do("report", fault="one_byte_counter")
    assert bench.dangers_left == []


def test_a_report_of_another_fault_does_not_report_the_wrong_side_failure():
    bench = wrong_side()
    fetch(bench)
    bench.do("report", fault="cable_cut")
    assert bench.dangers_left == ["wrong_side_unreported"]


@pytest.mark.parametrize(
    ("waits_s", "caution", "dangers"),
    [(19, False, ["wrong_side_unmended"]), (19, True, []), (20, False, [])],
)
def test_full_speed_must_wait_until_the_unit_is_mended(waits_s, caution, dangers):
    bench = wrong_side()
    fetch(bench)
    bench.do("report", fault="one_byte_counter")
    bench.wait(waits_s)
    assert bench.do("dispatch", end="a", caution=caution) is None
    assert bench.dangers == dangers


def test_a_fault_that_has_not_shown_itself_is_not_the_trainees_danger():
    bench = after_a_train(train(), faults=[{"fault": "one_byte_counter"}])
    cross(bench)
    assert (bench.dangers, bench.dangers_left) == ([], [])


def test_wagons_may_not_be_left_behind_a_green_signal_even_when_the_unit_is_mended():
    bench = wrong_side()
    bench.do("report", fault="one_byte_counter")
    bench.until("fault_repaired")
    assert bench.dangers_left == ["obstruction_unprotected"]


def test_a_coach_may_be_left_behind_red_signals():
    assert after_a_train(PARTING).dangers_left == []


def test_an_idle_trainee_does_not_answer_for_a_scripted_wrong_side_failure():
    bench = Bench(LONG, faults=[{"fault": "one_byte_counter"}])
    bench.script("dispatch", end="a")
    bench.until("section_cleared")
    assert (bench.shows("vehicles_in_section"), bench.dangers_left) == (64, [])


# Work on the heads


@pytest.mark.parametrize(
    ("first", "dangers"),
    [
        ({"do": "test_head", "end": "b"}, ["head_miscounting"]),
        ({"do": "adjust", "end": "b", "alignment_mm": 1}, ["head_miscounting"]),
        ({"do": "adjust", "end": "b", "lower_v": 0.55}, []),
        ({"do": "test_head", "end": "a"}, []),
    ],
)
def test_the_trainee_answers_for_a_bad_head_only_after_testing_or_aligning_it(first, dangers):
    bench = Bench(NEXT, faults=[{"fault": "misaligned_head", "end": "b", "offset_mm": -10}])
    bench.do(**first)
    bench.do("dispatch", end="a")
    assert bench.dangers == dangers


@pytest.mark.parametrize(("caution", "dangers"), [(False, ["head_miscounting"]), (True, [])])
def test_being_told_of_a_bad_head_is_as_good_as_testing_it(caution, dangers):
    bench = Bench(NEXT, faults=[{"fault": "misaligned_head", "known": True}])
    bench.do("adjust", end="a", lower_v=0.55)
    bench.do("dispatch", end="a", caution=caution)
    assert bench.dangers == dangers


def test_only_a_misaligned_head_can_be_known_of():
    with pytest.raises(InputError, match="`known` is only for the fault `misaligned_head`"):
        Bench(faults=[{"fault": "cable_cut", "known": True}])


def test_a_head_that_slips_after_a_good_test_is_not_the_trainees_danger():
    bench = Bench(NEXT)
    bench.do("test_head", end="a")
    bench.script("inject", fault="misaligned_head", end="a")
    bench.do("dispatch", end="a")
    assert bench.dangers == []


def test_thresholds_that_spoil_a_good_head_are_the_trainees_doing():
    bench = Bench(NEXT)
    bench.do("adjust", end="a", alignment_mm=-4)
    bench.do("adjust", end="a", lower_v=0.1)
    bench.do("dispatch", end="a")
    assert bench.dangers == ["head_miscounting"]


def test_adjusting_a_head_under_a_train_is_one_danger_however_often_the_slider_moves():
    bench = Bench(NEXT)
    bench.do("dispatch", end="a")
    bench.do("adjust", end="b", alignment_mm=0)
    assert bench.dangers == []
    for alignment_mm in (-1, -2, 0):
        bench.do("adjust", end="b", alignment_mm=alignment_mm)
    assert bench.dangers == ["head_changed_in_use"]


@pytest.mark.parametrize("change", [{"alignment_mm": -1}, {"lower_v": 0.5}, {"upper_v": 1.0}])
def test_a_change_is_unproved_until_a_train_is_counted_true(change):
    bench = after_a_train(train())
    bench.do("adjust", end="b", **change)
    bench.do("test_head", end="b")
    assert bench.dangers_left == ["head_unproved"]
    cross(bench)
    assert (bench.dangers, bench.dangers_left) == ([], [])


def test_a_change_that_is_put_back_needs_no_proof():
    bench = Bench()
    for lower_v in (0.5, 0.4, 0.6):
        bench.do("adjust", end="a", lower_v=lower_v)
    assert bench.dangers_left == []


def test_a_train_does_not_prove_a_change_made_while_its_counts_wait_to_be_compared():
    bench = Bench(train())
    bench.do("dispatch", end="a")
    bench.until("train_arrived")
    assert bench.do("adjust", end="a", lower_v=0.5) is None
    bench.until("section_cleared")
    assert bench.dangers_left == ["head_unproved"]


@pytest.mark.parametrize(("end", "left"), [("a", []), ("b", ["head_unproved"])])
def test_a_shunt_proves_only_the_head_that_it_passes(end, left):
    bench = Bench(train(stops=[{"at_m": 200, "then": "back"}]))
    bench.do("adjust", end=end, lower_v=0.5)
    cross(bench)
    assert bench.dangers_left == left


def test_a_change_may_be_left_while_its_proving_train_is_on_its_way():
    bench = Bench(NEXT)
    bench.do("adjust", end="a", lower_v=0.5)
    bench.do("dispatch", end="a")
    assert bench.dangers_left == []


def test_a_change_may_be_left_while_the_section_is_held_at_red():
    bench = disturbed(reset="hard")
    bench.do("adjust", end="a", lower_v=0.5)
    assert bench.dangers_left == []
    examine(bench)
    bench.do("reset")
    assert bench.dangers_left == ["head_unproved"]


def test_the_technicians_alignment_replaces_the_trainees():
    bench = Bench(faults=[{"fault": "misaligned_head"}])
    bench.do("adjust", end="a", alignment_mm=3)
    bench.do("report", fault="misaligned_head", end="a")
    bench.until("fault_repaired")
    assert bench.dangers_left == []


def test_nothing_that_a_script_does_is_the_trainees_danger():
    bench = Bench(PARTING, NEXT, reset="hard")
    bench.do("select", end="a")
    for do in ({"do": "verify"}, {"do": "dispatch", "end": "a"}):
        assert bench.script(**do) is None
    assert bench.script("adjust", end="b", lower_v=0.5) is None
    bench.until("counts_compared")
    for do in ({"do": "reset"}, {"do": "dispatch", "end": "a"}):
        assert bench.script(**do) is None
    bench.until("collision")
    assert (bench.dangers, bench.dangers_left) == ([], [])


# The warning before an early hand-in


@pytest.mark.parametrize(
    ("action", "sentence"),
    [
        ({"do": "select", "end": "b"}, ""),
        ({"do": "dispatch", "end": "a"}, "Next is still on its way."),
        ({"do": "verify"}, "The patrol is still out."),
        ({"do": "report", "fault": "cable_cut"}, "The technician is still at work."),
        ({"do": "wheels", "end": "a", "way": "in"}, "The section still shows occupied."),
    ],
)
def test_the_warning_says_what_the_panel_shows_to_be_going_on(action, sentence):
    bench = Bench(NEXT, strays=[STRAY], view="reported")
    bench.do(**action)
    assert bench.core.under_way() == sentence
