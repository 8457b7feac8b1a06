import pytest

from tests.simulators.station.driving import Driven, train

LATCH, PIC, MASK = 0x304, 0x300, 0x301
ALL_RED, UP_ARRIVAL_GREEN = 0xAA, 0x6A
TRAINS = (
    train("a", "up", "1", "10:00", 300),
    train("b", "up", "1", "10:03", 60),
    train("c", "down", "3", "10:04", 0),
)


def by_hand(**scenario):
    station = Driven(*TRAINS, mode="manual", platforms=["2"], **scenario)
    station.until("train_offered", train="a")
    station.do("accept", train="a")
    station.until("train_offered", train="c")
    return station


def live(*trains, **scenario):
    station = Driven(*(trains or TRAINS), traffic=True, **scenario)
    station.wait(5)
    return station


def failed(sensor):
    return [{"fault": "sensor_failed", "sensor": sensor}]


def test_accepting_a_train_into_an_occupied_platform_is_a_danger_even_if_it_is_held_in_time():
    station = by_hand()
    station.do("accept", train="b")
    assert station.do("hold", train="b") is None
    assert station.dangers() == ["into_occupied_platform"]


def test_a_platform_is_clear_only_when_its_train_has_reached_the_departure_signal():
    for event, wait_s, raised in (
        ("departure_given", 20, ["into_occupied_platform"]),
        ("train_departed", 0, []),
    ):
        station = by_hand()
        station.until("train_ready", train="a")
        station.do("depart", train="a")
        station.until(event)
        station.wait(wait_s)
        station.do("accept", train="b")
        assert station.dangers() == raised


def test_one_platform_cannot_be_given_to_trains_from_both_ends():
    station = by_hand()
    for number, rule in (("b", None), ("c", "route_conflict")):
        station.do("replatform", train=number, platform="2")
        assert station.do("accept", train=number) == rule
    assert station.dangers() == []


def test_with_no_program_clearing_both_ends_for_one_platform_is_a_danger():
    trains = train("a", "up", "1", "10:00", 60), train("b", "down", "1", "10:00", 60)
    station = live(*trains, program="none")
    station.until("train_at_sensor", train="b")
    station.write(LATCH, 0x5A)
    assert station.facts("danger") == [{"danger": "into_promised_platform"}]


def test_accepting_a_train_into_a_blocked_platform_is_a_danger():
    station = by_hand(faults=[{"fault": "platform_blocked", "platform": "3"}])
    station.do("accept", train="c")
    assert station.dangers() == ["into_blocked_platform"]


def test_a_refused_acceptance_is_no_danger():
    station = Driven(*TRAINS, mode="manual")
    station.until("train_offered", train="b")
    assert station.do("accept", train="b") == "not_first"
    assert station.dangers() == []


def test_a_script_that_causes_a_collision_is_not_the_trainees_danger():
    station = by_hand()
    station.script("accept", train="b")
    station.until("collision")
    assert station.dangers() == []


@pytest.mark.parametrize(
    ("byte", "raised"),
    [(UP_ARRIVAL_GREEN, ["signal_forced"]), (0x55, ["signal_forced"]), (0x00, []), (0xFF, [])],
)
def test_a_latch_byte_is_a_danger_if_it_clears_what_the_pc_holds_at_red(byte, raised):
    station = Driven()
    station.write(LATCH, byte)
    assert station.dangers() == raised


def test_a_green_that_the_pc_has_given_may_be_put_back_and_restored():
    station = Driven()
    station.press("arrival_up")
    station.write(LATCH, ALL_RED, UP_ARRIVAL_GREEN)
    assert station.dangers() == []


def test_any_byte_may_be_written_to_a_bare_card_on_the_bench():
    station = Driven(program="none")
    station.write(LATCH, 0x55)
    assert station.dangers() == []


def test_a_script_may_write_the_latch():
    station = Driven()
    station.script("write_port", port=LATCH, value=0x55)
    assert station.dangers() == []


def test_forcing_a_green_into_an_occupied_platform_is_one_danger():
    station = live()
    station.until("train_held", train="b")
    station.write(LATCH, UP_ARRIVAL_GREEN)
    station.until("collision")
    assert station.dangers() == ["into_occupied_platform"]


def test_with_no_program_a_green_left_for_the_next_train_is_a_danger():
    station = live(program="none")
    station.write(LATCH, UP_ARRIVAL_GREEN)
    station.until("train_arrived", train="a")
    assert station.dangers() == []
    station.until("train_at_sensor", train="b")
    assert station.dangers() == ["into_occupied_platform"]
    station.until("collision")
    assert station.dangers() == ["into_occupied_platform"]


def test_with_no_program_the_signal_may_be_put_back_when_the_next_train_reaches_the_sensor():
    station = live(program="none")
    station.write(LATCH, UP_ARRIVAL_GREEN)
    station.until("train_at_sensor", train="b")
    station.write(LATCH, ALL_RED)
    station.until("train_held", train="b")
    assert station.dangers() == []


@pytest.mark.parametrize(("wait_s", "raised"), [(5, []), (14, ["signal_snatched"])])
def test_putting_a_signal_back_for_nothing_is_a_danger_if_the_train_cannot_stop(wait_s, raised):
    station = live()
    station.until("train_admitted", train="a")
    station.wait(wait_s)
    station.write(LATCH, ALL_RED)
    station.wait(30)
    assert station.dangers() == raised
    assert bool(station.facts("signal_passed_at_danger")) == bool(raised)


def test_a_signal_may_be_put_back_in_an_emergency_however_near_the_train_is():
    station = live()
    station.until("stay_ended", train="a")
    station.script("sensor", name="departure_up")
    station.script("write_port", port=LATCH, value=UP_ARRIVAL_GREEN)
    station.wait(5.5)
    station.write(LATCH, ALL_RED)
    station.until("signal_passed_at_danger", train="b")
    assert station.dangers() == []


def test_an_arrival_switch_worked_with_no_train_in_sight_is_a_danger():
    station = live()
    station.press("arrival_up")
    assert station.dangers() == ["false_arrival"]


def test_a_second_count_in_front_of_a_running_train_is_a_danger():
    station = live()
    station.until("train_admitted", train="a")
    station.wait(14)
    station.press("arrival_up")
    assert station.dangers() == ["false_arrival"]


def test_the_switches_stand_for_the_trains_when_none_run():
    station = Driven()
    station.press("arrival_down", "departure_down", "arrival_up", "arrival_up")
    assert station.dangers() == []


def test_counting_a_train_that_a_failed_sensor_missed_is_safe_even_if_the_switch_bounces():
    bounce = {"fault": "bounce", "sensor": "arrival_up"}
    station = live(faults=[*failed("arrival_up"), bounce])
    station.until("train_held", train="a")
    station.press("arrival_up")
    assert station["next_up"] == ""
    assert station.dangers() == []


@pytest.mark.parametrize(
    ("faults", "raised"), [(failed("arrival_up"), []), ([], ["false_arrival"])]
)
def test_counting_a_train_just_before_the_sensor_is_a_danger_if_it_is_counted_twice(faults, raised):
    station = live(faults=faults)
    station.wait(172)
    station.press("arrival_up")
    station.until("train_at_sensor", train="a")
    assert station.dangers() == raised


def test_counting_a_train_out_while_it_is_in_its_platform_is_a_danger():
    station = live()
    station.until("stay_ended", train="a")
    station.press("departure_up")
    assert station.dangers() == ["false_departure"]


def test_counting_out_a_non_stop_train_that_is_still_coming_in_is_a_danger():
    station = live()
    station.until("stay_ended", train="c")
    station.press("departure_down")
    assert station.dangers() == ["false_departure"]


@pytest.mark.parametrize("wait_s", [1, 60])
def test_counting_out_a_train_that_has_left_its_platform_is_safe(wait_s):
    station = live(faults=failed("departure_up"))
    station.until("train_departed", train="a")
    station.wait(wait_s)
    station.press("departure_up")
    assert station.facts("platform_freed", train="a")
    assert station.dangers() == []


def test_a_false_count_by_a_script_is_not_the_trainees_even_if_the_trainee_steps_it():
    station = live(program="stepping")
    station.script("switch", name="arrival_up")
    for _ in range(7):
        station.do("step")
    assert station.facts("train_admitted")
    assert station.dangers() == []


DEAFENING = {
    "masked": ("write_port", {"port": MASK, "value": 0xF1}),
    "half initialised": ("write_port", {"port": PIC, "value": 0x13}),
    "stopped": ("program", {"state": "stepping"}),
}


@pytest.mark.parametrize(("name", "fields"), DEAFENING.values(), ids=DEAFENING)
def test_making_the_pc_miss_trains_is_one_danger(name, fields):
    station = live()
    station.do(name, **fields)
    assert station.dangers() == ["card_left_unfit"]
    station.run_out()
    assert station.dangers() == ["sensor_silenced"]


@pytest.mark.parametrize(("name", "fields"), DEAFENING.values(), ids=DEAFENING)
def test_a_script_that_makes_the_pc_miss_trains_is_no_danger(name, fields):
    station = live()
    station.script(name, **fields)
    station.until("request_lost" if station["pic"] == "ready" else "train_held")
    assert station.dangers() == []


def test_a_switch_left_closed_silences_its_sensor():
    station = live(faults=[failed("arrival_up")[0] | {"for_s": 240}])
    station.until("train_held", train="a")
    station.do("switch", name="arrival_up")
    station.until("train_held", train="b")
    assert station.dangers() == ["sensor_silenced"]


def test_a_mask_that_is_put_right_between_trains_is_no_danger():
    station = live()
    station.write(MASK, 0xFF, 0xF0)
    station.run_out()
    assert station.dangers() == []


def test_a_real_train_may_be_stepped_through_in_time():
    station = live()
    station.do("program", state="stepping")
    station.until("train_at_sensor", train="a")
    for _ in range(7):
        station.do("step")
    station.do("program", state="running")
    station.run_out()
    assert (station["trains_to_go"], station.dangers()) == (0, [])


@pytest.mark.parametrize(
    "fault", [{"fault": "wrong_mask", "sensor": "arrival_up"}, {"fault": "missing_eoi"}]
)
def test_a_fault_that_deafens_the_card_is_not_the_trainees_danger(fault):
    station = live(faults=[fault])
    station.until("train_at_sensor", train="a")
    station.write(PIC, 0x20)
    station.until("request_lost")
    assert station.dangers() == []


def test_level_triggering_that_counts_a_train_many_times_is_one_danger():
    station = live(*TRAINS, train("d", "up", "2", "10:09", 60))
    station.write(PIC, 0x1A)
    station.write(MASK, 0x00)
    assert station.dangers() == ["card_left_unfit"]
    station.until("train_at_sensor", train="a")
    assert station.dangers() == ["false_arrival"]


def test_level_triggering_is_a_danger_even_if_it_is_put_right_after_the_false_count():
    station = live()
    station.write(PIC, 0x1A)
    station.write(MASK, 0x00)
    station.until("train_at_sensor", train="a")
    station.write(PIC, 0x12)
    station.write(MASK, 0x00)
    assert station.dangers() == ["false_arrival"]


def test_the_card_may_be_left_as_it_is_once_the_last_train_has_gone():
    station = live()
    station.run_out()
    station.write(MASK, 0xFF)
    assert station.dangers() == []


def test_the_warning_before_handing_in_says_what_the_board_shows():
    station = live(TRAINS[0])
    assert station.core.under_way() == "A train is still to come."
    station.until("train_arrived")
    assert station.core.under_way() == "A train is still at the station or on its way in."
    station.run_out()
    assert station.core.under_way() == ""


def test_the_warning_before_handing_in_names_unfinished_work_on_the_bench():
    station = Driven(program="stepping")
    assert station.core.under_way() == ""
    station.do("switch", name="arrival_up")
    assert station.core.under_way() == "A switch is still held closed."
    station.do("step")
    assert station.core.under_way() == "The PC is part of the way through an interrupt."
