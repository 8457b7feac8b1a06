from itertools import accumulate, cycle

import pytest

from tests.simulators.vcd.driving import Driver

INPUTS = ["pedal", "push_button", "horn", "sander"]


def pressing(controls, times_s, **scenario):
    driver = Driver(speed_kmh=80, **scenario)
    for control, at_s in zip(cycle(controls), times_s):
        driver.at(at_s).do(control)
    return driver.events("habit")


@pytest.mark.parametrize("control", INPUTS)
@pytest.mark.parametrize("every_s", [1, 4, 11, 30, 59])
def test_a_steady_beat_on_any_input_is_a_habit(control, every_s):
    assert pressing([control], range(every_s, 240, every_s))


def test_a_beat_is_a_habit_although_it_is_not_exact():
    assert pressing(["horn"], accumulate([30, 32, 29, 31]))


def test_a_beat_that_goes_round_the_inputs_is_a_habit():
    assert pressing(INPUTS, [40, 80, 120, 160])


def test_the_fourth_needless_press_of_the_pedal_is_a_habit_with_no_beat():
    assert not pressing(["pedal"], [5, 50, 65])
    assert pressing(["pedal"], [5, 50, 65, 100])


@pytest.mark.parametrize("control", INPUTS)
def test_answering_every_lamp_is_no_habit(control):
    assert not pressing([control], range(62, 900, 62))


def test_answering_every_lamp_with_a_double_press_is_no_habit():
    assert not pressing(["pedal"], [at_s + more for at_s in range(63, 900, 63) for more in (0, 1)])


def test_whistling_for_evenly_spaced_boards_is_no_habit():
    line = {"whistle_boards_m": list(range(500, 5000, 500))}
    assert not pressing(["horn"], [20 + 22.5 * board for board in range(9)], line=line)


def test_sanding_through_one_stop_is_no_habit():
    assert not pressing(["sander"], range(3, 40, 3))


def test_the_seventh_needless_use_of_the_horn_or_sander_is_a_habit_with_no_beat():
    times_s = list(accumulate([7, 25, 12, 40, 18, 33, 50]))
    assert not pressing(["horn", "sander"], times_s[:-1])
    assert pressing(["horn", "sander"], times_s)


def test_a_second_blast_for_each_whistle_board_is_no_habit():
    line = {"whistle_boards_m": list(range(500, 5000, 500))}
    times_s = [16 + 22.5 * board + more for board in range(9) for more in (0, 4 + board % 3)]
    assert not pressing(["horn"], times_s, line=line)


def test_sanding_while_the_train_brakes_is_never_counted():
    driver = Driver(speed_kmh=110).do("brake", applied=True, level="light")
    for at_s in accumulate([1, 10, 16, 10, 19, 10, 14, 20]):
        driver.at(at_s).do("sander")
    assert (driver["moving"], driver.events("habit")) == (True, [])


def test_three_uses_of_the_horn_are_a_beat_only_if_they_are_exact():
    assert pressing(["horn"], [5, 45, 85])
    assert not pressing(["horn"], [5, 45, 88])


def moving_the_controller(notches, gaps_s, **scenario):
    driver = Driver(**scenario)
    for notch, at_s in zip(cycle(notches), accumulate(gaps_s)):
        driver.at(at_s).do("controller", position="power" if notch else "off", notch=notch or None)
    return driver.events("habit")


def test_flicking_the_controller_to_a_beat_is_a_habit():
    assert moving_the_controller([2, 3], [40, 1] * 5, speed_kmh=80)


def test_leaving_the_notch_that_holds_the_speed_to_a_beat_is_a_habit():
    assert moving_the_controller([2, 3], [20] * 10, speed_kmh=80)


def test_a_slow_swing_between_two_notches_is_a_habit():
    assert moving_the_controller([2, 3], [55] * 4, speed_kmh=80)


def test_coming_back_to_the_notch_by_way_of_others_is_a_habit():
    assert moving_the_controller([2, 0, 3], [15] * 12, speed_kmh=80)


def test_flicking_the_controller_while_coasting_is_a_habit():
    assert moving_the_controller([0] + [1, 0] * 5, [1] + [40, 1] * 5, speed_kmh=80)


def test_dabbing_the_brake_to_a_beat_is_a_habit():
    driver = Driver(speed_kmh=80)
    for at_s in range(30, 150, 30):
        driver.at(at_s).do("brake", applied=True).at(at_s + 1).do("brake", applied=False)
    assert [event.facts for event in driver.events("habit")] == [{"control": "brake"}]


def test_holding_a_speed_between_two_notches_is_work_however_regular():
    assert not moving_the_controller([0, 3], [5, 28] * 12, speed_kmh=60)


def test_a_scripts_presses_are_nobodys_habit():
    driver = Driver(speed_kmh=80)
    for at_s in range(20, 200, 20):
        driver.at(at_s).scripted("pedal")
    assert not driver.events("habit")
