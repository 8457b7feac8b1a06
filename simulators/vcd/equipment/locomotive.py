"""The locomotive: its unit, train and recorder, and the wiring between them."""

from simulators.kernel.faults import Fault
from simulators.kernel.timeline import Timeline
from simulators.vcd.equipment.cycles import SUPPRESSED_BELOW_KMH, cycles_of
from simulators.vcd.equipment.display import FAULT_MESSAGE_MS, Display
from simulators.vcd.equipment.recorder import Recorder
from simulators.vcd.equipment.unit import Unit
from simulators.vcd.faults import FAULT_TABLE
from simulators.vcd.scenario import Scenario
from simulators.vcd.trains.journey import Journey
from simulators.vcd.trains.train import Train, notch_for


class Locomotive:
    def __init__(self, timeline: Timeline, scenario: Scenario) -> None:
        self.timeline = timeline
        self.cab: int = scenario.cab
        self.notch = (scenario.notch or notch_for(scenario.speed_kmh)) if scenario.speed_kmh else 0
        self.brake = "service" if scenario.brake_applied else "released"
        self.cycles = cycles_of(scenario.profile, scenario.times)
        self.unit = Unit(timeline, self.cycles, self._cycle_changed, self._fault_found)
        self.train = Train(
            timeline, scenario.profile, scenario.speed_kmh, self.brake, self._motion_changed
        )
        self.journey = Journey(timeline, scenario.line, self.train)
        self.display = Display(timeline, self.unit)
        self.recorder = Recorder(scenario.clock, scenario.date)
        self._moving = self.train.is_moving
        self.train.start(self.notch)
        self.unit.start()
        for each in scenario.faults:
            self.unit.fault_list.schedule(Fault(each.fault), each.at_s, each.lasts_s)

    def record(self, text: str, control: str = "", cab: int | None = None) -> None:
        now_ms, cycle = self.timeline.now_ms, self.unit.cycle
        self.recorder.stamp(now_ms, cab or self.cab, text, self.train.now, cycle, control)

    def move_handles(self, *, notch: int, brake: str) -> None:
        self.notch, self.brake = notch, brake
        self._sense_rest()
        self.unit.acknowledge()
        self._work_train()

    def _work_train(self) -> None:
        self.train.work(self.notch, "emergency" if self.unit.brakes else self.brake)

    def _sense_rest(self) -> None:
        braked = self.brake != "released"
        self.unit.set_at_rest(braked and self.train.speed_kmh < SUPPRESSED_BELOW_KMH)

    def _cycle_changed(self) -> None:
        self.record(f"Cycle: {self.unit.cycle.label}")
        self.display.begin_cycle()
        self._work_train()

    def _motion_changed(self) -> None:
        if self._moving != self.train.is_moving:
            self._moving = not self._moving
            self.record("Train started" if self._moving else "Train stopped")
        self._sense_rest()
        self.journey.follow()

    def _fault_found(self, fault: str) -> None:
        self.record(f"Fault: {FAULT_TABLE[fault].label}")
        clock, now_ms = self.recorder.clock, self.timeline.now_ms
        self.display.last_fault_at = clock.date_at(now_ms) or "Date not set", clock.time_at(now_ms)
        self.display.show(*FAULT_TABLE[fault].lcd, FAULT_MESSAGE_MS)
