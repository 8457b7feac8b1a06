"""What stops the PC from counting a sensor's trains properly, and whether the trainee did it."""

from simulators.station.equipment.wiring import Equipment
from simulators.station.scenario import SENSORS, SensorName

# Each thing that can hinder a sensor, and the words for it in a danger's account.
HINDRANCES = {
    "in_service": "a level was left in service",
    "masked": "its level was masked",
    "held": "its switch was held closed",
    "level_triggered": "the 8259A was level-triggered",
    "uninitialised": "the 8259A was not fully initialised",
    "stepping": "the program was on single step",
}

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
                ("stepping", equipment.computer.state == "stepping"),
                ("uninitialised", pic.awaited),
                ("masked", pic.imr >> level & 1),
                ("in_service", pic.blocks(level)),
                ("held", sensor in equipment.bench.held),
                ("level_triggered", pic.level_triggered),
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
                if (sensor not in deaf_anyway or cause == "level_triggered")
                and not (cause == "in_service" and equipment.computer.omits_eoi)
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
        is_trainees = causes <= self._by_trainee
        return [cause for cause in HINDRANCES if is_trainees and (sensor, cause) in causes]
