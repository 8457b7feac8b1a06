import pytest

from simulators.kernel.errors import InputError
from tests.simulators.vcd.driving import Driver

INPUTS = ["pedal", "push_button", "horn", "sander"]
FAULTS = ["relay", "input", "watchdog", "valve"]


@pytest.mark.parametrize(
    ("scenario", "starts_s", "penalty_outputs"),
    [
        ({"profile": "electric"}, [0, 60, 68, 76, 108], "yellow buzzer brake"),
        ({"profile": "diesel"}, [0, 60, 77, 94, 128], "yellow brake"),
        ({"times": {"delay_s": 20, "penalty_s": 5}}, [0, 20, 28, 36, 41], "yellow buzzer brake"),
    ],
)
def test_an_unattended_unit_steps_through_its_cycles(scenario, starts_s, penalty_outputs):
    changes = Driver(speed_kmh=70, **scenario).at(900).events("cycle_changed")
    assert [event.at_ms / 1000 for event in changes] == starts_s
    assert [tuple(event.facts.values()) for event in changes] == [
        ("delay", ""),
        ("warning_1", "yellow"),
        ("warning_2", "yellow buzzer"),
        ("penalty_1", penalty_outputs),
        ("penalty_2", penalty_outputs),
    ]


@pytest.mark.parametrize("when_s", [30, 63, 75.999])
@pytest.mark.parametrize(
    ("do", "arguments"),
    [
        *((name, {}) for name in INPUTS),
        ("hold", {"control": "pedal"}),
        ("controller", {"position": "off"}),
        ("controller", {"position": "power", "notch": 4}),
        ("brake", {"applied": True, "level": "light"}),
    ],
)
def test_any_action_restarts_the_delay(do, arguments, when_s):
    driver = Driver(speed_kmh=80).at(when_s).do(do, **arguments)
    assert driver.at(when_s + 59.999)["cycle"] == "delay"
    assert driver.at(when_s + 60)["cycle"] == "warning_1"


def test_what_is_refused_or_is_no_input_restarts_nothing():
    driver = Driver(speed_kmh=80).do("hold", control="pedal").at(50)
    assert driver.attempt("hold", control="pedal") == "already"
    assert driver.attempt("controller", position="power") == "already"
    assert driver.attempt("brake", applied=False) == "already"
    assert driver.attempt("reset") == "nothing_to_reset"
    assert driver.attempt("pedal", cab=2) == "inactive_cab"
    driver.do("release", control="pedal").do("hold", control="horn", continued=True)
    driver.do("report").do("hold", control="p1_p2").at(55).do("menu_key", key="p1")
    assert driver.at(60)["cycle"] == "warning_1"


def test_a_pedal_whose_release_was_lost_still_answers():
    driver = Driver(speed_kmh=80).do("hold", control="pedal").at(70).do("pedal")
    assert (driver["cycle"], driver["held"]) == ("delay", "")


def test_a_reset_needs_level_2_and_the_controller_off():
    driver = Driver(speed_kmh=80).at(107.999)
    assert {driver.attempt(name) for name in INPUTS} == {"latched"}
    assert driver.attempt("reset") == "too_soon"
    assert driver.at(108).attempt("reset") == "controller_on"
    driver.do("controller", position="off").do("reset")
    assert (driver["cycle"], driver["penalties"]) == ("delay", 1)
    assert driver.at(184)["penalties"] == 2


def test_suppression_begins_below_walking_pace_and_leaves_a_full_delay():
    driver = Driver(speed_kmh=36).do("brake", applied=True).at(300)
    began_ms = driver.events("cycle_changed")[-1].at_ms
    again = Driver(speed_kmh=36).do("brake", applied=True)
    assert again.at(began_ms / 1000 - 0.1)["speed_kmh"] > 2
    assert again.at(began_ms / 1000 + 0.1)["speed_kmh"] < 2
    assert driver["cycle"] == "suppressed"
    driver.do("brake", applied=False)
    assert driver.at(359.999)["cycle"] == "delay"
    assert driver.at(360)["cycle"] == "warning_1"


def test_a_standing_train_with_its_brake_off_is_still_watched():
    driver = Driver().at(80).do("brake", applied=True)
    assert driver.at(500)["cycle"] == "penalty_2"
    assert driver.do("reset")["cycle"] == "suppressed"


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_found_by_the_watchdog_and_must_be_gone_for_a_reset(fault):
    driver = Driver(brake_applied=True).at(10).do("inject", fault=fault).at(10.2)
    assert (driver["cycle"], driver["fault_lamp"], driver["ep_valve"]) == ("fault", True, "venting")
    assert driver.at(42.199).attempt("reset") == "too_soon"
    assert driver.at(42.2).attempt("reset") == "fault_present"
    before = driver.core.panel()
    assert driver.do("repair").core.panel() == before
    assert (driver.do("reset")["cycle"], driver["penalties"]) == ("suppressed", 0)


def test_losing_power_brakes_and_the_self_test_comes_before_release():
    driver = Driver(speed_kmh=80).at(5).do("power", on=False).at(60)
    assert (driver["penalty_brake"], driver["speed_kmh"]) == (True, 0)
    assert driver.do("power", on=True).at(61.999)["penalty_brake"]
    assert (driver.at(62)["cycle"], driver["penalties"]) == ("delay", 0)


def test_a_penalty_outlasts_a_loss_of_power_and_is_counted_once():
    driver = Driver().at(100).do("power", on=False).do("power", on=True)
    assert driver.at(133.999)["cycle"] == "penalty_1"
    assert (driver.at(134)["cycle"], driver["penalties"]) == ("penalty_2", 1)


def test_the_bypass_frees_a_faulty_locomotive_and_its_seal_stays_broken():
    driver = Driver(speed_kmh=30, faults=[{"fault": "valve"}]).at(5)
    assert driver.attempt("bypass", on=True) == "moving"
    assert driver.at(20).attempt("bypass", on=True) == "controller_on"
    assert driver.do("controller", position="off").attempt("bypass", on=True) == "too_soon"
    driver.at(40).attempt("reset")
    driver.do("bypass", on=True)
    assert driver.events("bypassed")[0].facts == {"healthy": False, "reset_tried": True}
    assert (driver.at(900)["cycle"], driver["penalty_brake"]) == ("bypassed", False)
    driver.do("bypass", on=False).at(902)
    assert (driver["cycle"], driver["seal"]) == ("fault", "broken")


def test_a_penalty_is_no_fault_so_its_bypass_is_of_a_healthy_unit():
    assert Driver().at(110).do("bypass", on=True).events("bypassed")[0].facts["healthy"]


def test_changing_ends_needs_a_secured_train_and_moves_the_live_controls():
    assert Driver(speed_kmh=20).attempt("change_cab", cab=2) == "moving"
    driver = Driver()
    assert driver.attempt("change_cab", cab=2) == "brake_released"
    driver.do("brake", applied=True).do("change_cab", cab=2).do("pedal", cab=2)
    assert driver.attempt("brake", applied=False, cab=1) == "inactive_cab"


@pytest.mark.parametrize(("gap_s", "noticed"), [(3, 5), (9.9, 5), (10, 0)])
def test_tapping_is_noticed_from_the_fourth_press(gap_s, noticed):
    driver = Driver(speed_kmh=80)
    for press in range(8):
        driver.at(press * gap_s).do(INPUTS[press % 4])
    assert len(driver.events("tapping")) == noticed


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        ({"profile": "steam"}, "profile"),
        ({"times": {"delay_s": 0}}, "times.delay_s"),
        ({"speed_kmh": float("nan")}, "speed_kmh"),
        ({"notch": 2}, "needs a `speed_kmh`"),
        ({"clock": "25:00"}, "clock"),
        ({"line": {"whistle_boards_m": [900, 300]}}, "in order along the line"),
        ({"line": {"signals": [{"name": "A", "at_m": m} for m in (1, 2)]}}, "'A' is used 2 times"),
        ({"earlier_trip": {"steps": [{"after_s": 1, "action": {"do": "fly"}}]}}, "fly"),
    ],
)
def test_a_bad_scenario_names_its_cause(scenario, cause):
    with pytest.raises(InputError, match=cause):
        Driver(**scenario)
