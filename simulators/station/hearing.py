"""What stops the PC from counting a sensor's trains properly, and whether the trainee did it."""

from simulators.station.equipment import Equipment
from simulators.station.scenario import SENSORS, SensorName

STEPPING = "the program was on single step"
UNINITIALISED = "the 8259A was not fully initialised"
MASKED = "its level was masked"
IN_SERVICE = "a level was left in service"
HELD = "its switch was held closed"
LEVEL_TRIGGERED = "the 8259A was level-triggered"

Hindrances = set[tuple[SensorName, str]]


class Hearing:
    def __init__(self, equipment: Equipment) -> None:
        self._equipment = equipment
        self._by_trainee: Hindrances = set()

    def hindrances(self) -> Hindrances:
        equipment, pic = self._equipment, self._equipment.card.pic
        return {
            (sensor, cause)
            for level, sensor in enumerate(SENSORS)
            for cause, holds in (
                (STEPPING, equipment.computer.state == "stepping"),
                (UNINITIALISED, pic.awaited),
                (MASKED, pic.imr >> level & 1),
                (IN_SERVICE, pic.blocks(level)),
                (HELD, sensor in equipment.bench.held),
                (LEVEL_TRIGGERED, pic.level_triggered),
            )
            if holds
        }

    def note_change(self, before: Hindrances) -> None:
        """An action has just been taken. One that only changes why a sensor is deaf is no worse."""
        equipment, now = self._equipment, self.hindrances()
        deaf_anyway = {sensor for sensor, _ in before - self._by_trainee}
        self._by_trainee &= now
        if not equipment.timeline.is_scripted:
            self._by_trainee |= {
                (sensor, cause)
                for sensor, cause in now - before
                if (sensor not in deaf_anyway or cause == LEVEL_TRIGGERED)
                and not (cause == IN_SERVICE and equipment.computer.omits_eoi)
            }

    def is_trainees(self, sensor: SensorName, cause: str) -> bool:
        return (sensor, cause) in self._by_trainee

    def spoilt(self, sensor: SensorName) -> list[str]:
        """What the trainee has done to a sensor that would otherwise be heard."""
        if not self._by_trainee:
            return []
        now = self.hindrances()
        self._by_trainee &= now
        causes = {each for each in now if each[0] == sensor}
        return sorted(cause for _, cause in causes) if causes <= self._by_trainee else []
