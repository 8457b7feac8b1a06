"""What must hold whatever the driver does."""

from hypothesis import given, settings
from hypothesis import strategies as st

from simulators.kernel.core import plain
from simulators.vcd.core import CONTROLS
from tests.simulators.vcd.driving import Driver

FAULTS = [{"do": "inject", "fault": "relay"}, {"do": "repair"}]
ANYTHING = [*map(plain, CONTROLS), *FAULTS]
# Chance alone would seldom line up a whole way out.
WAYS_OUT = [
    [{"do": "controller", "position": "off"}, {"do": "reset"}],
    [{"do": "controller", "position": "off"}, {"do": "bypass", "on": True}],
    [{"do": "power", "on": False}, {"do": "power", "on": True}],
    [{"do": "brake", "applied": True}, {"do": "change_cab", "cab": 2}],
]
bursts = st.sampled_from([[action] for action in ANYTHING]) | st.sampled_from(WAYS_OUT)
seconds = st.integers(1, 60)
times = st.fixed_dictionaries(
    dict.fromkeys(["delay_s", "warning_1_s", "warning_2_s", "penalty_s", "fault_s"], seconds)
)
profiles = st.sampled_from(["electric", "diesel"])
histories = st.lists(st.tuples(st.integers(0, 30_000), bursts), max_size=25)


def live_through(driver, history):
    for wait_ms, burst in history:
        driver.core.advance(driver.core.timeline.now_ms + wait_ms)
        for action in burst:
            driver.attempt(**action)
    return driver.core.timeline.now_ms / 1000


def recover(driver, now_s):
    driver.do("repair").attempt("controller", position="off")
    driver.attempt("brake", applied=True)
    driver.attempt("power", on=True)
    driver.at(now_s + 300).attempt("bypass", on=False)
    driver.at(now_s + 400).attempt("reset")
    return now_s + 400


@settings(max_examples=300)
@given(profiles, times, st.integers(0, 160), st.lists(st.tuples(st.floats(0, 1), bursts)))
def test_no_inputs_shorten_a_penalty(profile, times, speed_kmh, attempts):
    began_s = times["delay_s"] + times["warning_1_s"] + times["warning_2_s"]
    lasts_s = times["penalty_s"] - 0.001
    driver = Driver(profile=profile, times=times, speed_kmh=speed_kmh).at(began_s)
    for share, burst in sorted(attempts, key=lambda attempt: attempt[0]):
        for action in burst:
            driver.at(began_s + share * lasts_s).attempt(**action)
    driver.at(began_s + lasts_s)
    since = [each for each in driver.events("cycle_changed") if each.at_ms >= began_s * 1000]
    assert since[0].facts["cycle"] == "penalty_1"
    assert all("brake" in each.facts["outputs"] for each in since)
    assert driver["speed_kmh"] <= max(max(speed_kmh, 110) - 3.06 * (lasts_s - 2), 0) + 0.1
    assert driver["penalties"] == 1


@settings(max_examples=300)
@given(profiles, times, st.integers(0, 160), histories)
def test_an_unattended_moving_train_is_braked_on_time(profile, times, speed_kmh, history):
    driver = Driver(profile=profile, times=times, speed_kmh=speed_kmh)
    left_s = live_through(driver, history)
    if driver["bypass"]:
        left_s = recover(driver, left_s)
        driver.do("brake", applied=False).do("controller", position="power")
    self_test_s = 2 if driver["cycle"] == "self_test" else 0
    due_s = left_s + self_test_s + times["delay_s"] + times["warning_1_s"] + times["warning_2_s"]
    driver.at(due_s)
    assert driver["penalty_brake"] or (driver["brake"] and driver["speed_kmh"] <= 2)
    assert not driver.at(due_s + 60)["moving"]


@given(profiles, times, st.integers(0, 160), histories)
def test_from_any_state_the_train_can_be_got_going_again(profile, times, speed_kmh, history):
    driver = Driver(profile=profile, times=times, speed_kmh=speed_kmh)
    now_s = recover(driver, live_through(driver, history))
    driver.do("brake", applied=False).do("controller", position="power")
    assert driver.at(now_s + 2.5)["moving"]


@given(histories)
def test_each_accepted_action_says_so_first_and_the_display_fits(history):
    driver = Driver(speed_kmh=40)
    events = driver.core.timeline.events
    causes = {"input", "held", "released", "controller_moved", "brake_moved", "reset", "menu_key"}
    causes |= {"power_switched", "bypassed", "bypass_ended", "cab_changed", "reported"}
    for wait_ms, burst in history:
        driver.core.advance(driver.core.timeline.now_ms + wait_ms)
        for action in burst:
            count = len(events)
            if driver.attempt(**action) is None and action not in FAULTS:
                assert events[count].kind in causes
            assert max(map(len, driver.lcd)) <= 16
