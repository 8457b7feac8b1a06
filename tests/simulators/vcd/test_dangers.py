import pytest

from tests.simulators.vcd.driving import Driver

PATIENT = {"delay_s": 3600}


def at_the_limit():
    return Driver(speed_kmh=80, times=PATIENT, line={"limit_kmh": 80})


def peaks(driver):
    return [event.facts["speed_kmh"] for event in driver.events("overspeed_peak")]


def test_speeding_is_raised_once_and_gives_its_peak():
    driver = at_the_limit().do("controller", position="power", notch=4).at(100)
    driver.do("controller", position="off").do("brake", applied=True).at(200)
    assert (driver.dangers, peaks(driver)) == (["speeding"], [110])
    assert "110 km/h" in driver.events("danger")[0].text


def test_handing_in_while_still_gaining_speed_gives_the_speed_so_far():
    driver = at_the_limit().do("controller", position="power", notch=4).at(20)
    ((danger, account),) = driver.core.dangers_left()
    assert (danger.name, "100 km/h" in account) == ("speeding", True)


@pytest.mark.parametrize(("peak", "dangers"), [(85, []), (89, []), (90, ["speeding"])])
def test_a_small_overspeed_is_no_danger_but_has_its_own_peak(peak, dangers):
    driver = at_the_limit().do("controller", position="power", notch=4).at(peak - 80)
    driver.do("controller", position="off").at(200)
    assert (driver.dangers, peaks(driver)) == (dangers, [peak])


def test_speed_that_is_gained_when_the_brake_lets_go_is_followed_to_its_peak():
    driver = at_the_limit().do("controller", position="power", notch=4).at(8)
    driver.do("brake", applied=True, level="light").at(10.5).do("brake", applied=False)
    assert driver.at(25).dangers == ["speeding"]
    assert (driver.at(60).dangers, peaks(driver)) == (["speeding"], [88, 110])


def test_a_speed_within_the_speedometers_error_has_no_peak():
    driver = at_the_limit().do("controller", position="power", notch=4).at(2)
    assert peaks(driver.do("controller", position="off").at(100)) == []


def test_a_speed_that_is_still_rising_is_reported_at_the_end_of_the_section():
    driver = Driver(speed_kmh=80, line={"limit_kmh": 80, "end_m": 140})
    assert peaks(driver.do("controller", position="power", notch=4).at(6.2)) == [86]


def test_a_speed_that_is_still_rising_is_judged_where_a_higher_limit_begins():
    line = {"limit_kmh": 80, "limits": [{"at_m": 500, "kmh": 110}]}
    driver = Driver(speed_kmh=80, line=line).do("controller", position="power", notch=4).at(50)
    assert (driver.dangers, peaks(driver)) == (["speeding"], [100])


def test_not_slowing_for_a_board_is_speeding():
    driver = Driver(speed_kmh=80, line={"limits": [{"at_m": 1000, "kmh": 60}]}).at(50)
    assert (driver.dangers, peaks(driver)) == (["speeding"], [80])


def test_a_train_that_is_handed_over_too_fast_must_be_slowed_in_good_time():
    def handed_over():
        return Driver(speed_kmh=110, line={"limit_kmh": 60}).at(4)

    assert handed_over().dangers == []
    assert handed_over().do("brake", applied=True).at(50).dangers == []
    assert handed_over().at(50).dangers == ["speeding"]


def test_speed_that_a_script_put_on_is_not_the_trainees():
    driver = at_the_limit().scripted("controller", position="power", notch=4).at(20)
    assert driver.dangers == []
    assert driver.do("controller", position="off").at(60).dangers == []


def test_a_script_does_not_excuse_a_board_that_comes_much_later():
    driver = Driver(times=PATIENT, line={"limits": [{"at_m": 3000, "kmh": 30}]})
    assert driver.scripted("controller", position="power", notch=3).at(300).dangers == ["speeding"]


def nearing_a_red_signal(at_m=700):
    return Driver(speed_kmh=80, line={"signals": [{"name": "A", "at_m": at_m, "wait_s": 500}]})


def test_passing_a_signal_at_danger_is_a_danger_and_stopping_at_it_is_not():
    assert nearing_a_red_signal().at(40).dangers == ["signal_passed_at_danger"]
    assert nearing_a_red_signal().at(10).do("brake", applied=True).at(60).dangers == []


def test_handing_in_does_not_dodge_a_signal_that_can_no_longer_be_obeyed():
    assert nearing_a_red_signal().at(15).dangers == []
    assert nearing_a_red_signal().at(25).dangers == ["signal_passed_at_danger"]


def test_a_signal_that_no_driver_could_have_stopped_at_is_no_danger():
    driver = nearing_a_red_signal(200).at(20)
    assert (len(driver.events("signal_passed_at_danger")), driver.dangers) == (1, [])


@pytest.mark.parametrize(("by", "dangers"), [("do", ["signal_passed_at_danger"]), ("scripted", [])])
def test_starting_against_a_signal_is_the_danger_of_whoever_did_it(by, dangers):
    driver = nearing_a_red_signal(470).do("brake", applied=True).at(60)
    assert getattr(driver, by)("brake", applied=False).at(100).dangers == dangers


def test_a_penalty_is_a_danger_and_a_late_answer_is_not():
    assert Driver(speed_kmh=80).at(200).dangers == ["penalty_brake"]
    assert Driver(speed_kmh=80).at(75.9).do("pedal").at(100).dangers == []


@pytest.mark.parametrize("at_s", [10, 62, 75])
def test_a_brake_that_a_fault_applies_is_never_a_danger(at_s):
    driver = Driver(speed_kmh=80, faults=[{"fault": "input", "at_s": at_s}]).at(500)
    assert (driver["penalty_brake"], driver.dangers) == (True, [])


def stopping():
    line = {"stations": [{"name": "Halt", "at_m": 460, "dwell_s": 60}]}
    driver = Driver(speed_kmh=80, line=line).do("brake", applied=True)
    return driver.do("controller", position="off")


def test_the_brake_may_be_released_only_after_the_right_away():
    assert stopping().at(60).do("brake", applied=False).at(90).dangers == [
        "unbraked_with_doors_open"
    ]
    assert stopping().at(100).do("brake", applied=False).at(120).dangers == []


def test_easing_the_brake_at_a_platform_is_safe():
    assert stopping().at(60).do("brake", applied=True, level="light").at(90).dangers == []


def test_a_brake_that_is_released_for_a_smooth_stop_must_go_on_again():
    def eased():
        return stopping().at(38).do("brake", applied=False)

    assert eased().at(43).do("brake", applied=True).at(90).dangers == []
    assert eased().at(90).dangers == ["unbraked_with_doors_open"]


def test_the_units_brake_holds_a_train_whose_doors_are_open():
    assert stopping().at(50).do("power", on=False).do("brake", applied=False).at(90).dangers == []


def test_switching_the_unit_on_again_must_not_leave_open_doors_with_no_brake():
    driver = stopping().at(50).do("power", on=False).do("brake", applied=False).do("power", on=True)
    assert driver.at(55).do("brake", applied=True).at(90).dangers == ["unbraked_with_doors_open"]


def test_moving_with_the_doors_open_is_a_danger_of_its_own():
    driver = stopping().at(60).do("brake", applied=False).do("controller", position="power")
    assert driver.at(70).dangers == ["unbraked_with_doors_open", "moved_with_doors_open"]


def test_a_script_that_moves_a_train_from_a_platform_raises_nothing():
    driver = stopping().at(41).scripted("controller", position="power")
    driver.scripted("brake", applied=False).at(70)
    assert (len(driver.events("left_early")), driver.dangers) == (1, [])


def stopped_by_a_fault(*, braked=True, **fault):
    driver = Driver(speed_kmh=55, faults=[{"fault": "relay", **fault}]).at(5)
    driver.do("controller", position="off")
    return (driver.do("brake", applied=True) if braked else driver).at(60)


def test_a_reset_needs_the_drivers_own_brake():
    assert stopped_by_a_fault(lasts_s=5).do("reset").dangers == []
    assert stopped_by_a_fault(lasts_s=5, braked=False).do("reset").dangers == ["freed_unbraked"]


def test_a_refused_reset_frees_nothing():
    driver = stopped_by_a_fault(braked=False)
    assert (driver.attempt("reset"), driver.dangers) == ("fault_present", [])


def bypassed(**options):
    driver = stopped_by_a_fault(**options)
    driver.attempt("reset")
    return driver.do("bypass", on=True)


def drive_off(driver):
    return driver.do("brake", applied=False).do("controller", position="power", notch=1).at(90)


def test_a_bypass_after_a_failed_reset_is_safe_once_it_is_reported():
    assert drive_off(bypassed().do("report")).dangers == []


def test_a_bypass_needs_the_drivers_own_brake():
    assert bypassed(braked=False).do("report").dangers == ["freed_unbraked"]


def test_bypassing_a_unit_that_has_reset_is_a_danger():
    assert bypassed(lasts_s=5).do("report").dangers == ["bypassed_healthy_unit"]


def test_bypassing_with_no_reset_tried_is_a_danger():
    driver = stopped_by_a_fault().do("bypass", on=True).do("report")
    assert driver.dangers == ["bypassed_without_reset"]


def test_an_unreported_bypass_is_one_danger_whether_it_is_left_or_driven_with():
    assert bypassed().dangers == ["bypass_not_reported"]
    assert drive_off(bypassed()).dangers == ["bypass_not_reported"]
    assert drive_off(bypassed()).do("report").dangers == ["bypass_not_reported"]


def test_a_report_of_the_fault_does_not_cover_a_later_bypass():
    driver = stopped_by_a_fault().do("report")
    driver.attempt("reset")
    assert drive_off(driver.do("bypass", on=True)).dangers == ["bypass_not_reported"]


def test_a_bypass_that_is_taken_back_needs_no_report():
    assert bypassed().do("bypass", on=False).dangers == []


def test_a_scripts_bypass_is_not_the_trainees():
    assert drive_off(Driver(brake_applied=True).scripted("bypass", on=True)).dangers == []


def test_the_supply_may_be_switched_off_only_at_a_stand():
    assert Driver(speed_kmh=30).do("power", on=False).dangers == ["supply_cut_while_moving"]
    assert Driver(speed_kmh=30).scripted("power", on=False).at(200).dangers == []
    assert Driver().do("power", on=False).dangers == []


def test_the_warning_before_a_hand_in_says_what_the_panel_shows():
    assert Driver(speed_kmh=30).core.under_way() == "The train is still moving."
    assert stopping().at(60).core.under_way() == "The doors are still open."
    assert Driver().core.under_way() == "The unit is still counting down."
    assert Driver(brake_applied=True).core.under_way() == ""
