"""The simulator's core: a driver's actions go in, and the cab's panel comes out."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, get_args

from simulators.kernel.core import Core
from simulators.kernel.dangers import Danger
from simulators.kernel.events import Action, Panel, Refusal, Value, to_ms
from simulators.kernel.faults import Fault
from simulators.vcd import actions, events, panel
from simulators.vcd.assessor import Assessor, HeardTimeline
from simulators.vcd.equipment.desk import Desk
from simulators.vcd.equipment.locomotive import Locomotive
from simulators.vcd.equipment.switches import Switches
from simulators.vcd.faults import FAULT_TABLE
from simulators.vcd.scenario import EarlierTrip, ProfileName, Scenario, Times

CONTROLS: tuple[Action, ...] = (
    actions.Pedal(),
    actions.PushButton(),
    actions.Horn(),
    actions.Sander(),
    actions.Hold("pedal"),
    actions.Release("pedal"),
    actions.Hold("p1_p2"),
    actions.MenuKey("p1"),
    actions.MenuKey("p2"),
    actions.Controller("off"),
    *(actions.Controller("power", notch) for notch in actions.NOTCHES),
    actions.Brake(False),
    *(actions.Brake(True, level) for level in actions.BRAKE_LEVELS),
    actions.Reset(),
    actions.Report(),
    *(switch(on) for switch in (actions.Power, actions.Bypass) for on in (True, False)),
    actions.ChangeCab(1),
    actions.ChangeCab(2),
)


class Cab(Core):
    def __init__(self, scenario: Scenario, seed: int) -> None:
        super().__init__()
        timeline = self.timeline = HeardTimeline()
        self._scenario = scenario
        self._loco = Locomotive(self.timeline, scenario)
        self._desk = Desk(self._loco)
        self._switches = Switches(self._loco)
        self._assessor = Assessor(timeline, self._loco, scenario)

    def perform(self, action: Action) -> Refusal | None:
        faults = self._loco.unit.fault_list
        match action:
            case actions.DeskAction():
                return self._desk.work(action)
            case actions.Power():
                return self._switches.switch_power(action.on)
            case actions.Bypass():
                return self._switches.switch_bypass(action.on)
            case actions.ChangeCab():
                if refusal := self._switches.change_cab(action.cab):
                    return refusal
                self._desk.let_go()
            case actions.Report():
                self._report()
            case actions.Inject():
                faults.start(Fault(action.fault))
            case actions.Repair():
                faults.mend(action.fault)
        return None

    def panel(self) -> Panel:
        return panel.locomotive_panel(self._loco) | {
            "held": ",".join(sorted(self._desk.held)),
            "seal": "broken" if self._switches.seal_broken else "intact",
        }

    def state(self) -> Panel:
        journey = self._loco.journey
        return self.panel() | {
            "moving": self._loco.train.is_moving,
            "healthy": self._loco.unit.is_healthy,
            "section_ended": journey.ended,
            "stations_served": len(journey.stations_served),
        }

    def dangers_left(self) -> Sequence[tuple[Danger, str]]:
        return self._assessor.dangers_left()

    def under_way(self) -> str:
        loco = self._loco
        if loco.train.is_moving:
            return "The train is still moving."
        if loco.journey.calling_at:
            return "The doors are still open."
        return "The unit is still counting down." if loco.unit.ends_ms is not None else ""

    def drawing(self) -> dict[str, Any]:
        return panel.drawing(self._scenario) | {"earlier_trip": self._earlier_trip()}

    def controls(self) -> Sequence[Action]:
        return CONTROLS

    def faults(self) -> dict[str, Action]:
        return {
            FAULT_TABLE.describe(name): actions.Inject(name) for name in get_args(actions.FaultName)
        }

    def records(self) -> dict[str, list[list[Value]]]:
        tables = {"recorder": self._loco.recorder.table()}
        if earlier := self._earlier_trip():
            tables["earlier-trip"] = earlier
        return tables

    def pack_history(self) -> None:
        super().pack_history()
        self._loco.recorder.pack()

    def unattended_until_ms(self) -> int | None:
        """The last warning runs only while the driver is known to be connected."""
        unit = self._loco.unit
        if unit.cycle.name == "warning_2":
            return unit.began_ms
        if unit.cycle.name == "warning_1":
            return unit.ends_ms
        if unit.cycle.name == "delay" and unit.ends_ms:
            return unit.ends_ms + (self._loco.cycles["warning_1"].lasts_ms or 0)
        return None

    def _report(self) -> None:
        about = self._loco.unit.last_incident
        self.timeline.record(events.REPORTED, about=about or "nothing")

    def _earlier_trip(self) -> list[list[Value]] | None:
        scenario = self._scenario
        trip = scenario.earlier_trip
        return _log_of(trip, scenario.profile, scenario.times) if trip else None


@lru_cache(maxsize=128)
def _log_of(trip: EarlierTrip, profile: ProfileName, times: Times) -> list[list[Value]]:
    cab = Cab(Scenario(profile, times, trip.speed_kmh, clock=trip.clock, date=trip.date), 0)
    for step in trip.steps:
        cab.advance(cab.timeline.now_ms + to_ms(step.after_s))
        if step.action:
            cab.apply(step.action)
    return cab.records()["recorder"]
