"""A set of points: its two-winding motor, its blades and their detection."""

from collections.abc import Callable

from simulators.kernel.timeline import Timeline
from simulators.lever_frame import events
from simulators.lever_frame.equipment.drive import Meters, Reading, pulse_through
from simulators.lever_frame.faults import Faults, LeverFault
from simulators.lever_frame.interlocking.table import Position

PULSE_MS = 50
REST_MS = 2000
TRAVEL_MS = 1200
DETECTION_LIMIT_MS = 2000


class Points:
    """`lie` is where the blades last lay fully home; they are there now unless `moving`."""

    def __init__(
        self,
        lever: int,
        lie: Position,
        timeline: Timeline,
        faults: Faults,
        on_change: Callable[[], None],
        meters: Meters | None = None,
    ) -> None:
        self._meters = meters
        self.lever = lever
        self.lie = lie
        self.called: Position = lie
        self.moving = False
        self.failed = False
        self.winding: Position | None = None
        self._timeline = timeline
        self._faults = faults
        self._on_change = on_change
        self._rested_ms = 0

    @property
    def detected(self) -> bool:
        """Whether the blades are proved to lie as the lever calls for."""
        return not self.moving and self.lie == self.called

    def call(self, lie: Position) -> None:
        if lie != self.called:
            self.called = lie
            self.throw()

    def throw(self) -> None:
        """Pulse the motor as soon as it has rested. One call gives one pulse."""
        self.failed = False
        self._timeline.cancel(self._timer("limit"))
        self._timeline.at(self._rested_ms, self._timer("pulse"), self._pulse)

    def _timer(self, job: str) -> str:
        return f"points {self.lever} {job}"

    def _pulse(self) -> None:
        if self.detected:
            return
        timeline, to = self._timeline, self.called
        self.winding = to
        self._rested_ms = timeline.now_ms + PULSE_MS + REST_MS
        reading = pulse_through(lambda name: self._has(name, to))
        timeline.after(PULSE_MS, self._timer("pulse ends"), lambda: self._end_pulse(to, reading))
        timeline.after(DETECTION_LIMIT_MS, self._timer("limit"), self._give_up)
        timeline.record(events.POINTS_PULSED, lever=self.lever, to=to)
        if self._meters:
            self._meters.take(self.lever, to, reading)
        if reading.winding_a:
            self.moving = True
            timeline.after(TRAVEL_MS, self._timer("travel"), lambda: self._arrive(to))
            self._on_change()

    def _has(self, name: str, to: Position) -> bool:
        fault = self._faults.get(name, self.lever)
        return fault is not None and fault.position == to

    def _end_pulse(self, to: Position, reading: Reading) -> None:
        self.winding = None
        if reading.destroys_op_amp and not self._faults.get("op_amp_dead", self.lever):
            self._faults.start(LeverFault("op_amp_dead", self.lever, to))

    def _arrive(self, to: Position) -> None:
        if self._has("points_obstructed", to):
            return
        self.lie, self.moving = to, False
        self._timeline.cancel(self._timer("limit"))
        self._timeline.record(events.POINTS_DETECTED, lever=self.lever, lie=to)
        self._on_change()

    def _give_up(self) -> None:
        self.failed = True
        self._timeline.record(events.POINTS_FAILED, lever=self.lever, to=self.called)
        self._on_change()
