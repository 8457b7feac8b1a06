"""What can go wrong at the station, on the ground and on the card."""

from functools import partial

from simulators.kernel.errors import OutOfRangeError
from simulators.kernel.events import Action, Refusal, to_ms
from simulators.station.card import MASK_PORT
from simulators.station.equipment import Equipment
from simulators.station.scenario import SENSORS, Delay, Fault, Inject, spoken
from simulators.station.timetable import DIRECTIONS

# The part that each fault needs named, and its label.
FAULTS = {
    "platform_blocked": ("platform", "Platform {} blocked"),
    "sensor_failed": ("sensor", "Sensor failed: {}"),
    "bounce": ("sensor", "Switch not debounced: {}"),
    "wrong_mask": ("sensor", "Wrong mask: {}"),
    "missing_eoi": ("", "End of interrupt left out"),
    "left_in_service": ("sensor", "One end of interrupt missed: {}"),
}
# These are found and worked round on the bench, which manual mode does not have.
ON_THE_CARD = ("bounce", "wrong_mask", "missing_eoi", "left_in_service")


def _label(fault: Inject) -> str:
    return FAULTS[fault.fault][1].format(spoken(fault.sensor) if fault.sensor else fault.platform)


class Faults:
    def __init__(self, equipment: Equipment, scripted: tuple[Fault, ...]) -> None:
        self._equipment, self._timeline = equipment, equipment.timeline
        self._active: list[Inject] = []
        equipment.controller.on_platform_cleared = self._block_platforms
        for place, each in enumerate(scripted):
            fault = Inject(each.fault, each.sensor, each.platform)
            self._check(fault)
            self._timeline.at(to_ms(each.at_s), f"fault {place}", partial(self._begin, fault))
            if each.for_s is not None:
                end_ms = to_ms(each.at_s + each.for_s)
                self._timeline.at(end_ms, f"mend {place}", partial(self._end, fault))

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
        late = {f"Next {way} train 6 min late": Delay(way) for way in DIRECTIONS}
        return {**(late if equipment.running else {}), **{_label(f): f for f in faults}}

    def inject(self, fault: Inject) -> Refusal | None:
        self._check(fault)
        if fault in self._active:
            return Refusal("already_there", "That is so already.")
        self._begin(fault)
        return None

    def repair(self) -> None:
        for fault in list(self._active):
            self._end(fault)

    def _check(self, fault: Inject) -> None:
        needs = FAULTS[fault.fault][0]
        for part, given in (("sensor", fault.sensor), ("platform", fault.platform)):
            if (part == needs) != (given is not None):
                verb = "needs a" if part == needs else "takes no"
                raise OutOfRangeError(f"The fault `{fault.fault}` {verb} `{part}`.")
        if fault.platform:
            self._equipment.bookings.check_platform(fault.platform)
        if fault.fault in ON_THE_CARD and self._equipment.master:
            raise OutOfRangeError(f"The fault `{fault.fault}` belongs to automatic mode.")

    def _begin(self, fault: Inject) -> None:
        if fault not in self._active:
            self._active.append(fault)
            self._note("fault_began", f"Fault. {_label(fault)}.", fault)
            self._set(fault, present=True)

    def _end(self, fault: Inject) -> None:
        if fault in self._active:
            self._active.remove(fault)
            self._note("fault_repaired", f"Mended. {_label(fault)}.", fault)
            self._set(fault, present=False)

    def _note(self, kind: str, text: str, fault: Inject) -> None:
        self._timeline.emit(
            kind, text, secret=True, fault=fault.fault, sensor=fault.sensor, platform=fault.platform
        )

    def _set(self, fault: Inject, *, present: bool) -> None:
        equipment, sensor = self._equipment, fault.sensor
        card, computer = equipment.card, equipment.computer
        if fault.platform:
            if present:
                self._block_platforms()
            else:
                self._reopen(fault.platform)
        elif sensor is None:
            computer.omits_eoi = present
            if not present and computer.line == 0:
                card.pic.isr = 0
        elif fault.fault == "wrong_mask":
            bit = 1 << SENSORS.index(sensor)
            if not card.pic.awaited:
                card.write(MASK_PORT, card.pic.imr | bit if present else card.pic.imr & ~bit)
        elif fault.fault == "left_in_service":
            bit = 1 << SENSORS.index(sensor)
            card.pic.isr = card.pic.isr | bit if present else card.pic.isr & ~bit
        else:
            failed = equipment.traffic.failed if equipment.traffic else equipment.bench.dead
            affected = card.bouncing if fault.fault == "bounce" else failed
            (affected.add if present else affected.discard)(sensor)
        computer.attend()

    def _block_platforms(self) -> None:
        """A platform that a train has, or has been promised, is blocked once that train is out."""
        equipment = self._equipment
        blocked = equipment.controller.blocked
        for fault in self._active:
            name = fault.platform
            if name and name not in blocked and not equipment.is_promised(name):
                blocked.add(name)
                text = f"Platform {name} is blocked. No train may use it."
                self._timeline.emit("platform_blocked", text, tone="warning", platform=name)

    def _reopen(self, name: str) -> None:
        controller = self._equipment.controller
        if name in controller.blocked:
            controller.blocked.remove(name)
            self._timeline.emit(
                "platform_reopened", f"Platform {name} is open again.", platform=name
            )
            controller.reopened()
