"""The card on the bench: its switches and ports under the student's own hands."""

from functools import partial

from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline
from simulators.station.card import Card, decode, hexed
from simulators.station.computer import Computer
from simulators.station.scenario import SENSORS, SensorName, spoken

PRESS_MS = 500
TAKEN_AS = {
    "icw1": "The 8259A takes it as ICW1, which starts initialisation and clears the mask.",
    "icw2": "The 8259A takes it as ICW2.",
    "icw3": "The 8259A takes it as ICW3, as ICW1 did not say that it is single.",
    "icw4": "The 8259A takes it as ICW4.",
    "ocw1": "The 8259A takes it as OCW1, the mask: a 1 shuts a level out.",
    "ocw2": "The 8259A takes it as OCW2, which ends an interrupt or sets priority.",
    "ocw3": "The 8259A takes it as OCW3, which chooses what the next read gives.",
    "latch": "The latch holds it, and each 0 lights an LED.",
}
READ_FROM = {
    "irr": "That is the IRR: the levels that are asking.",
    "isr": "That is the ISR: the levels in service.",
    "imr": "That is the mask.",
    "poll": "That is the poll word: 80h plus the level, or bit 7 clear if nothing is pending.",
}
NO_ANSWER = {
    "pic": "The 8259A ignores it: it is waiting for an initialisation word.",
    "latch": "The latch cannot be read, so nothing drives the bus.",
    "spare": "The card is selected, but no device is fitted at that address.",
    "unselected": "The card is not selected: it answers at 0300h to 0307h.",
}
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

    def press(self, name: SensorName) -> Refusal | None:
        if name in self.held:
            text = f"The {spoken(name)} switch is being held closed."
            return Refusal("already_there", text, facts={"sensor": name})
        self._timeline.emit("sensor_worked", f"The {spoken(name)} switch is pressed.", sensor=name)
        self._move(name, False)
        self._move(name, True)
        self._timeline.after(PRESS_MS, f"release {name}", partial(self._move, name, False))
        return None

    def hold(self, name: SensorName, closed: bool) -> Refusal | None:
        state = "held closed" if closed else "open"
        if closed == (name in self.held):
            text = f"The {spoken(name)} switch is {state} already."
            return Refusal("already_there", text, facts={"sensor": name})
        text = f"The {spoken(name)} switch, on IR{SENSORS.index(name)}, is {state}."
        self._timeline.emit("switch_moved", text, sensor=name, closed=closed)
        self._timeline.cancel(f"release {name}")
        self._move(name, False)
        (self.held.add if closed else self.held.discard)(name)
        self._move(name, closed)
        return None

    def write(self, port: int, value: int) -> None:
        word = self._card.write(port, value)
        self.cycle = f"out,{port},{value},{decode(port)}"
        self._timeline.emit(
            "port_written",
            f"{hexed(value)} is written to {hexed(port, 4)}.",
            why=TAKEN_AS.get(word) or NO_ANSWER[decode(port)],
            port=port,
            value=value,
            word=word,
        )
        self._card.show()
        self._computer.attend()

    def read(self, port: int) -> None:
        register, value = self._card.read(port)
        self.cycle = f"in,{port},{value},{decode(port)}"
        self._timeline.emit(
            "port_read",
            f"{hexed(port, 4)} reads {hexed(value)}.",
            why=READ_FROM.get(register) or NO_ANSWER[decode(port)],
            port=port,
            value=value,
            register=register,
        )

    def set_program(self, state: str) -> Refusal | None:
        if self._computer.state == "none":
            return NO_PROGRAM
        if self._computer.state == state:
            return Refusal("already_there", f"The program is {state} already.")
        self._computer.state = state
        text = "The program runs freely." if state == "running" else "The program waits for Step."
        self._timeline.emit("program_set", text, state=state)
        self._computer.attend()
        return None

    def step(self) -> Refusal | None:
        if self._computer.state == "none":
            return NO_PROGRAM
        if self._computer.state == "running":
            return Refusal("running", "The program is running freely.", "Choose single step first.")
        if not self._computer.has_work:
            asking = [level for level in range(len(SENSORS)) if self._card.pic.irr >> level & 1]
            why = self._card.why_unserved(asking[0]) if asking else "Close a switch to make one."
            return Refusal("no_interrupt", "There is no interrupt to serve.", why)
        self._computer.step(aloud=True)
        return None

    def _move(self, name: SensorName, closed: bool) -> None:
        closed = closed and name not in self.dead
        if closed != (name in self._card.pressed):
            self._card.move_switch(name, closed)
