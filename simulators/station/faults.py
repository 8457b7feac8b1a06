"""What can go wrong at the station, on the ground and on the card."""

from typing import cast

from simulators.kernel.errors import OutOfRangeError
from simulators.kernel.events import Action, Refusal
from simulators.kernel.faults import Fault, FaultKind, FaultList, FaultTable
from simulators.station import events
from simulators.station.actions import Delay, Inject
from simulators.station.equipment.card import MASK_PORT
from simulators.station.equipment.wiring import Equipment
from simulators.station.scenario import SENSORS, ScriptedFault, SensorName, spoken
from simulators.station.trains.timetable import DIRECTIONS

FAULT_TABLE = FaultTable(
    events.EVENTS,
    [
        FaultKind("platform_blocked", "platform {place} blocked", "platform"),
        FaultKind("sensor_failed", "sensor failed: {place}", "sensor"),
        FaultKind("bounce", "switch not debounced: {place}", "sensor"),
        FaultKind("wrong_mask", "wrong mask: {place}", "sensor"),
        FaultKind("missing_eoi", "end of interrupt left out"),
        FaultKind("left_in_service", "one end of interrupt missed: {place}", "sensor"),
        FaultKind("data_line_low", "transceiver: D{place} stuck at 0", "line"),
        FaultKind("data_line_high", "transceiver: D{place} stuck at 1", "line"),
        FaultKind("enable_broken", "transceiver: wire to E broken"),
        FaultKind("direction_broken", "transceiver: wire to DR broken"),
    ],
)
# These are found and worked round on the bench, which manual mode does not have.
ON_THE_CARD = ("bounce", "wrong_mask", "missing_eoi", "left_in_service")
# These garble every byte that the program sends, so no real train is let near them.
ON_THE_BUS = ("data_line_low", "data_line_high", "enable_broken", "direction_broken")


def _fault_of(given: Inject | ScriptedFault) -> Fault:
    return Fault(given.fault, given.sensor or given.platform or given.line)


def _sensor_of(fault: Fault) -> SensorName | None:
    is_of_sensor = FAULT_TABLE[fault.name].place == "sensor"
    return cast(SensorName, fault.place) if is_of_sensor else None


class Faults(FaultList):
    can_begin_again = False

    def __init__(self, equipment: Equipment, scripted: tuple[ScriptedFault, ...]) -> None:
        super().__init__(equipment.timeline, FAULT_TABLE)
        self._equipment = equipment
        equipment.controller.on_platform_cleared = self._block_platforms
        for each in scripted:
            self._check(each)
            self.schedule(_fault_of(each), each.at_s, each.for_s)

    def choices(self) -> dict[str, Action]:
        equipment = self._equipment
        faults = [Inject("sensor_failed", name) for name in SENSORS]
        if equipment.computer.state != "none":
            platforms = sorted(equipment.bookings.platforms, key=lambda name: (len(name), name))
            faults += [Inject("platform_blocked", platform=name) for name in platforms]
        if equipment.routines:
            faults += [Inject("bounce", name) for name in SENSORS]
        if equipment.routines and equipment.computer.state != "none":
            faults += [*(Inject("wrong_mask", name) for name in SENSORS), Inject("missing_eoi")]
        if equipment.traffic is None:
            faults += [Inject("data_line_low", line=line) for line in range(8)]
            faults += [Inject("data_line_high", line=line) for line in range(8)]
            faults += [Inject("enable_broken"), Inject("direction_broken")]
        late = {f"Next {way} train 6 min late": Delay(way) for way in DIRECTIONS}
        return {
            **(late if equipment.running else {}),
            **{self.offered_as(_fault_of(f)): f for f in faults},
        }

    def inject(self, fault: Inject) -> Refusal | None:
        self._check(fault)
        if self.start(_fault_of(fault)):
            return None
        return Refusal("already_there", "That fault is there already.")

    def place_name(self, fault: Fault) -> str:
        sensor = _sensor_of(fault)
        return spoken(sensor) if sensor else str(fault.place)

    def take_effect(self, fault: Fault) -> None:
        self._set(fault, present=True)

    def put_right(self, fault: Fault) -> None:
        self._set(fault, present=False)

    def _check(self, fault: Inject | ScriptedFault) -> None:
        needs = FAULT_TABLE[fault.fault].place
        places = {"sensor": fault.sensor, "platform": fault.platform, "line": fault.line}
        for part, given in places.items():
            if (part == needs) != (given is not None):
                verb = "needs a" if part == needs else "takes no"
                raise OutOfRangeError(f"The fault `{fault.fault}` {verb} `{part}`.")
        if fault.platform:
            self._equipment.bookings.check_platform(fault.platform)
        if fault.fault in ON_THE_CARD and self._equipment.master:
            raise OutOfRangeError(f"The fault `{fault.fault}` belongs to automatic mode.")
        if fault.fault in ON_THE_BUS and self._equipment.traffic:
            raise OutOfRangeError(
                f"The fault `{fault.fault}` is for the bench: use automatic mode with no `traffic`."
            )

    def _set(self, fault: Fault, *, present: bool) -> None:
        equipment, sensor = self._equipment, _sensor_of(fault)
        card, computer = equipment.card, equipment.computer
        if fault.name == "platform_blocked":
            if present:
                self._block_platforms()
            else:
                self._reopen(str(fault.place))
        elif fault.name in ON_THE_BUS:
            self._spoil_bus()
        elif sensor is None:
            computer.omits_eoi = present
            if not present and computer.line == 0:
                card.pic.isr = 0
        elif fault.name == "wrong_mask":
            bit = 1 << SENSORS.index(sensor)
            if not card.pic.awaited:
                card.write(MASK_PORT, card.pic.imr | bit if present else card.pic.imr & ~bit)
        elif fault.name == "left_in_service":
            bit = 1 << SENSORS.index(sensor)
            card.pic.isr = card.pic.isr | bit if present else card.pic.isr & ~bit
        else:
            failed = equipment.traffic.failed if equipment.traffic else equipment.bench.dead
            affected = card.bouncing if fault.name == "bounce" else failed
            (affected.add if present else affected.discard)(sensor)
        computer.attend()

    def _spoil_bus(self) -> None:
        def lines(name: str) -> int:
            return sum(1 << line for line in range(8) if self.find(name, line))

        bus = self._equipment.card.transceiver
        bus.stuck_low, bus.stuck_high = lines("data_line_low"), lines("data_line_high")
        bus.enable_broken = self.find("enable_broken") is not None
        bus.direction_broken = self.find("direction_broken") is not None

    def _block_platforms(self) -> None:
        """A platform that a train has, or has been promised, is blocked once that train is out."""
        equipment = self._equipment
        blocked = equipment.controller.blocked
        for name in [str(each.place) for each in self.current() if each.name == "platform_blocked"]:
            if name not in blocked and not equipment.is_promised(name):
                blocked.add(name)
                self.timeline.record(events.PLATFORM_BLOCKED, platform=name)

    def _reopen(self, name: str) -> None:
        controller = self._equipment.controller
        if name in controller.blocked:
            controller.blocked.remove(name)
            self.timeline.record(events.PLATFORM_REOPENED, platform=name)
            controller.reopened()
