"""The vigilance unit itself: it steps through its cycles, and works the EP valve."""

import math
from collections.abc import Callable

from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline
from simulators.vcd import events
from simulators.vcd.equipment.cycles import LATCHED, WATCHDOG_MS, WATCHING, Cycle
from simulators.vcd.faults import FAULT_DETECTED, FAULT_TABLE, Faults

NO_RESET = "The unit does not reset."
INCIDENTS = {"penalty_1": "penalty", "fault": "fault", "bypassed": "bypass"}


class Unit:
    """`changed` is called as each cycle begins, and `found` when the self-test finds a fault."""

    def __init__(
        self,
        timeline: Timeline,
        cycles: dict[str, Cycle],
        changed: Callable[[], None],
        found: Callable[[str], None],
    ) -> None:
        self._timeline = timeline
        self._cycles = cycles
        self._changed = changed
        self._found = found
        self.cycle = cycles["self_test"]
        self.began_ms = 0
        self.ends_ms: int | None = None
        self.penalties = 0
        self.powered = True
        self.bypassed = False
        self.fault_list = Faults(timeline, self._await_watchdog)
        self.last_fault: str | None = None
        self.last_incident: str | None = None
        # Whether a properly made reset has failed since the last fault was found.
        self.reset_failed = False
        self._at_rest = False
        # The penalty or fault that awaits a reset. It is kept through a loss of power.
        self._latched: str | None = None
        self._locked_until_ms = 0

    @property
    def faults(self) -> list[str]:
        return [fault.name for fault in self.fault_list.current()]

    @property
    def brakes(self) -> bool:
        return "brake" in self.cycle.outputs

    @property
    def is_healthy(self) -> bool:
        return not self.faults and self._latched != "fault"

    @property
    def shows_fault(self) -> bool:
        """Whether a fault that the self-test has found is still there."""
        return bool(self.fault_list.known)

    @property
    def locked_for_s(self) -> int:
        """How much of a timed brake application is still to run."""
        return max(math.ceil((self._locked_until_ms - self._timeline.now_ms) / 1000), 0)

    def start(self) -> None:
        self._watch()

    def acknowledge(self) -> None:
        if self.cycle.name in WATCHING:
            self._enter("delay")

    def set_at_rest(self, at_rest: bool) -> None:
        """At rest is nearly stopped, with the driver's own brake applied."""
        if at_rest != self._at_rest:
            self._at_rest = at_rest
            if self.cycle.name in (*WATCHING, "suppressed"):
                self._watch()

    def why_no_reset(self, *, controller_off: bool) -> Refusal | None:
        if self.cycle.name not in LATCHED:
            why = "Reset ends a penalty or a fault. It is not one of the vigilance inputs."
            return Refusal("nothing_to_reset", "There is nothing to reset.", why)
        if self.locked_for_s:
            why = f"The brake cycle must finish first: {self.locked_for_s} s are left."
            return Refusal("too_soon", NO_RESET, why)
        if not controller_off:
            why = "The master controller must be off, so that the train cannot take power at once."
            return Refusal("controller_on", NO_RESET, why)
        if self.faults:
            why = f"The fault is still there: {FAULT_TABLE[self.faults[0]].label}."
            return Refusal("fault_present", NO_RESET, why)
        return None

    def reset(self) -> None:
        self._latched = None
        self._watch()

    def switch_power(self, on: bool) -> None:
        self.powered = on
        self.fault_list.known.clear()
        if self.bypassed:
            self._await_watchdog()
        else:
            self._enter("self_test" if on else "off")

    def switch_bypass(self, on: bool) -> None:
        """The bypass feeds the EP valve directly, whatever the unit is doing."""
        self.bypassed = on
        if on:
            self._enter("bypassed")
        else:
            self._enter("self_test" if self.powered else "off")

    def _await_watchdog(self) -> None:
        due_ms = (self._timeline.now_ms // WATCHDOG_MS + 1) * WATCHDOG_MS
        self._timeline.at(due_ms, "watchdog", self._watchdog)

    def _watchdog(self) -> None:
        if not self.powered or self.cycle.name == "self_test":
            return
        if self._find_faults() and self.cycle.name not in ("fault", "bypassed"):
            self._enter("fault")

    def _find_faults(self) -> bool:
        for fault in self.faults:
            if fault not in self.fault_list.known:
                self.fault_list.known.add(fault)
                self.last_fault = fault
                self._timeline.record(FAULT_DETECTED, fault=fault)
                self._found(fault)
        return bool(self.faults)

    def _watch(self) -> None:
        self.reset_failed = False
        self._enter("suppressed" if self._at_rest else "delay")

    def _enter(self, name: str) -> None:
        timeline, was = self._timeline, self.cycle
        cycle = self.cycle = self._cycles[name]
        self.began_ms = timeline.now_ms
        self.ends_ms = None if cycle.lasts_ms is None else self.began_ms + cycle.lasts_ms
        if name in LATCHED:
            self._latched = name
            if self.ends_ms is not None:
                # A fault in the middle of a penalty never brings the release forward.
                self.ends_ms = self._locked_until_ms = max(self.ends_ms, self._locked_until_ms)
        if self.ends_ms is None:
            timeline.cancel("cycle")
        else:
            timeline.at(self.ends_ms, "cycle", self._run_out)
        if cycle is was:
            return
        self.last_incident = INCIDENTS.get(name, self.last_incident)
        outputs = " ".join(cycle.outputs)
        timeline.record(events.CYCLE_CHANGED, cycle=name, outputs=outputs)
        self._changed()

    def _run_out(self) -> None:
        if self.cycle.name == "warning_2":
            self.penalties += 1
            self._timeline.record(events.PENALTY, number=self.penalties)
        if self.cycle.then:
            self._enter(self.cycle.then)
        elif self.cycle.name == "fault":
            self.ends_ms = None
            self._timeline.record(events.FAULT_TIMED_OUT)
        elif self._find_faults():
            self._enter("fault")
        elif self._latched:
            self._enter(self._latched)
        else:
            self._watch()
