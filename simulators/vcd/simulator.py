"""The vigilance control device's entry in the registry."""

from typing import get_args

from simulators.kernel.core import Simulator
from simulators.vcd import actions
from simulators.vcd.cab import Cab
from simulators.vcd.dangers import DANGERS
from simulators.vcd.scenario import Scenario

VCD = Simulator(
    name="vcd",
    title="Vigilance control device",
    summary="A locomotive cab: drive the line while the unit checks that you are still awake.",
    scenario=Scenario,
    build=Cab,
    actions=get_args(actions.DriverAction),
    instructor_actions=(actions.Inject, actions.Repair),
    events={
        "input": ("control", "cycle", "held"),
        "held": ("control",),
        "released": ("control", "cycle"),
        "controller_moved": ("position", "notch"),
        "brake_moved": ("applied", "level"),
        "reset": ("after", "moving", "brake_applied"),
        "menu_key": ("key",),
        "power_switched": ("on",),
        "bypassed": ("healthy", "reset_tried"),
        "bypass_ended": (),
        "cab_changed": ("cab",),
        "reported": ("about",),
        "refused": ("do", "rule"),
        "tapping": ("presses",),
        "habit": ("control",),
        "cycle_changed": ("cycle", "outputs"),
        "penalty": ("number",),
        "fault_began": ("fault",),
        "fault_detected": ("fault",),
        "fault_timed_out": (),
        "fault_ended": ("fault",),
        "menu_opened": (),
        "menu_closed": (),
        "data_downloaded": (),
        "train_started": (),
        "train_stopped": ("position_m",),
        "limit_sighted": ("limit_kmh",),
        "limit_reached": ("limit_kmh", "obeyed"),
        "overspeed": ("limit_kmh", "over_kmh"),
        "overspeed_peak": ("limit_kmh", "speed_kmh", "over_kmh"),
        "whistle_due": ("board",),
        "whistled": ("board",),
        "whistle_missed": ("board",),
        "signal_sighted": ("signal", "aspect"),
        "signal_passed": ("signal", "aspect"),
        "signal_passed_at_danger": ("signal",),
        "held_at_signal": ("signal",),
        "signal_cleared": ("signal", "aspect"),
        "station_sighted": ("station",),
        "station_stop": ("station", "error_m"),
        "station_missed": ("station",),
        "right_away": ("station",),
        "left_early": ("station",),
        "section_ended": (),
    },
    dangers=DANGERS,
    revision=2,
)
