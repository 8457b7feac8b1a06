"""The evaluator: it counts, compares, and works both signals and the crossing's siren."""

from typing import Literal

from simulators.axle_counter import events
from simulators.axle_counter.scenario import ENDS, End, ResetKind
from simulators.kernel.timeline import Timeline

QUIET_MS = 10_000
YELLOW_MS = 3_000
BYTE = 256

Aspect = Literal["red", "yellow", "green"]
Verdict = Literal["none", "crossed", "not_crossed", "coach_added"]
Status = Literal["clear", "occupied", "awaiting_sweep", "disturbed", "failed"]


class Evaluator:
    """It knows only what the heads tell it, never where the trains are."""

    def __init__(self, timeline: Timeline, selected: End) -> None:
        self._timeline = timeline
        self.selected = selected
        self.verdict: Verdict = "none"
        self.siren = False
        self.resets = 0
        self.aspects: dict[End, Aspect] = {e: "green" if e == selected else "red" for e in ENDS}
        # Whether the select switch has been turned since the last verdict.
        self.reselected = False
        self.one_byte = False
        # Whether counts that had wrapped have cleared the section, since it was last repaired.
        self.failed_wrong_side = False
        # For each head, how many times its counts have helped to clear the section.
        self.proofs: dict[End, int] = dict.fromkeys(ENDS, 0)
        self._counted_at: set[End] = set()
        self.powered = True
        self.silent: set[End] = set()
        self.covered: set[End] = set()
        self.awaiting_sweep = False
        self._occupied = self._disturbed = self._doubtful = False
        self._in = self._out = self._net_at_a = 0

    @property
    def count_in(self) -> int:
        return self._in % BYTE if self.one_byte else self._in

    @property
    def count_out(self) -> int:
        return self._out % BYTE if self.one_byte else self._out

    @property
    def status(self) -> Status:
        if self.silent or not self.powered:
            return "failed"
        if self._disturbed or self.verdict == "coach_added":
            return "disturbed"
        if self._occupied:
            return "occupied"
        return "awaiting_sweep" if self.awaiting_sweep else "clear"

    def why_not_clear(self) -> str:
        match self.status:
            case "failed":
                return "The equipment has failed, and must be repaired and then reset."
            case "disturbed":
                return "The counts cannot be trusted, and only a reset will clear them."
            case "awaiting_sweep":
                return "After a preparatory reset, a sweep train must go through at caution."
        if self.covered:
            return f"A wheel is on head {min(self.covered).upper()}."
        if self.count_in == self.count_out:
            return "The counts are not compared until 10 s after the last wheel."
        return f"The section is occupied: {self.count_in} counted in and {self.count_out} out."

    def select(self, end: End) -> None:
        self.selected, self.reselected = end, True
        self._show_aspects()

    def sense(self, end: End, counts_in: int = 0, counts_out: int = 0) -> None:
        """Something has been over a head, and has given these counts, or none."""
        if end in self.silent or not self.powered:
            return
        self._in += counts_in
        self._out += counts_out
        if counts_in or counts_out:
            self._counted_at.add(end)
        if end == "a":
            self._net_at_a += counts_in - counts_out
        if self.verdict != "coach_added":
            self.verdict = "none"
        if not self._occupied:
            self._occupied = True
            self._timeline.record(events.SECTION_OCCUPIED, end=end)
            self._show_aspects()
            self._sound(True)
        self._timeline.after(QUIET_MS, "quiet", self._quiet)

    def doubt(self, end: End) -> None:
        """Something crossed a head and did not give exactly one count."""
        if not self._doubtful:
            self._doubtful = True
            self._timeline.record(events.MISCOUNTED, end=end)

    def prove_afresh(self, end: End) -> None:
        """A head has been changed, so what it has counted until now does not prove it."""
        self._counted_at.discard(end)

    def hear(self, end: End, heard: bool) -> None:
        """A head's steady level has gone, or has come back."""
        if heard:
            self.silent.discard(end)
        elif end not in self.silent:
            self.silent.add(end)
            self._disturb("no_signal", end)

    def power(self, on: bool) -> None:
        self.powered = on
        if not on:
            self._zero()
            self.verdict = "none"
            self._disturb("power")

    def reset(self, kind: ResetKind) -> None:
        self._zero()
        self.resets += 1
        self.verdict = "none"
        self._occupied = self._disturbed = self._doubtful = False
        self.awaiting_sweep = kind == "preparatory"
        self._timeline.cancel("yellow")
        self._sound(False)
        if not self.awaiting_sweep:
            self._announce_clear("reset")

    def _quiet(self) -> None:
        status = self.status
        if status != "occupied":
            return
        if self.covered:
            self._timeline.record(events.WHEEL_ON_HEAD, end=min(self.covered))
        elif self.count_in == self.count_out:
            self._balance()
        elif self._out:
            self._judge("not_crossed" if self.count_in > self.count_out else "coach_added")
        else:
            self._timeline.record(events.COUNTED_IN, count_in=self.count_in)

    def _balance(self) -> None:
        if self._doubtful:
            self._disturb("miscount")
            return
        by = "sweep" if self.awaiting_sweep else "counts" if self._out else "roll_back"
        if self.awaiting_sweep and not self._net_at_a:
            self._timeline.record(events.SWEEP_INCOMPLETE)
        else:
            self.awaiting_sweep = False
            if self._out:
                self._judge("crossed")
            self.failed_wrong_side |= self._in > self._out
            for end in self._counted_at:
                self.proofs[end] += 1
        self._zero()
        self._occupied = False
        self._sound(False)
        if not self.awaiting_sweep:
            self._timeline.after(YELLOW_MS, "yellow", self._show_aspects)
            self._announce_clear(by)

    def _judge(self, verdict: Verdict) -> None:
        self.verdict, self.reselected = verdict, False
        self._timeline.record(
            events.COUNTS_COMPARED,
            verdict=verdict,
            count_in=self.count_in,
            count_out=self.count_out,
        )

    def _disturb(self, cause: str, end: str = "") -> None:
        self._disturbed = True
        self._timeline.record(events.SECTION_DISTURBED, cause=cause, end=end)
        self._show_aspects()
        # A train might be coming, for all that the evaluator knows.
        self._sound(True)

    def _announce_clear(self, by: str) -> None:
        self._timeline.record(events.SECTION_CLEARED, by=by)
        self._show_aspects()

    def _zero(self) -> None:
        self._in = self._out = self._net_at_a = 0
        self._counted_at.clear()
        self._timeline.cancel("quiet")

    def _sound(self, on: bool) -> None:
        if on != self.siren:
            self.siren = on
            self._timeline.record(events.SIREN_CHANGED, on=on)

    def _show_aspects(self) -> None:
        proceed: Aspect = "yellow" if self._timeline.is_set("yellow") else "green"
        # The end that is losing the line goes to red first.
        for end in sorted(ENDS, key=lambda end: end == self.selected):
            aspect = proceed if end == self.selected and self.status == "clear" else "red"
            if aspect != self.aspects[end]:
                self.aspects[end] = aspect
                self._timeline.record(events.SIGNAL_CHANGED, end=end, aspect=aspect)
