"""Telling a habit from work, at any pace.

A use of a control is *called for* if it answers the lamp or a whistle board. Other uses are a habit
when they keep a steady beat, or when there are too many of them. The pedal and the push button have
no other job, so few of those are allowed. A handle drives the train, so its move counts only if it
is taken straight back, or leaves a notch that was holding the speed only to return to it.
"""

from collections import deque
from functools import partial
from typing import NamedTuple

from simulators.kernel.events import Event
from simulators.vcd import events
from simulators.vcd.assessor.listening import HANDLE_MOVES, HeardTimeline
from simulators.vcd.equipment.locomotive import Locomotive

ONLY_FOR_VIGILANCE = ("pedal", "push_button")
NEEDLESS_PRESSES_ALLOWED = 3
# The horn and the sander have uses that the trainer cannot see. Uses this close are one occasion.
OCCASIONS_ALLOWED, OCCASION_MS = 6, 10_000
# A second press this soon belongs to the first, and a handle put back this soon did nothing.
AT_ONCE_MS = 3000
# This bounds the work for each press, and still holds a whole delay of two presses a second.
USES_KEPT = 150


class Use(NamedTuple):
    at_ms: int
    is_needless: bool


class Rhythm(NamedTuple):
    """So many uses make a beat, if their gaps differ by no more than this share or this time."""

    fewest: int
    slack_share: float
    slack_ms: int


SHORT, LONG = Rhythm(3, 0.15, 500), Rhythm(4, 0.15, 500)
# Three uses of a control that has a real job are often roughly even by chance, but seldom exactly.
EXACT = Rhythm(3, 0, 500)
RHYTHMS = {
    "pedal": (SHORT,),
    "push_button": (SHORT,),
    "horn": (LONG, EXACT),
    "sander": (LONG, EXACT),
}


class Beat:
    def __init__(self, rhythms: tuple[Rhythm, ...], shortest_ms: int) -> None:
        self._rhythms = rhythms
        self._shortest_ms = shortest_ms
        self._uses: deque[Use] = deque(maxlen=USES_KEPT)

    def gap_ms(self, use: Use) -> int | None:
        """Note a use. If it keeps up a beat, give the time between that beat's uses."""
        earlier = list(reversed(self._uses))
        self._uses.append(use)
        # The use before this one in the beat may lie behind some that were called for.
        for before in earlier[: LONG.fewest]:
            gap_ms = use.at_ms - before.at_ms
            if gap_ms > 0 and any(
                self._is_kept(each, use, earlier, gap_ms) for each in self._rhythms
            ):
                return gap_ms
            if before.is_needless:
                break
        return None

    def _is_kept(self, rhythm: Rhythm, last: Use, earlier: list[Use], gap_ms: int) -> bool:
        slack_ms = max(gap_ms * rhythm.slack_share, rhythm.slack_ms)
        beat = [last]
        for use in earlier:
            early_ms = beat[-1].at_ms - gap_ms - use.at_ms
            if abs(early_ms) <= slack_ms:
                beat.append(use)
            elif use.is_needless or early_ms > 0:
                break
        return (
            len(beat) >= rhythm.fewest
            and last.at_ms - beat[-1].at_ms >= self._shortest_ms
            and sum(use.is_needless for use in beat) >= 2
        )


class Departure(NamedTuple):
    """A move of a handle: when it was, and the setting that it left."""

    at_ms: int
    setting: tuple[int, str]
    held_the_speed: bool

    def is_undone(self, setting: tuple[object, object], at_ms: int) -> bool:
        """Whether a later move, to this setting, shows that it did no work."""
        return setting == self.setting and (self.held_the_speed or at_ms - self.at_ms <= AT_ONCE_MS)


class HabitWatch:
    def __init__(self, timeline: HeardTimeline, loco: Locomotive) -> None:
        self._timeline = timeline
        self._loco = loco
        self._beats: dict[str, Beat] = {}
        self._needless_presses = self._occasions = 0
        self._occasion_ms: int | None = None
        # Until then, another use is part of the answer to the lamp, or of the horn's to a board.
        self._answering_until_ms: dict[str, int] = {}
        self._departures: list[Departure] = []
        timeline.listen(self._pressed, "input")
        timeline.listen(self._handle_moved, *HANDLE_MOVES)

    def _pressed(self, event: Event) -> None:
        if self._timeline.is_scripted:
            return
        control, now_ms = str(event.facts["control"]), event.at_ms
        use = Use(now_ms, not self._is_called_for(control, event))
        gaps_ms = [self._beat(name).gap_ms(use) for name in (control, "any input")]
        gap_ms = gaps_ms[0] or gaps_ms[1]
        is_idle = use.is_needless and control in ONLY_FOR_VIGILANCE
        self._needless_presses += is_idle
        record = partial(self._timeline.record, events.HABIT, control=control)
        if gap_ms:
            record(sign="beat", gap_ms=gap_ms)
        elif is_idle and self._needless_presses > NEEDLESS_PRESSES_ALLOWED:
            record(sign="presses", times=self._needless_presses)
        elif use.is_needless and self._is_new_occasion(control):
            self._occasions += 1
            self._occasion_ms = now_ms
            if self._occasions > OCCASIONS_ALLOWED:
                record(sign="occasions", times=self._occasions)

    def _is_called_for(self, control: str, event: Event) -> bool:
        until_ms = self._answering_until_ms
        if event.facts["cycle"] in ("warning_1", "warning_2"):
            until_ms["lamp"] = event.at_ms + AT_ONCE_MS
        if control == "horn" and self._loco.journey.is_whistle_due:
            until_ms["horn"] = event.at_ms + OCCASION_MS
        return any(event.at_ms <= until_ms.get(name, -1) for name in ("lamp", control))

    def _is_new_occasion(self, control: str) -> bool:
        loco = self._loco
        needs_grip = loco.train.now.accel_mps2 > 0 or (
            loco.train.is_moving and loco.brake != "released"
        )
        if control in ONLY_FOR_VIGILANCE or (control == "sander" and needs_grip):
            return False
        return self._occasion_ms is None or self._timeline.now_ms - self._occasion_ms >= OCCASION_MS

    def _handle_moved(self, event: Event) -> None:
        loco, now = self._loco, self._loco.train.now
        departures, self._departures = self._departures, []
        if self._timeline.is_scripted:
            return
        is_brake = event.kind == "brake_moved"
        to = (loco.notch, event.facts["level"]) if is_brake else (event.facts["notch"], loco.brake)
        if left := next((each for each in departures if each.is_undone(to, event.at_ms)), None):
            self._put_back("brake" if is_brake else "controller", left.at_ms)
            return
        holds = now.speed_mps > 0 and now.accel_mps2 == 0
        if now.speed_mps > 0 and not holds:
            # The handles may yet come back by way of other settings.
            self._departures = [each for each in departures if each.held_the_speed]
        # Moving a handle is as good an answer to the lamp as any other.
        if loco.unit.cycle.name == "delay":
            self._departures.append(Departure(event.at_ms, (loco.notch, loco.brake), holds))

    def _put_back(self, control: str, left_ms: int) -> None:
        # A flick keeps its beat with its first move, and a slow swing with both of its moves.
        moves = (("flicks", left_ms), ("swings", left_ms), ("swings", self._timeline.now_ms))
        gaps_ms = [self._beat(name).gap_ms(Use(at_ms, True)) for name, at_ms in moves]
        if gap_ms := next(filter(None, gaps_ms), None):
            self._timeline.record(events.HABIT, control=control, sign="put_back", gap_ms=gap_ms)

    def _beat(self, name: str) -> Beat:
        if name not in self._beats:
            # A burst, such as sanding through one stop, is over before a delay is.
            delay_ms = self._loco.cycles["delay"].lasts_ms or 0
            self._beats[name] = Beat(RHYTHMS.get(name, (LONG,)), delay_ms)
        return self._beats[name]
