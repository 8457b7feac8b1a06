"""The switches away from the desk: the unit's supply, the sealed bypass and the cab key."""

from simulators.kernel.events import Refusal
from simulators.vcd import events
from simulators.vcd.equipment.desk import already
from simulators.vcd.equipment.locomotive import Locomotive


class Switches:
    def __init__(self, locomotive: Locomotive) -> None:
        self._loco = locomotive
        self._timeline = locomotive.timeline
        self.seal_broken = False

    def switch_power(self, on: bool) -> Refusal | None:
        loco, word = self._loco, "on" if on else "off"
        if on == loco.unit.powered:
            return already(f"The unit's supply is {word} already.")
        self._timeline.record(events.POWER_SWITCHED, on=on)
        loco.record(f"Supply {word}")
        if not on:
            loco.display.lose_power()
        loco.unit.switch_power(on)
        return None

    def switch_bypass(self, on: bool) -> Refusal | None:
        loco, unit = self._loco, self._loco.unit
        if on == unit.bypassed:
            return already(f"The bypass switch is at {'bypass' if on else 'normal'} already.")
        text = "The bypass switch cannot be turned now."
        if refusal := self._why_not_leave_desk(text):
            return refusal
        if unit.locked_for_s:
            why = f"The brake cycle must finish first: {unit.locked_for_s} s are left."
            return Refusal("too_soon", text, why)
        if on:
            self._bypass()
        else:
            self._timeline.record(events.BYPASS_ENDED)
            loco.record("Bypass off")
        unit.switch_bypass(on)
        return None

    def change_cab(self, cab: int) -> Refusal | None:
        loco = self._loco
        if cab == loco.cab:
            return already(f"Cab {cab} is active already.")
        text = "The cab key cannot be taken out now."
        if refusal := self._why_not_leave_desk(text):
            return refusal
        if loco.brake == "released":
            return Refusal("brake_released", text, "Apply the brake before leaving the cab.")
        self._timeline.record(events.CAB_CHANGED, cab=cab)
        loco.cab = cab
        loco.record(f"Cab {cab} active")
        return None

    def _why_not_leave_desk(self, text: str) -> Refusal | None:
        if self._loco.train.is_moving:
            return Refusal("moving", text, "The driver cannot leave the desk of a moving train.")
        if self._loco.notch:
            return Refusal("controller_on", text, "The master controller must be off first.")
        return None

    def _bypass(self) -> None:
        unit = self._loco.unit
        self._timeline.record(
            events.BYPASSED,
            healthy=unit.is_healthy,
            reset_tried=unit.reset_failed,
            breaks_seal=not self.seal_broken,
        )
        self._loco.record("Bypass on" if self.seal_broken else "Bypass on, seal broken")
        self.seal_broken = True
