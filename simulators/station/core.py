"""The station as one core."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from simulators.kernel.core import Core, plain
from simulators.kernel.dangers import Danger
from simulators.kernel.events import Action, Panel, Refusal, Value
from simulators.station import actions as do
from simulators.station import panel
from simulators.station.assessor.latch_watch import LatchWatch
from simulators.station.assessor.sensor_watch import SensorWatch
from simulators.station.equipment.card import LATCH_PORT, MASK_PORT, PIC_PORT, decode
from simulators.station.equipment.list_correction import correct_lists
from simulators.station.equipment.piezo import VEHICLES
from simulators.station.equipment.wiring import Equipment
from simulators.station.faults import Faults
from simulators.station.scenario import SENSORS, Scenario
from simulators.station.trains.timetable import DAY_S, full_time

NOT_MANUAL = Refusal(
    "wrong_mode",
    "The PC is signalling the trains.",
    "That can be done only when the station is worked by hand.",
)
NOT_AUTOMATIC = Refusal(
    "wrong_mode", "The station is being worked by hand.", "That can be done only in automatic mode."
)
NO_PIEZO = Refusal(
    "no_piezo", "No piezo sensor is fitted here.", "The switches on the card stand for the sensors."
)
COMMON_BYTES = (0x00, 0x0A, 0x0B, 0x0C, 0x13, 0x20, 0x6A, 0x9A, 0xAA, 0xF0, 0xFF)
REGISTERED = (
    "train_admitted",
    "train_accepted",
    "train_arrived",
    "train_departed",
    "platform_freed",
)


class Station(Core):
    def __init__(self, scenario: Scenario, seed: int) -> None:
        super().__init__()
        self.equipment = Equipment(self.timeline, scenario)
        self._faults = Faults(self.equipment, scenario.faults)
        traffic, routines = self.equipment.traffic, self.equipment.routines
        self._latch_watch = LatchWatch(self.equipment) if routines else None
        self._sensor_watch: SensorWatch | None = None
        if traffic and routines and scenario.program != "none":
            self._sensor_watch = SensorWatch(self.equipment, traffic, routines)

    def perform(self, action: Action) -> Refusal | None:
        watch = self._sensor_watch
        if watch is None or isinstance(action, do.Inject | do.Repair):
            return self._perform(action)
        if isinstance(action, do.Sensor) or (isinstance(action, do.Switch) and action.closed):
            watch.closing(action.sensor)
        before = watch.hearing.hindrances()
        refusal = self._perform(action)
        watch.hearing.note_change(before)
        return refusal

    def _perform(self, action: Action) -> Refusal | None:
        equipment = self.equipment
        match action:
            case do.Sensor(sensor):
                has_program = equipment.computer.state != "none"
                refusal = equipment.controller.unaccounted(sensor) if has_program else None
                return refusal or equipment.bench.press(sensor)
            case do.Inject():
                return self._faults.inject(action)
            case do.Repair():
                self._faults.mend()
                return None
            case do.Delay(direction, by_s):
                if equipment.running is None:
                    return Refusal("no_train", "No trains are running.")
                return equipment.running.delay_next(direction, by_s)
            case do.Accept() | do.Hold() | do.Replatform() | do.Depart():
                return self._order(action)
        return self._on_bench(action)

    def must_wait(self, action: Action) -> bool:
        master = self.equipment.master
        if master is None or not isinstance(action, do.Accept | do.Depart):
            return False
        why_not = master.why_not_accept if isinstance(action, do.Accept) else master.why_not_depart
        journey = master.traffic.journeys.get(action.train)
        refusal = why_not(journey) if journey else None
        return refusal is not None and refusal.rule == "route_conflict"

    def _order(self, action: do.Accept | do.Hold | do.Replatform | do.Depart) -> Refusal | None:
        master, bookings = self.equipment.master, self.equipment.bookings
        train = bookings.train(action.train)
        if master is None:
            return NOT_MANUAL
        match action:
            case do.Accept():
                return master.accept(train)
            case do.Hold():
                return master.hold(train)
            case do.Depart():
                return master.depart(train)
        bookings.check_platform(action.platform)
        return master.replatform(train, action.platform)

    def _on_bench(self, action: Action) -> Refusal | None:
        bench, routines = self.equipment.bench, self.equipment.routines
        piezo = self.equipment.piezo
        if routines is None:
            return NOT_AUTOMATIC
        match action:
            case do.PutNext(number):
                return routines.put_next(self.equipment.bookings.train(number))
            case do.CorrectLists():
                refusal = correct_lists(self.equipment)
                if refusal is None and self._sensor_watch:
                    self._sensor_watch.start_afresh()
                return refusal
            case do.SetAmplifier(gain, hold_s):
                return piezo.adjust(gain, hold_s) if piezo else NO_PIEZO
            case do.SendVehicle(vehicle, speed_kmh):
                return piezo.send(vehicle, speed_kmh) if piezo else NO_PIEZO
            case do.Switch(sensor, closed):
                return bench.hold(sensor, closed)
            case do.Program(state):
                return bench.set_program(state)
            case do.Step():
                return bench.step()
            case do.WritePort(port, value):
                greens = self.equipment.card.greens
                bench.write(port, value)
                if self._latch_watch and decode(port) == "latch":
                    self._latch_watch.written(greens)
            case do.ReadPort(port):
                bench.read(port)
        return None

    def panel(self) -> Panel:
        return panel.panel(self.equipment)

    def drawing(self) -> dict[str, Any]:
        faults = [[label, plain(action)] for label, action in self.faults().items()]
        return panel.drawing(self.equipment) | {"faults": faults}

    def state(self) -> Panel:
        equipment = self.equipment
        counter = equipment.traffic or equipment.routines
        departed = counter.departed if counter else 0
        left = len(equipment.bookings.trains) - departed
        pic = equipment.card.pic
        return self.panel() | {
            "trains_departed": departed,
            "trains_to_go": left,
            "routes_locked": len(equipment.traffic.routes.held) if equipment.traffic else 0,
            "triggering": "level" if pic.level_triggered else "edge",
            "end_of_interrupt": "automatic" if pic.automatic_eoi else "normal",
            "masked": ",".join(name for n, name in enumerate(SENSORS) if pic.imr >> n & 1),
        }

    def dangers_left(self) -> Sequence[tuple[Danger, str]]:
        watches = (self._latch_watch, self._sensor_watch)
        return [each for watch in watches if watch for each in watch.dangers_left()]

    def under_way(self) -> str:
        return panel.under_way(self.equipment)

    def controls(self) -> Sequence[Action]:
        controls = list(self._fixed_controls)
        for number in str(self.panel()["board"]).split(","):
            if number and self.equipment.master:
                controls += [do.Accept(number), do.Hold(number), do.Depart(number)]
                controls += [do.Replatform(number, p) for p in self.equipment.bookings.platforms]
            elif number:
                controls.append(do.PutNext(number))
        return controls

    @cached_property
    def _fixed_controls(self) -> list[Action]:
        controls: list[Action] = [do.Sensor(name) for name in SENSORS]
        if self.equipment.piezo:
            controls += [do.SendVehicle(name, kmh) for name in VEHICLES for kmh in (0, 10, 20, 80)]
            controls += [do.SetAmplifier(2**n, hold_s) for n in range(14) for hold_s in (0, 4, 20)]
        if self._sensor_watch:
            controls.append(do.CorrectLists())
        if self.equipment.computer.state != "running":
            ports = (PIC_PORT, MASK_PORT, LATCH_PORT)
            controls += [do.Switch(name, closed) for name in SENSORS for closed in (True, False)]
            controls += [do.Step(), do.Program("running"), do.Program("stepping")]
            controls += [do.ReadPort(port) for port in ports]
            controls += [do.WritePort(port, value) for port in ports for value in COMMON_BYTES]
        return controls

    def faults(self) -> dict[str, Action]:
        return self._faults.choices()

    def records(self) -> dict[str, list[list[Value]]]:
        rows: list[list[Value]] = [["Time", "Train", "Platform", "Entry"]]
        for event in self.timeline.events:
            if event.kind in REGISTERED:
                time = full_time((self.equipment.bookings.start_s + event.at_ms // 1000) % DAY_S)
                rows.append([time, event.facts["train"], event.facts["platform"], event.text])
        return {"train-register": rows}
