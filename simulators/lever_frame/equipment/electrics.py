"""From what the reeds read to what the points do and the signals show."""

from collections.abc import Callable
from typing import Literal

from simulators.kernel.chance import Chance
from simulators.kernel.timeline import Timeline
from simulators.lever_frame import events
from simulators.lever_frame.equipment.drive import Meters
from simulators.lever_frame.equipment.levers import Levers
from simulators.lever_frame.equipment.points import Points
from simulators.lever_frame.equipment.reeds import Reeds
from simulators.lever_frame.faults import Faults, LeverFault
from simulators.lever_frame.frames import Frame
from simulators.lever_frame.interlocking.locking import is_reversed, position
from simulators.lever_frame.interlocking.table import Position
from simulators.lever_frame.track.route import route_from

Alarm = Literal["channels_differ", "impossible_reading"]
# Why a signal last went back: its own lever or points moved, or something failed.
Cause = Literal["lever", "fault"]


class Electrics:
    def __init__(
        self,
        frame: Frame,
        levers: Levers,
        timeline: Timeline,
        seed: int,
        on_change: Callable[[], None],
        *,
        detection: bool = True,
        meters: Meters | None = None,
    ) -> None:
        """Without `detection` a signal follows its lever alone, as when locking is under test."""
        self._detection = detection
        self._plan = frame.plan
        self._levers = levers
        self._timeline = timeline
        self._on_change = on_change
        self.lever = {each.number: each for each in frame.table.levers}
        self.faults = Faults(timeline, self.lever, self._fault_changed)
        self.reeds = Reeds(timeline, self.faults, Chance(seed, "bounce"), levers.state, self._read)
        self.points = {
            number: Points(
                number, position(levers.state, number), timeline, self.faults, self._show, meters
            )
            for number, lever in self.lever.items()
            if lever.type == "points"
        }
        self.signals = [n for n, each in self.lever.items() if each.type in ("signal", "distant")]
        self.alarm: Alarm | None = None
        self.clear = self._proved_clear()
        self.went_back: dict[int, Cause] = {}
        self.beeps = 0

    def sense(self, lever: int) -> None:
        self.reeds.sense(lever, is_reversed(self._levers.state, lever))

    def sense_frame_normal(self) -> None:
        """Every lever has been put back at once."""
        self.reeds.open_all()
        for lever in self.faults.levers:
            self.sense(lever)
        self._read()

    def is_pulled(self, lever: int) -> bool:
        return is_reversed(self._levers.state, lever)

    def aspect(self, signal: int) -> str:
        if signal in self.clear:
            return "clear"
        return "caution" if self.lever[signal].type == "distant" else "danger"

    def lies(self) -> dict[int, Position]:
        return {number: points.lie for number, points in self.points.items()}

    def completes_route(self, signal: int) -> bool:
        """A distant or a shunt signal is the last thing to clear on its route."""
        lever = self.lever[signal]
        return lever.type == "distant" or "shunt" in lever.description.casefold()

    def _fault_changed(self, fault: LeverFault) -> None:
        # A reed sticks as it stands; points fail on the side that they must go to next.
        state = self._levers.state if fault.name == "reed_stuck" else ~self._levers.state
        fault.position = fault.position or position(state, fault.lever)
        self.sense(fault.lever)
        points = self.points.get(fault.lever)
        # The technician tries the points before leaving.
        if points and not points.detected and not self.faults.get(fault.name, fault.lever):
            points.throw()

    def _read(self) -> None:
        reeds = self.reeds
        alarm: Alarm | None = None
        if reeds.first != reeds.second:
            alarm = "channels_differ"
        elif reeds.settling:
            alarm = self.alarm
        elif reeds.first != self._levers.state and not self._levers.locking.allows(reeds.first):
            alarm = "impossible_reading"
        if alarm != self.alarm:
            self.alarm = alarm
            if alarm:
                self._timeline.record(events.ALARM_RAISED, alarm=alarm)
            else:
                self._timeline.record(events.ALARM_ENDED)
        if not alarm:
            for number, points in self.points.items():
                points.call(position(reeds.first, number))
        self._show()

    def _show(self) -> None:
        before, self.clear = self.clear, self._proved_clear()
        for signal in sorted(before ^ self.clear):
            aspect = self.aspect(signal)
            self._timeline.record(events.SIGNAL_CHANGED, signal=signal, aspect=aspect)
            if signal not in self.clear:
                by_lever = not is_reversed(self._levers.state, signal) or not self.faults
                self.went_back[signal] = "lever" if by_lever else "fault"
            elif self.completes_route(signal):
                self.beeps += 1
                self._timeline.record(events.ROUTE_CLEAR, signal=signal)
        self._on_change()

    def _proved_clear(self) -> set[int]:
        if self.alarm:
            return set()
        read = self.reeds.first
        proved = {
            signal
            for signal in self.signals
            if read >> signal & 1
            and not self.faults.get("lamp_out", signal)
            and (not self._detection or self._points_are_detected(signal))
        }
        if not self._detection:
            return proved
        # A distant repeats its stop signals themselves, not just their levers.
        return {
            signal
            for signal in proved
            if self.lever[signal].type != "distant" or self._stop_signals_show(signal, proved)
        }

    def _stop_signals_show(self, distant: int, proved: set[int]) -> bool:
        def shows(lever: int) -> bool:
            if self.lever[lever].type == "signal":
                return lever in proved
            return is_reversed(self.reeds.first, lever)

        return all(
            all(map(shows, lock.rule.reversed))
            and (not lock.rule.any_reversed or any(map(shows, lock.rule.any_reversed)))
            for lock in self._levers.locking.touching[distant]
            if lock.rule.lever == distant and lock.is_active(self.reeds.first)
        )

    def _points_are_detected(self, signal: int) -> bool:
        if self._plan and signal in self._plan.signal:
            if self._plan.signal[signal].kind == "distant":
                return True
            called = {number: points.called for number, points in self.points.items()}
            needed = route_from(self._plan, self._plan.signal[signal], called).points
            return all(self.points[n].detected and self.points[n].lie == lie for n, lie in needed)
        return all(self.points[n].detected for n in self._locked_with(signal) if n in self.points)

    def _locked_with(self, signal: int) -> list[int]:
        """With no track plan, a signal's points are those that its locking holds.

        That includes points held through another lever, such as a facing point lock.
        """
        state, found = self.reeds.first, [signal]
        for lever in found:
            if not is_reversed(state, lever):
                continue
            for lock in self._levers.locking.touching[lever]:
                rule = lock.rule
                if rule.lever == lever and lock.is_active(state):
                    held = rule.held + rule.conditions
                elif lever in rule.normal and lock.is_active(state | 1 << rule.lever):
                    held = (rule.lever,)
                else:
                    continue
                found += [each for each in dict.fromkeys(held) if each not in found]
        return found
