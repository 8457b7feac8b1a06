"""The PC's program: it starts the card, and serves its interrupts one line at a time."""

from collections.abc import Callable, Collection

from simulators.kernel.timeline import Timeline
from simulators.station import events
from simulators.station.equipment import pic
from simulators.station.equipment.card import LATCH_PORT, MASK_PORT, PIC_PORT, Card, status_for
from simulators.station.equipment.controller import Controller
from simulators.station.scenario import SENSORS, SensorName

LAMP_TEST_MS, DARK_MS = 1000, 500
# IR4 to IR7 have no sensors.
MASK = 0xF0
LINES = ("enter", "poll", "read", "routine", "latch", "eoi", "return")
# A level-triggered line that stays high interrupts without end. The model stops at this many.
MOST_SERVICES_AT_ONCE = 16


class Computer:
    def __init__(
        self,
        timeline: Timeline,
        card: Card,
        controller: Controller,
        state: str,
        masked: Collection[SensorName] = (),
    ) -> None:
        self._timeline, self._card, self._controller = timeline, card, controller
        self.state = state
        self.omits_eoi = False
        # The place in LINES of the line to be run next.
        self.line = 0
        # The byte that the last poll gave.
        self.polled = 0
        self._serving = False
        self._mask = MASK | sum(1 << n for n, name in enumerate(SENSORS) if name in masked)
        self.on_routine: Callable[[SensorName], None] = lambda sensor: None
        card.on_request = self.attend
        controller.on_change = self.write_latch
        if state != "none":
            self._power_on()

    @property
    def has_work(self) -> bool:
        return self.line > 0 or self._card.pic.pending() is not None

    def attend(self) -> None:
        """Serve whatever IRQ3 asks for, unless the program is being stepped."""
        if self.state != "running" or self._serving:
            return
        self._serving = True
        for _ in range(MOST_SERVICES_AT_ONCE * len(LINES)):
            if not self.has_work:
                break
            self.step(aloud=False)
        self._serving = False

    def step(self, *, aloud: bool) -> None:
        card, line = self._card, LINES[self.line]
        self.line = (self.line + 1) % len(LINES)
        if line == "read":
            self.polled = card.read(PIC_PORT)[1]
        level = self.polled & 7 if self.polled & pic.PENDING and line not in LINES[:2] else None
        if aloud:
            self._timeline.record(
                events.STEPPED,
                line=line,
                level=level,
                polled=self.polled,
                status=status_for(self._controller.greens),
                omits_eoi=self.omits_eoi,
            )
        if line == "poll":
            card.write(PIC_PORT, pic.POLL)
        elif line == "read" and level is None:
            self.line = LINES.index("return")
        elif line == "routine" and level is not None:
            self._run_routine(level)
        elif line == "latch":
            self.write_latch()
        elif line == "eoi" and not self.omits_eoi:
            card.write(PIC_PORT, pic.END_OF_INTERRUPT)

    def write_latch(self) -> None:
        """A signal that is needed during the lamp test cuts the test short."""
        self._timeline.cancel("power on")
        self._card.write(LATCH_PORT, status_for(self._controller.greens) ^ 0xFF)
        self._card.show()

    def initialise(self) -> None:
        self._card.write(PIC_PORT, pic.ICW1)
        for word in (pic.ICW2, pic.ICW4, self._mask):
            self._card.write(MASK_PORT, word)

    def _power_on(self) -> None:
        def darken() -> None:
            self._card.write(LATCH_PORT, 0xFF)
            self._card.show()
            self._timeline.after(DARK_MS, "power on", self.write_latch)

        self.initialise()
        self._timeline.after(LAMP_TEST_MS, "power on", darken)

    def _run_routine(self, level: int) -> None:
        sensor = SENSORS[level % len(SENSORS)]
        self.on_routine(sensor)
        if refusal := self._controller.unaccounted(sensor):
            own_words = {"sensor": sensor, "text": refusal.text, "why": refusal.why}
            no_train = self._controller.no_train_for(sensor) or own_words
            self._timeline.record(events.SENSOR_IGNORED, **no_train)
        else:
            self._controller.serve(sensor)
