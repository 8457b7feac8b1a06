"""The dangers of working a switch that has a collar on, or that the maintainer has been sent to."""

from dataclasses import dataclass, field
from functools import partial

from simulators.kernel.dangers import Danger
from simulators.kernel.faults import Fault
from simulators.kernel.timeline import Timeline
from simulators.nx import dangers
from simulators.nx.equipment.field.lineside import SwitchMachines
from simulators.nx.equipment.office.machine import CalledBy
from simulators.nx.faults import Faults
from simulators.nx.track.layout import Lie

# After a call, the maintainer allows this long for the switch to be keyed back and collared.
STANDS_CLEAR_MS = 20_000


@dataclass(eq=False)
class Visit:
    key: str
    called_ms: int
    # The trainee sent the maintainer, and has yet to put the collar on.
    owes_collar: bool
    may_put_back: bool
    raised: set[Danger] = field(default_factory=set)


class SwitchWatch:
    def __init__(
        self, timeline: Timeline, switches: SwitchMachines, faults: Faults, collared: set[str]
    ) -> None:
        self._timeline = timeline
        self._switches = switches
        self._faults = faults
        self._collared = collared
        self._visit: Visit | None = None

    def maintainer_sent(self, key: str) -> None:
        timeline, is_bare = self._timeline, key not in self._collared
        self._visit = Visit(key, timeline.now_ms, is_bare and not timeline.is_scripted, is_bare)
        timeline.after(STANDS_CLEAR_MS, "work begins", partial(self._work_begins, key))

    def collar_changed(self, key: str, on: bool) -> None:
        visit = self._visit_to(key)
        if visit and on:
            visit.owes_collar = False
        elif visit:
            self._raise(visit, dangers.COLLAR_REMOVED, f"Key {key} had its collar taken off")

    def called(self, key: str, lie: Lie, by: CalledBy) -> None:
        """The trainee has made the office call a switch. It counts even if the line loses it."""
        visit, switches = self._visit_to(key), self._switches
        if visit is None or switches.detected[key] == lie:
            return
        if switches.called[key] == lie:
            # A key that only holds the switch where it lies is a part of protecting it.
            if by == "resend" or key in switches.moving or (by == "key" and visit.may_put_back):
                return
        elif visit.may_put_back and switches.detected[key] is None:
            visit.may_put_back = False
            return
        self._raise(visit, dangers.SWITCH_MOVED_ON_MAINTAINER, f"Switch {key} was called {lie}")

    def thrown_by_hand(self, key: str) -> None:
        """The field has moved a switch for a word that the office never checked."""
        moved = f"A code word moved switch {key} {self._switches.called[key]}"
        if visit := self._visit_to(key):
            self._raise(visit, dangers.SWITCH_MOVED_ON_MAINTAINER, moved)
        elif key in self._collared:
            account = f"{moved} while its key had a collar on."
            self._timeline.endanger(dangers.COLLAR_BYPASSED, account)

    def left(self) -> list[tuple[Danger, str]]:
        visit = self._visit
        if visit and visit.owes_collar and self._visit_to(visit.key):
            account = f"The maintainer was sent to switch {visit.key}, and its key has no collar."
            return [(dangers.MAINTAINER_UNPROTECTED, account)]
        return []

    def _visit_to(self, key: str) -> Visit | None:
        return self._visit if self._faults.working_on == Fault("switch_failed", key) else None

    def _work_begins(self, key: str) -> None:
        if visit := self._visit_to(key):
            if visit.owes_collar:
                self._raise(visit, dangers.MAINTAINER_UNPROTECTED, f"Key {key} still had no collar")
            visit.owes_collar = visit.may_put_back = False

    def _raise(self, visit: Visit, danger: Danger, what: str) -> None:
        if danger not in visit.raised and not self._timeline.is_scripted:
            visit.raised.add(danger)
            after_s = (self._timeline.now_ms - visit.called_ms) // 1000
            account = f"{what} {after_s} s after the maintainer was sent to that switch."
            self._timeline.endanger(danger, account)
