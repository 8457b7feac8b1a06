"""Telling a habit from work, at any pace.

A use of a control is *called for* if it answers the lamp or a whistle board. Other uses are a habit
when they keep a steady beat. The pedal and the push button have no other job, so a few needless
presses of those are a habit even with no beat. A handle drives the train, so its move counts only
if it is taken straight back, or leaves a notch that was holding the speed only to return to it.
"""

from collections import deque
from typing import NamedTuple

from simulators.kernel.events import Event
from simulators.vcd.assessor.listening import HANDLE_MOVES, HeardTimeline
from simulators.vcd.locomotive import Locomotive

ONLY_FOR_VIGILANCE = ("pedal", "push_button")
NEEDLESS_PRESSES_ALLOWED = 3
# How many uses make a beat: of the pedal or the push button, and of anything else.
SHORT_BEAT, LONG_BEAT = 3, 4
# The gaps of a steady beat differ by no more than this share, or this time.
STEADY_SHARE, STEADY_MS = 0.15, 500
# A second press this soon belongs to the first, and a handle put back this soon did nothing.
AT_ONCE_MS = 3000
# This bounds the work for each press, and still holds a whole delay of two presses a second.
USES_KEPT = 150


class Use(NamedTuple):
    at_ms: int
    is_needless: bool


class Beat:
    def __init__(self, fewest: int, shortest_ms: int) -> None:
        self._fewest = fewest
        self._shortest_ms = shortest_ms
        self._uses: deque[Use] = deque(maxlen=USES_KEPT)

    def gap_ms(self, use: Use) -> int | None:
        """Note a use. If it keeps up a beat, give the time between that beat's uses."""
        earlier = list(reversed(self._uses))
        self._uses.append(use)
        # The use before this one in the beat may lie behind some that were called for.
        for before in earlier[:LONG_BEAT]:
            gap_ms = use.at_ms - before.at_ms
            if gap_ms and self._is_kept(use, earlier, gap_ms):
                return gap_ms
            if before.is_needless:
                break
        return None

    def _is_kept(self, last: Use, earlier: list[Use], gap_ms: int) -> bool:
        slack_ms = max(gap_ms * STEADY_SHARE, STEADY_MS)
        beat = [last]
        for use in earlier:
            early_ms = beat[-1].at_ms - gap_ms - use.at_ms
            if abs(early_ms) <= slack_ms:
                beat.append(use)
            elif use.is_needless or early_ms > 0:
                break
        return (
            len(beat) >= self._fewest
            and last.at_ms - beat[-1].at_ms >= self._shortest_ms
            and sum(use.is_needless for use in beat) >= 2
        )


class Departure(NamedTuple):
    """The last move of a handle: when it was, and the setting that it left."""

    at_ms: int
    setting: tuple[int, str]
    held_the_speed: bool

    def is_undone(self, setting: tuple[object, object], at_ms: int) -> bool:
        """Whether the next move, to this setting, shows that it did no work."""
        return setting == self.setting and (self.held_the_speed or at_ms - self.at_ms <= AT_ONCE_MS)


class HabitWatch:
    def __init__(self, timeline: HeardTimeline, loco: Locomotive) -> None:
        self._timeline = timeline
        self._loco = loco
        self._beats: dict[str, Beat] = {}
        self._needless_presses = 0
        self._answered_ms: int | None = None
        self._departure: Departure | None = None
        timeline.listen(self._pressed, "input")
        timeline.listen(self._handle_moved, *HANDLE_MOVES)

    def _pressed(self, event: Event) -> None:
        if self._timeline.is_scripted:
            return
        control, now_ms = str(event.facts["control"]), event.at_ms
        is_called_for = event.facts["cycle"] in ("warning_1", "warning_2") or (
            control == "horn" and self._loco.journey.is_whistle_due
        )
        is_repeat = self._answered_ms is not None and now_ms - self._answered_ms <= AT_ONCE_MS
        if is_called_for:
            self._answered_ms = now_ms
        use = Use(now_ms, not (is_called_for or is_repeat))
        gaps_ms = [self._beat(name).gap_ms(use) for name in (control, "any input")]
        gap_ms = gaps_ms[0] or gaps_ms[1]
        is_idle = use.is_needless and control in ONLY_FOR_VIGILANCE
        self._needless_presses += is_idle
        name = control.replace("_", " ")
        if gap_ms:
            self._report(control, f"The {name} kept up a beat of about {_seconds(gap_ms)}.")
        elif is_idle and self._needless_presses > NEEDLESS_PRESSES_ALLOWED:
            self._report(control, f"That is {self._needless_presses} presses with no warning.")

    def _handle_moved(self, event: Event) -> None:
        loco, left = self._loco, self._departure
        self._departure = None
        if self._timeline.is_scripted:
            return
        is_brake = event.kind == "brake_moved"
        to = (loco.notch, event.facts["level"]) if is_brake else (event.facts["notch"], loco.brake)
        if left and left.is_undone(to, event.at_ms):
            if gap_ms := self._beat("handles").gap_ms(Use(left.at_ms, True)):
                control = "brake" if is_brake else "controller"
                text = f"The {control} was moved and put back about every {_seconds(gap_ms)}."
                self._report(control, text)
            return
        # Moving a handle is as good an answer to the lamp as any other.
        if loco.unit.cycle.name == "delay":
            now = loco.train.now
            holds = now.speed_mps > 0 and now.accel_mps2 == 0
            self._departure = Departure(event.at_ms, (loco.notch, loco.brake), holds)

    def _beat(self, name: str) -> Beat:
        if name not in self._beats:
            # A burst, such as sanding through one stop, is over before a delay is.
            delay_ms = self._loco.cycles["delay"].lasts_ms or 0
            fewest = SHORT_BEAT if name in ONLY_FOR_VIGILANCE else LONG_BEAT
            self._beats[name] = Beat(fewest, delay_ms)
        return self._beats[name]

    def _report(self, control: str, text: str) -> None:
        why = "A habit can carry on in a doze, and then the unit protects nobody."
        self._timeline.emit("habit", text, why=why, tone="warning", secret=True, control=control)


def _seconds(gap_ms: int) -> str:
    return f"{max(round(gap_ms / 1000), 1)} s"
