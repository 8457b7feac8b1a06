"""Whatever has been done, a competent driver can free every control and finish the line."""

from hypothesis import given, settings
from hypothesis import strategies as st

from simulators.vcd.faults import FAULT_TABLE
from tests.simulators.vcd.driving import Driver
from tests.simulators.vcd.test_safety import bursts, live_through, profiles, times

breakdowns = st.sampled_from([[{"do": "inject", "fault": name}] for name in FAULT_TABLE])
histories = st.lists(st.tuples(st.integers(0, 30_000), bursts | bursts | breakdowns), max_size=15)
lines = st.builds(
    lambda signal_m, wait_s, station_m: {
        "signals": [{"name": "S", "at_m": signal_m, "wait_s": wait_s}],
        "stations": [{"name": "Halt", "at_m": station_m, "dwell_s": 10}],
        "end_m": 1300,
    },
    st.integers(50, 1200),
    st.integers(0, 40),
    st.integers(100, 1200),
)


def wait(driver, seconds):
    driver.at(driver.core.timeline.now_ms / 1000 + seconds)


def free_everything(driver):
    """Stop, mend, and then work each switch that is ever locked."""
    driver.do("repair").attempt("controller", position="off")
    driver.attempt("brake", applied=True, level="service")
    for control in filter(None, driver["held"].split(",")):
        driver.do("release", control=control)
    driver.attempt("power", on=True)
    wait(driver, 300)
    if driver["bypass"]:
        driver.do("bypass", on=False)
        wait(driver, 100)
    if driver["penalty_brake"]:
        driver.do("reset")
    driver.do("change_cab", cab=3 - driver["cab"]).do("report")
    assert (driver["cycle"], driver["healthy"], driver["menu"]) == ("suppressed", True, False)


def drive_to_the_end(driver, line):
    """At a crawl, by what the cab shows, and answering the lamp."""
    signal_m, station_m = line["signals"][0]["at_m"], line["stations"][0]["at_m"]
    for _ in range(2000):
        if driver["section_ended"]:
            return
        state = driver.core.state()
        at_m = state["position_m"]
        is_held = state["aspect"] == "red" and signal_m - at_m < 100
        must_call = not state["stations_served"] and -45 <= station_m - at_m < 45
        if is_held or must_call or state["calling_at"]:
            driver.attempt("brake", applied=True, level="emergency")
        elif state["brake"]:
            driver.do("brake", applied=False).attempt("controller", position="power", notch=1)
        if state["warning_lamp"]:
            driver.do("pedal")
        wait(driver, 0.9)
    raise AssertionError("The train never reached the end of the line.")


@settings(max_examples=60)
@given(profiles, times, st.sampled_from([0, 0, 30, 110]), lines, histories)
def test_after_anything_the_train_can_finish_and_no_red_signal_is_passed_unreported(
    profile, times, speed_kmh, line, history
):
    driver = Driver(profile=profile, times=times, speed_kmh=speed_kmh, line=line)
    live_through(driver, history)
    free_everything(driver)
    penalties, raised = driver["penalties"], len(driver.events("danger"))
    drive_to_the_end(driver, line)
    assert (driver["penalties"], driver.events("danger")[raised:]) == (penalties, [])
    # The cab has one train. What stands beyond a red signal is the only thing that it could hit.
    waited = driver.events("signal_cleared")
    assert len(waited) + len(driver.events("signal_passed_at_danger")) == 1
