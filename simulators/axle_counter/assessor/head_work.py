"""Judging the trainee's work on the heads: when it is done, and whether it is proved."""

from typing import NamedTuple

from simulators.axle_counter import dangers
from simulators.axle_counter.dangers import Finding
from simulators.axle_counter.equipment.evaluator import Evaluator
from simulators.axle_counter.equipment.head import Head
from simulators.axle_counter.equipment.signal_chain import (
    TOP_KMH,
    WALKING_KMH,
    Setting,
    trial_sweep,
)
from simulators.axle_counter.scenario import End
from simulators.axle_counter.trains.line import SingleLine
from simulators.axle_counter.trains.traffic import Traffic
from simulators.kernel.words import counted, listed

ADJUSTERS = {
    "alignment_mm": "alignment",
    "lower_v": "lower threshold",
    "upper_v": "upper threshold",
    "input_kohm": "input resistor",
    "smoothing_nf": "capacitor",
}


class _Change(NamedTuple):
    """One adjuster that the trainee has moved, with the tallies of that moment."""

    was: str
    now: str
    proofs: int
    departures: int


class Before(NamedTuple):
    """A head as it stood before an adjustment."""

    setting: Setting
    readings: dict[str, str]

    @staticmethod
    def of(head: Head) -> "Before":
        return Before(head.setting, _readings(head))


class HeadWork:
    def __init__(self, line: SingleLine, evaluator: Evaluator, traffic: Traffic) -> None:
        self._line = line
        self._evaluator = evaluator
        self._traffic = traffic
        self._changes: dict[End, dict[str, _Change]] = {head.end: {} for head in line.heads}
        # The setting of each head that the trainee has learnt of, or has brought about.
        self._known: dict[End, Setting] = {}
        # The highest speed at which the trainee has tested each head, or has to answer for it.
        self._known_kmh: dict[End, int] = {head.end: WALKING_KMH for head in line.heads}
        self._blamed_at_departure: int | None = None

    def learn(self, head: Head, speed_kmh: int = WALKING_KMH) -> None:
        """The trainee has tested this head, or has been told how it counts."""
        self._known_kmh[head.end] = max(self._known_kmh[head.end], speed_kmh)
        self._known[head.end] = head.setting

    def adjusted(self, head: Head, before: Before) -> None:
        moved = {name: now for name, now in _readings(head).items() if now != before.readings[name]}
        if not moved or self._line.timeline.is_scripted:
            return
        changes = self._changes[head.end] = self._unproved(head.end, before.readings)
        for name, now in moved.items():
            was = changes[name].was if name in changes else before.readings[name]
            proofs = self._evaluator.proofs[head.end]
            changes[name] = _Change(was, now, proofs, self._traffic.departures)
        self._evaluator.prove_afresh(head.end)
        # Moving a threshold does not make the trainee answer for a fault that nobody has seen.
        was_hidden = _counts(before.setting) != 1 and self._known.get(head.end) != before.setting
        if "alignment_mm" in moved or not was_hidden:
            self.learn(head, TOP_KMH if "smoothing_nf" in moved else WALKING_KMH)
        self._judge_moment(head)

    def judge_train(self, name: str) -> Finding | None:
        """What would be dangerous in starting a train at full speed now."""
        for head in self._line.heads:
            if self._known.get(head.end) != head.setting:
                continue
            for kmh in (WALKING_KMH, self._known_kmh[head.end]):
                if (counts := _counts(head.setting, kmh)) != 1:
                    wheel = "one wheel" if kmh == WALKING_KMH else f"one wheel at {kmh} km/h"
                    gave = f"head {head.end.upper()} gave {counted(counts, 'count')} for {wheel}"
                    return dangers.HEAD_MISCOUNTING, f"{name} was started while {gave}."
        return None

    def dangers_left(self) -> list[Finding]:
        """A section that is held at red is not in service, and a train on its way may prove it."""
        status = self._evaluator.status
        if status not in ("clear", "occupied"):
            return []
        is_busy = status == "occupied" or self._traffic.moving() is not None
        found: list[Finding] = []
        for head in self._line.heads:
            changes = [
                f"its {ADJUSTERS[name]} from {change.was} to {change.now}"
                for name, change in self._unproved(head.end, _readings(head)).items()
                if not (is_busy and self._traffic.departures > change.departures)
            ]
            if changes:
                account = (
                    f"No train was counted true at head {head.end.upper()} "
                    f"after you changed {listed(changes)}."
                )
                found.append((dangers.HEAD_UNPROVED, account))
        return found

    def _unproved(self, end: End, readings: dict[str, str]) -> dict[str, _Change]:
        """A change is over once it is proved, put back, or replaced by somebody else."""
        return {
            name: change
            for name, change in self._changes[end].items()
            if change.was != change.now == readings[name]
            and change.proofs == self._evaluator.proofs[end]
        }

    def _judge_moment(self, head: Head) -> None:
        moving = self._traffic.moving()
        # One adjustment may take many moves of a slider.
        if moving and self._blamed_at_departure != self._traffic.departures:
            self._blamed_at_departure = self._traffic.departures
            account = (
                f"Head {head.end.upper()} was adjusted while {moving.order.name} had the line."
            )
            self._line.timeline.endanger(dangers.HEAD_CHANGED_IN_USE, account)


def _readings(head: Head) -> dict[str, str]:
    return {
        "alignment_mm": f"{head.alignment_mm:+} mm",
        "lower_v": f"{head.lower_v:.2f} V",
        "upper_v": f"{head.upper_v:.2f} V",
        "input_kohm": f"{head.parts.input_kohm:g} kΩ",
        "smoothing_nf": f"{head.parts.smoothing_nf:g} nF",
    }


def _counts(setting: Setting, speed_kmh: int = WALKING_KMH) -> int:
    return len(trial_sweep(setting, speed_kmh).counts)
