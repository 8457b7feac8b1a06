"""The driver's desk: the vigilance inputs, the two handles, reset and the display's keys."""

from simulators.kernel.events import Refusal
from simulators.vcd import actions, events
from simulators.vcd.assessor.tapping import TappingWatch
from simulators.vcd.equipment.cycles import LATCHED
from simulators.vcd.equipment.display import MENU_HOLD_MS
from simulators.vcd.equipment.locomotive import Locomotive

LCD_NAMES = {"pedal": "Foot switch", "push_button": "Push button"}


def already(text: str) -> Refusal:
    return Refusal("already", text)


class Desk:
    def __init__(self, locomotive: Locomotive) -> None:
        self._loco = locomotive
        self._timeline = locomotive.timeline
        self._tapping = TappingWatch(self._timeline, locomotive.cycles["delay"].lasts_ms or 0)
        self.held: set[str] = set()

    def work(self, action: actions.DeskAction) -> Refusal | None:
        active = self._loco.cab
        if action.cab not in (None, active):
            self._loco.record("Input from the inactive cab ignored", cab=action.cab)
            why = f"Only the active cab works, and that is cab {active}."
            return Refusal("inactive_cab", f"The controls in cab {action.cab} are dead.", why)
        match action:
            case actions.Hold():
                return self._hold(action)
            case actions.Release():
                return self._release(action.control)
            case actions.Controller():
                return self._move_controller(action)
            case actions.Brake():
                return self._move_brake(action)
            case actions.Reset():
                return self._reset()
            case actions.MenuKey():
                return self._press_key(action.key)
        return self._press(action.name, held=False)

    def let_go(self) -> None:
        self.held.clear()
        self._timeline.cancel("menu keys")

    def _press(self, control: str, *, held: bool) -> Refusal | None:
        loco, name = self._loco, events.CONTROL_NAMES[control]
        cycle = loco.unit.cycle.name
        if cycle in LATCHED:
            loco.record(f"{name} ignored", control)
            cause = "fault" if cycle == "fault" else "penalty"
            why = f"No input ends a {cause}. Let its time pass, shut off power, and press Reset."
            return Refusal("latched", f"The {name.lower()} has no effect.", why)
        # Nothing can be pressed without first being let go. So a release that was lost with a
        # connection cannot leave the pedal dead.
        self.held.discard(control)
        if held:
            self.held.add(control)
        self._timeline.record(events.INPUT, control=control, cycle=cycle, held=held)
        loco.record(f"{name} held down" if held else name, control)
        loco.unit.acknowledge()
        if control in LCD_NAMES and loco.unit.cycle.name == "delay":
            loco.display.show(LCD_NAMES[control])
        called_for = control == "horn" and loco.journey.sound_horn()
        if cycle == "delay" and not called_for:
            self._tapping.note_press()
        return None

    def _hold(self, action: actions.Hold) -> Refusal | None:
        control, name = action.control, events.CONTROL_NAMES[action.control]
        if control in self.held:
            return Refusal("already", f"{name}: held down already.", "Holding counts only once.")
        if control != "p1_p2" and not action.continued:
            return self._press(control, held=True)
        self.held.add(control)
        self._timeline.record(events.HELD, control=control)
        self._loco.record(f"{name} held down")
        if control == "p1_p2":
            self._timeline.after(MENU_HOLD_MS, "menu keys", self._open_menu)
        return None

    def _open_menu(self) -> None:
        self.held.discard("p1_p2")
        self._loco.display.open_menu()

    def _release(self, control: str) -> Refusal | None:
        name = events.CONTROL_NAMES[control]
        if control not in self.held:
            return already(f"{name}: not held down.")
        self.held.remove(control)
        cycle = self._loco.unit.cycle.name
        self._timeline.record(events.RELEASED, control=control, cycle=cycle)
        self._loco.record(f"{name} let go")
        if control == "p1_p2":
            self._timeline.cancel("menu keys")
        return None

    def _move_controller(self, action: actions.Controller) -> Refusal | None:
        loco = self._loco
        notch = (action.notch or loco.notch or 4) if action.position == "power" else 0
        place = f"notch {notch}" if notch else "off"
        if notch == loco.notch:
            return already(f"The master controller is at {place} already.")
        self._timeline.record(events.CONTROLLER_MOVED, position=action.position, notch=notch)
        loco.record(f"Controller {place}", "controller")
        loco.move_handles(notch=notch, brake=loco.brake)
        return None

    def _move_brake(self, action: actions.Brake) -> Refusal | None:
        loco = self._loco
        level = "released"
        if action.applied:
            level = action.level or ("service" if loco.brake == "released" else loco.brake)
        if level == loco.brake:
            return already(f"The brake is {'at ' if action.applied else ''}{level} already.")
        self._timeline.record(events.BRAKE_MOVED, applied=action.applied, level=level)
        loco.record(f"Brake {level}", "brake")
        loco.move_handles(notch=loco.notch, brake=level)
        return None

    def _reset(self) -> Refusal | None:
        loco, unit = self._loco, self._loco.unit
        if refusal := unit.why_no_reset(controller_off=not loco.notch):
            unit.reset_failed |= refusal.rule == "fault_present"
            loco.record("Reset refused", "reset")
            return refusal
        self._timeline.record(
            events.RESET,
            after="fault" if unit.cycle.name == "fault" else "penalty",
            moving=loco.train.is_moving,
            brake_applied=loco.brake != "released",
        )
        loco.record("Reset", "reset")
        unit.reset()
        loco.display.show("VCD Reactivated")
        return None

    def _press_key(self, key: str) -> Refusal | None:
        display = self._loco.display
        if refusal := display.why_no_key():
            return refusal
        self._timeline.record(events.MENU_KEY, key=key)
        self._loco.record(f"Menu key {key.upper()}")
        display.press(key)
        return None
