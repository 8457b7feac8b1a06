from tests.simulators.vcd.driving import Driver


def in_the_menu(**scenario):
    return Driver(**scenario).do("hold", control="p1_p2").at(3)


def test_the_bar_and_the_seconds_count_down():
    driver = Driver(speed_kmh=80)
    assert driver.lcd == ("Vigilance cycle", "███████████  60s")
    assert driver.at(45.5).lcd == ("Vigilance cycle", "███          15s")
    assert driver.at(64).lcd == ("Warning cycle 1", "██████        4s")
    assert driver.at(76).lcd == ("PB applied  L1", "███████████  32s")


def test_each_passing_message_has_its_moment():
    driver = Driver(brake_applied=True)
    assert driver.lcd == ("VCD suppressed", "")
    assert driver.do("power", on=False).lcd == ("Power OFF", "")
    assert driver.do("power", on=True).lcd == ("Power ON", "Self-test")
    assert driver.at(2).do("brake", applied=False).do("pedal")["lcd_1"] == "Foot switch"
    assert driver.do("push_button")["lcd_1"] == "Push button"
    assert driver.at(4)["lcd_1"] == "Vigilance cycle"
    assert driver.do("inject", fault="input").at(5)["lcd_1"] == "IP problem"
    assert driver.at(15)["lcd_1"] == "VCD Faulty"
    assert driver.at(40).do("repair").do("reset")["lcd_1"] == "VCD Reactivated"
    assert driver.do("inject", fault="relay").at(90).lcd == ("QVCD relay", "defective")
    assert driver.do("bypass", on=True).lcd == ("VCD Bypass", "and faulty")
    assert driver.do("repair").lcd == ("VCD Bypass", "but healthy")


def test_the_menu_needs_both_keys_for_three_seconds():
    driver = Driver().do("hold", control="p1_p2").at(2.999).do("release", control="p1_p2").at(10)
    assert driver.attempt("menu_key", key="p1") == "no_menu"
    assert in_the_menu().lcd == ("Penalty count", "0000")


def test_the_menu_downloads_and_returns():
    driver = in_the_menu(brake_applied=True)
    assert driver.do("menu_key", key="p1").lcd == ("Last fault", "None")
    assert driver.do("menu_key", key="p1").do("menu_key", key="p2").lcd == ("Data downloading", "")
    assert driver.at(6).lcd == ("Downloading", "complete")
    assert driver.do("menu_key", key="p1").do("menu_key", key="p2").lcd == ("VCD suppressed", "")


def test_three_idle_minutes_close_the_menu():
    driver = in_the_menu(brake_applied=True).at(100).do("menu_key", key="p1")
    assert driver.at(279.999)["menu"]
    assert not driver.at(280)["menu"]


def test_the_menu_never_hides_a_warning():
    assert in_the_menu(speed_kmh=80).at(60)["lcd_1"] == "Warning cycle 1"


def test_the_recorder_stamps_inputs_changes_and_faults():
    driver = Driver(speed_kmh=80, clock="23:59:50").at(9).do("horn").do("inject", fault="relay")
    driver.at(10).attempt("pedal")
    assert driver.core.records()["recorder"][1:] == [
        ["23:59:50", 0, 1, "Cycle: Delay", 80, 0, "Delay"],
        ["23:59:59", 9, 1, "Horn", 80, 200, "Delay"],
        ["23:59:59", 9.2, 1, "Fault: QVCD relay defective", 80, 204, "Delay"],
        ["23:59:59", 9.2, 1, "Cycle: Fault", 80, 204, "Fault"],
        ["00:00:00", 10, 1, "Pedal ignored", 80, 222, "Fault"],
    ]


def test_the_panel_has_the_newest_entries_and_the_download_has_them_all():
    driver = Driver(speed_kmh=80)
    for second in range(200):
        driver.at(second).do("pedal")
        if second % 70 == 0:
            driver.core.panel()
    shown = [name for name in driver.core.panel() if name.startswith("record_")]
    assert shown == [f"record_{number}" for number in range(142, 202)]
    assert len(driver.core.records()["recorder"]) == 202


def test_an_earlier_trip_is_logged_by_the_same_unit():
    steps = [{"after_s": 10, "action": {"do": "horn"}}, {"after_s": 80}]
    driver = Driver(earlier_trip={"speed_kmh": 55, "steps": steps})
    assert driver.core.records()["earlier-trip"][-1][:5] == [
        "03:01:26",
        86,
        1,
        "Cycle: Penalty 1",
        55,
    ]
    assert driver["penalties"] == 0
