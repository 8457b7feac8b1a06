"""The card on the bench: its switches and ports under the student's own hands."""

from functools import partial

from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline
from simulators.station import events
from simulators.station.equipment.card import Card, decode
from simulators.station.equipment.computer import Computer
from simulators.station.equipment.transceiver import Transfer
from simulators.station.scenario import SENSORS, SensorName, spoken

PRESS_MS = 500
NO_PROGRAM = Refusal(
    "no_program", "The PC has no program here.", "Do its work yourself, through the card's ports."
)


class Bench:
    def __init__(self, timeline: Timeline, card: Card, computer: Computer) -> None:
        self._timeline, self._card, self._computer = timeline, card, computer
        # Switches that have failed: they move, and make no contact.
        self.dead: set[SensorName] = set()
        self.held: set[SensorName] = set()
        # The student's last bus cycle: `in` or `out`, the port, the byte and the device.
        self.cycle = ""
        self.transfer: Transfer | None = None

    def press(self, name: SensorName) -> Refusal | None:
        if name in self.held:
            text = f"The {spoken(name)} switch is being held closed."
            return Refusal("already_there", text, facts={"sensor": name})
        self._timeline.record(events.SENSOR_WORKED, sensor=name)
        self._move(name, False)
        self._move(name, True)
        self._timeline.after(PRESS_MS, f"release {name}", partial(self._move, name, False))
        return None

    def hold(self, name: SensorName, closed: bool) -> Refusal | None:
        state = "held closed" if closed else "open"
        if closed == (name in self.held):
            text = f"The {spoken(name)} switch is {state} already."
            return Refusal("already_there", text, facts={"sensor": name})
        self._timeline.record(events.SWITCH_MOVED, sensor=name, closed=closed)
        self._timeline.cancel(f"release {name}")
        self._move(name, False)
        (self.held.add if closed else self.held.discard)(name)
        self._move(name, closed)
        return None

    def write(self, port: int, value: int) -> None:
        word = self._card.write(port, value)
        self.cycle, self.transfer = f"out,{port},{value},{decode(port)}", self._card.transfer
        self._timeline.record(
            events.PORT_WRITTEN, port=port, value=value, word=word, device=decode(port)
        )
        self._card.show()
        self._computer.attend()

    def read(self, port: int) -> None:
        register, value = self._card.read(port)
        self.cycle, self.transfer = f"in,{port},{value},{decode(port)}", self._card.transfer
        self._timeline.record(
            events.PORT_READ, port=port, value=value, register=register, device=decode(port)
        )

    def set_program(self, state: str) -> Refusal | None:
        if self._computer.state == "none":
            return NO_PROGRAM
        if self._computer.state == state:
            return Refusal("already_there", f"The program is {state} already.")
        self._computer.state = state
        self._timeline.record(events.PROGRAM_SET, state=state)
        self._computer.attend()
        return None

    def step(self) -> Refusal | None:
        if self._computer.state == "none":
            return NO_PROGRAM
        if self._computer.state == "running":
            return Refusal("running", "The program is running freely.", "Choose single step first.")
        if not self._computer.has_work:
            asking = [level for level in range(len(SENSORS)) if self._card.pic.irr >> level & 1]
            why = (
                self._card.why_unserved(asking[0])
                if asking
                else "Close a switch to cause an interrupt."
            )
            return Refusal("no_interrupt", "There is no interrupt to serve.", why)
        self._computer.step(aloud=True)
        return None

    def _move(self, name: SensorName, closed: bool) -> None:
        closed = closed and name not in self.dead
        if closed != (name in self._card.pressed):
            self._card.move_switch(name, closed)
